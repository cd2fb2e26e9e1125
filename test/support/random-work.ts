import { parseScenario } from '../../src/model/parse-scenario';
import { Random } from '../../src/model/random';
import { randomScenario } from './random-scenario';

export const STOP_FEATURES = ['stops', 'parking', 'tips'];
export const ALL_FEATURES = [
  ...STOP_FEATURES,
  'gradients',
  'sizes',
  'alone',
  'offDuty',
  'order',
  'deadlines',
];

/**
 * A small seeded scenario with the work of a real site. Each trip starts where its vehicle's last ended, off the road,
 * and there is always a schedule with no conflict.
 */
export function randomWork(seed, { features = ALL_FEATURES, rules = {}, demands = 1, ...sizes }: any = {}) {
  const plain = { holding: 'anywhere', fixedDepartureOrder: false, ...rules };
  const document: any = structuredClone(randomScenario(seed, { demands, ...sizes, rules: plain }));
  const random = Random.labelled(seed, 'work');
  const maybe = (probability, value) => (random.chance(probability) ? value : undefined);
  for (const feature of ALL_FEATURES) if (features.includes(feature)) ADD[feature](document, random, maybe);
  joinUp(document, random);
  return parseScenario(document);
}

const idsOf = ({ nodes }, ...kinds) => nodes.filter(({ kind }) => kinds.includes(kind)).map(({ id }) => id);

/** Off the road, at the end of a road of its own. */
function addSpur({ nodes, segments }, random, node) {
  const fork = random.pick(nodes.filter(({ kind }) => kind === 'plain' || kind === 'portal'));
  nodes.push({ ...node, x: fork.x + 40, y: fork.y - 60 - nodes.length });
  segments.push({ from: fork.id, to: node.id, lengthMeters: random.between(30, 120), lanes: 1 });
}

const ADD = {
  stops(document, random, maybe) {
    const places = idsOf(document, 'site', 'bay');
    document.trips = document.trips.map((trip) => {
      if (random.chance(0.4)) return trip;
      const { id, vehicle, from, earliestStartSeconds, turnaroundSeconds } = trip;
      const nodes = Array.from({ length: random.below(5) }, () => random.pick(places));
      const stops = nodes
        .filter((node, at) => node !== nodes[at - 1])
        .map((node) => ({
          node,
          dwellSeconds: maybe(0.8, random.between(10, 120)),
          leavesLoaded: maybe(0.5, random.chance(0.5)),
          notBeforeSeconds: maybe(0.2, random.below(1200)),
        }));
      const startsLoaded = random.chance(0.3);
      return { id, vehicle, from, earliestStartSeconds, turnaroundSeconds, startsLoaded, stops };
    });
  },
  parking(document, random) {
    const residents = document.vehicles.filter(() => random.chance(0.4));
    addSpur(document, random, { id: 'NICHE', kind: 'parking', capacity: Math.max(1, residents.length) });
    for (const vehicle of residents) vehicle.home = 'NICHE';
  },
  tips(document, random, maybe) {
    addSpur(document, random, { id: 'TIP', kind: 'portal' });
    for (const demand of document.demands) {
      demand.to = maybe(0.7, 'TIP');
      demand.vehicles = maybe(0.4, [random.pick(document.vehicles).id]);
    }
  },
  gradients({ segments, vehicles }, random, maybe) {
    for (const segment of segments) segment.gradientPercent = maybe(0.5, random.between(-14, 14));
    for (const vehicle of vehicles) {
      vehicle.speedsByGradient = maybe(0.6, [
        { gradientPercent: -10, speedKph: 16, loadedSpeedKph: 11 },
        { gradientPercent: 0, speedKph: 28 },
        { gradientPercent: 10, speedKph: 14, loadedSpeedKph: 8 },
      ]);
    }
  },
  sizes({ segments, vehicles }, random, maybe) {
    // A one-way road is never the only way, so it can be too small for some.
    for (const segment of segments) if (segment.oneWay) segment.maxWidthMeters = maybe(0.7, 2.6);
    for (const vehicle of vehicles) {
      vehicle.widthMeters = random.pick([2.2, 2.9]);
      vehicle.lengthMeters = random.pick([6, 10, 18]);
    }
  },
  alone({ vehicles }, random, maybe) {
    for (const vehicle of vehicles) vehicle.alone = maybe(0.3, true);
  },
  offDuty({ vehicles }, random, maybe) {
    for (const vehicle of vehicles) {
      const fromSeconds = random.below(1800);
      vehicle.offDuty = maybe(0.5, [{ fromSeconds, toSeconds: fromSeconds + random.between(60, 600) }]);
    }
  },
  order(document, random, maybe) {
    const offRoad = idsOf(document, 'parking');
    const closable = document.segments.filter(({ to }) => !offRoad.includes(to));
    const closes = () => [random.pick(closable), random.pick(closable)].map(({ from, to }) => ({ from, to }));
    const blast = { id: 'blast', durationSeconds: random.between(60, 600), closes: closes() };
    const grading = {
      id: 'grading',
      startSeconds: random.below(1500),
      durationSeconds: 200,
      closes: closes(),
    };
    document.activities = [blast, grading];
    // Each waits only for jobs that are earlier in this list, in which a vehicle's trips keep their order.
    const jobs = [...document.trips, ...document.demands];
    jobs.splice(random.below(jobs.length), 0, blast);
    jobs.forEach((job, at) => (job.after = at > 0 ? maybe(0.35, [jobs[random.below(at)].id]) : undefined));
  },
  deadlines({ trips, demands }, random, maybe) {
    for (const job of [...trips, ...demands]) {
      job.dueSeconds = maybe(0.3, random.between(300, 3000));
      job.maxLoadedSeconds = maybe(0.3, random.between(100, 900));
      for (const stop of job.stops ?? []) stop.dueSeconds = maybe(0.3, random.between(100, 2000));
    }
    for (const demand of demands) demand.maxGapSeconds = maybe(0.5, random.between(30, 600));
  },
};

/** A vehicle ends its listed trips at home, where those for demands start, and parks only where it has a place. */
function joinUp(document, random) {
  const portals = idsOf(document, 'portal');
  for (const { id, home } of document.vehicles) {
    const own = document.trips.filter(({ vehicle }) => vehicle === id);
    own.forEach((trip, at) => {
      trip.from = own[at - 1]?.to ?? home;
      trip.to = at === own.length - 1 ? home : random.pick([home, ...portals]);
      if (trip.stops?.length === 0 && trip.from === trip.to)
        trip.stops = [{ node: idsOf(document, 'site')[0] }];
    });
  }
}
