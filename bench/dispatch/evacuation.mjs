// Evacuations at random moments of a drill-and-blast day, against the longest drive out on empty roads.
// Flags: --moments 100 --first-seed 1 --only drill-and-blast --plan-iterations 3000
import { parseArgs } from 'node:util';
import { load, median, plannedExample, report } from './support.mjs';

const { Dispatcher } = load('src/dispatch/dispatcher');
const { Random } = load('src/model/random');
const { isYard } = load('src/model/stays');
const { driveUntil, fleetFor } = load('src/simulation/rehearsal');
const { values } = parseArgs({
  options: {
    moments: { type: 'string', default: '100' },
    'first-seed': { type: 'string', default: '1' },
    only: { type: 'string', default: 'drill-and-blast' },
    'plan-iterations': { type: 'string', default: '3000' },
  },
});
const GIVE_UP_SECONDS = 2 * 3600;
const MOMENTS_A_DAY = 25;
/** Real vehicles take over so long before the alarm. */
const RUN_UP_SECONDS = 60;
const delays = { speedNoise: 0, dwellNoise: 0.25, activityNoise: 0.3, events: [] };

const disturbances = { ...delays, reportSeconds: 5, instructionDelaySeconds: 2, brakingMeters: 10 };
const { scenario: given, plan } = plannedExample(values.only, Number(values['plan-iterations']));
const scenario = load('src/simulation/equip').equip(given, disturbances);
const portals = scenario.nodes.filter(({ kind }) => kind === 'portal').map(({ id }) => id);

/** To the nearest portal with the load that it has. It can't turn round before the end of its segment. */
function freeDriveSeconds({ problem }, { vehicleId, loaded }, place) {
  const profile = problem.profileOf(problem.vehicle(vehicleId), loaded);
  const arc = place.to && problem.network.arcBetween(place.from, place.to);
  const restSeconds = arc
    ? profile.seconds[arc.index] * (1 - place.offsetMeters / arc.segment.lengthMeters)
    : 0;
  return (
    restSeconds +
    Math.min(...portals.map((portal) => profile.routesTo(portal).costFrom(place.to ?? place.node)))
  );
}

/** On a copy of the day, with real vehicles put where the dispatcher last saw them. */
function evacuate(day, atSeconds, seed) {
  const vehicles = day.vehicles().map(({ vehicleId }) => day.saveVehicle(vehicleId));
  const saved = structuredClone({
    plan: day.savePlan(),
    vehicles,
    revision: day.revision(),
    schedule: day.schedule(),
  });
  const dispatcher = Dispatcher.restore(scenario, saved, atSeconds - RUN_UP_SECONDS);
  const fleet = fleetFor(scenario, dispatcher, {
    disturbances,
    seed,
    nowSeconds: atSeconds - RUN_UP_SECONDS,
    resume: dispatcher.vehicles(),
  });
  driveUntil(dispatcher, fleet, atSeconds);
  const inside = () =>
    dispatcher.vehicles().flatMap((state) => {
      const place = fleet.placeOf(state.vehicleId);
      return place && !(place.node && isYard(fleet.problem.network, place.node)) ? [{ state, place }] : [];
    });
  if (inside().length === 0) return undefined;
  const freeSeconds = Math.max(...inside().map(({ state, place }) => freeDriveSeconds(fleet, state, place)));
  dispatcher.command({ type: 'evacuate' }, atSeconds);
  while (inside().length > 0 && fleet.nowSeconds < atSeconds + GIVE_UP_SECONDS)
    driveUntil(dispatcher, fleet, fleet.nowSeconds + 1);
  const run = {
    ratio: (fleet.nowSeconds - atSeconds) / freeSeconds,
    hasMet: fleet.meetings.found.length > 0,
    isLeft: inside().length > 0,
  };
  if (run.hasMet || run.isLeft) {
    console.error(
      `Seed ${seed}, at ${atSeconds} s: ${run.hasMet ? 'a meeting' : `${inside().map(({ state }) => state.vehicleId)} left inside`}`,
    );
    process.exitCode = 1;
  }
  return run;
}

// A moment with nobody underground does not count.
const runs = [];
for (let seed = Number(values['first-seed']); runs.length < Number(values.moments); seed++) {
  const day = Dispatcher.start(scenario, plan, { nowSeconds: 0, policy: 'keep-order' });
  const drivers = fleetFor(scenario, day, { disturbances: delays, seed });
  const random = Random.labelled(seed, 'alarms');
  const moments = Array.from(
    { length: MOMENTS_A_DAY },
    () => RUN_UP_SECONDS + random.below(plan.makespanSeconds),
  );
  for (const atSeconds of moments.slice(0, Number(values.moments) - runs.length).sort((a, b) => a - b)) {
    driveUntil(day, drivers, atSeconds - RUN_UP_SECONDS);
    runs.push(...[evacuate(day, atSeconds, seed) ?? []].flat());
  }
}
const ratios = runs.map(({ ratio }) => ratio);
report(
  'dispatch-evacuation',
  ['moments', 'with a meeting', 'with someone left inside', 'last out ÷ longest free drive, median', 'worst'],
  [
    [
      runs.length,
      runs.filter((run) => run.hasMet).length,
      runs.filter((run) => run.isLeft).length,
      median(ratios).toFixed(2),
      Math.max(...ratios).toFixed(2),
    ],
  ],
);
