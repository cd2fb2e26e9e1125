// Seeded shifts to forecast. Each has its own pace, noise, mishaps and sensors, of which the forecast is told nothing.
import { load, plannedExample } from '../dispatch/support.mjs';

const { withLearned } = load('src/analysis/learning/accept');
const { learn } = load('src/analysis/learning/learn');
const { Random } = load('src/model/random');
const { compile } = load('src/model/problem/problem');
const { overSeconds, timedTasksOf } = load('src/model/timed-tasks');
const { solve } = load('src/planning/solve');
const { randomWork } = load('test/support/random-work');
const { drivenShift, shiftOnSite, trueSite } = load('test/support/true-site');

const PLAN_ITERATIONS = 1500;
const DRAWN_PLAN_ITERATIONS = 150;
const examples = new Map();

function siteOf(name, seed, random) {
  if (name !== 'drawn') {
    if (!examples.has(name)) examples.set(name, plannedExample(name, PLAN_ITERATIONS));
    return examples.get(name);
  }
  const scenario = randomWork(seed, {
    features: ['stops', 'tips', 'gradients', 'sizes', 'order'].filter(() => random.chance(0.5)),
    nodes: random.between(8, 16),
    vehicles: random.between(3, 6),
    tripsEach: random.between(4, 8),
    rules: { timeStepSeconds: 1 },
  });
  return { scenario, plan: solve(scenario, { iterations: DRAWN_PLAN_ITERATIONS, seed }).front[0] };
}

/** Three listed trips get a deadline, from their planned time to 40% after it. */
function withDeadlines(scenario, plan, random) {
  const listed = timedTasksOf(compile(scenario), plan).filter(({ rank }) => rank !== undefined);
  const due = new Map(
    random
      .shuffle(listed)
      .slice(0, 3)
      .map((one) => [one.entry.id, Math.round(overSeconds(one) * (1 + 0.4 * random.next()))]),
  );
  return { ...scenario, trips: scenario.trips.map((trip) => ({ dueSeconds: due.get(trip.id), ...trip })) };
}

/** Half of the shifts have none, and the others about one in two hours. */
function mishapsOf({ vehicles, segments }, plan, random) {
  if (random.chance(0.5)) return [];
  const events = [];
  for (let at = 0; (at -= 7200 * Math.log(1 - random.next())) < plan.makespanSeconds;) {
    const span = { atSeconds: Math.round(at), forSeconds: random.between(120, 1200) };
    const { from, to } = random.pick(segments);
    const what = random.chance(0.6)
      ? { type: 'stop', vehicle: random.pick(vehicles).id }
      : { type: 'close', from, to };
    events.push({ ...what, ...span });
  }
  return events;
}

const SENSORS = [{ reportSeconds: 5, instructionDelaySeconds: 2, falseFixShare: 0.005 }, { readers: 'all' }];

/** With the times that one shift on the site has shown, and a plan for them. */
function afterLearning(scenario, plan, truth, disturbances, seed) {
  const past = drivenShift(scenario, plan, { truth, disturbances, seed: -seed });
  const learned = { ...scenario, ...withLearned(scenario, learn(compile(scenario), [past.samples()])) };
  return { scenario: learned, plan: solve(learned, { iterations: DRAWN_PLAN_ITERATIONS, seed }).front[0] };
}

export function shiftToForecast(name, seed, repairIterations) {
  const random = Random.labelled(seed, 'forecast');
  const between = (least, most) => least + (most - least) * random.next();
  const asSet = siteOf(name, seed, random);
  const policy = random.chance(0.75) ? 'repair' : 'keep-order';
  const sensors = name === 'drawn' && random.chance(0.2) ? random.pick(SENSORS) : undefined;
  const isLearned = name === 'drawn' && random.chance(0.25);
  const usual = { speed: between(0.9, 1.15), dwell: between(0.85, 1.1) };
  const noise = {
    speedNoise: between(0.05, 0.35),
    dwellNoise: between(0.1, 0.6),
    activityNoise: between(0, 0.4),
    ...sensors,
  };
  const { plan, ...site } = isLearned
    ? afterLearning(asSet.scenario, asSet.plan, trueSite(asSet.scenario, usual), noise, seed)
    : asSet;
  // No day is quite as the one before.
  const today = isLearned
    ? { speed: usual.speed * between(0.95, 1.05), dwell: usual.dwell * between(0.95, 1.05) }
    : usual;
  const truth = trueSite(asSet.scenario, today);
  const scenario = withDeadlines(site.scenario, plan, random);
  const events = mishapsOf(scenario, plan, random);
  return {
    ...shiftOnSite(scenario, plan, {
      truth,
      policy,
      seed,
      disturbances: { ...noise, events },
      repairIterations,
    }),
    ...{
      plan,
      policy,
      random,
      isLearned,
      hasMishaps: events.length > 0,
      hasRealSensors: sensors !== undefined,
    },
  };
}
