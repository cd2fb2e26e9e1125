import { parseScenario } from '../../src/model/parse-scenario';
import { Random } from '../../src/model/random';

/**
 * A small seeded scenario that mixes every feature of the model but for the limits that can leave no schedule at all
 * (largest gap, horizon, caps); pass those in `rules`, which overrides what is drawn.
 */
export function randomScenario(
  seed,
  { nodes = 10, vehicles = 4, tripsEach = 2, demands = 0, rules = {} } = {},
) {
  const random = new Random(seed);
  const maybe = (probability, value) => (random.chance(probability) ? value : undefined);
  const ids = Array.from({ length: nodes }, (_, at) => `N${at}`);
  const portals = ids.slice(0, nodes > 6 && random.chance(0.3) ? 2 : 1);
  const sites = ids.slice(-random.between(1, Math.ceil(nodes / 4)));
  const kindOf = (id) => (portals.includes(id) ? 'portal' : sites.includes(id) ? 'site' : maybe(0.3, 'bay'));

  const segments = new Map();
  const join = (a, b, oneWay) => {
    const key = [a, b].sort().join();
    if (a === b || segments.has(key)) return;
    segments.set(key, {
      from: a,
      to: b,
      oneWay,
      lengthMeters: random.between(30, 400),
      lanes: random.chance(0.6) ? 1 : 2,
      capacity: maybe(0.2, random.between(1, 3)),
      speedLimitKph: maybe(0.2, random.between(8, 20)),
    });
  };
  // A tree of two-way roads reaches every node, and the extra roads give a choice of routes.
  ids.slice(1).forEach((id, at) => join(ids[Math.max(0, at - random.below(3))], id, false));
  for (let extra = random.below(nodes / 2); extra > 0; extra--)
    join(random.pick(ids), random.pick(ids), random.chance(0.3));

  const fleet = Array.from({ length: vehicles }, (_, at) => ({
    id: `V${at}`,
    kind: at === 0 ? 'muck' : random.pick(['muck', 'muck', 'material', 'personnel']),
    speedKph: random.pick([15, 20, 30]),
    loadedSpeedKph: maybe(0.6, random.pick([10, 15])),
    capacity: random.pick([10, 20]),
    home: random.pick(portals),
  }));
  const work = () => ({
    site: random.pick(sites),
    dwellSeconds: maybe(0.9, random.between(10, 180)),
    earliestStartSeconds: maybe(0.2, random.below(600)),
    turnaroundSeconds: maybe(0.7, random.below(90)),
    loadedLeg: maybe(0.3, 'outbound'),
  });

  return parseScenario(
    {
      name: `Random ${seed}`,
      rules: {
        timeStepSeconds: random.pick([1, 1, 5, 30]),
        junctionClearanceSeconds: random.pick([0, 6, 10, 30]),
        opposingClearanceSeconds: random.pick([0, 6, 10]),
        followingGapSeconds: random.pick([0, 5, 12]),
        minDepartureGapSeconds: random.pick([0, 0, 20]),
        fixedDepartureOrder: random.chance(0.2),
        holding: random.pick(['none', 'bays', 'anywhere']),
        ...rules,
      },
      nodes: ids.map((id, at) => {
        const kind = kindOf(id);
        const capacity = kind === 'site' || kind === 'bay' ? maybe(0.7, random.between(1, 2)) : undefined;
        return { id, kind, capacity, wide: random.chance(0.15), x: 150 * at, y: 100 * random.below(5) };
      }),
      segments: [...segments.values()],
      vehicles: fleet,
      trips: Array.from({ length: tripsEach }, (_, round) =>
        fleet.map(({ id, home }) => ({
          id: `${id}/${round + 1}`,
          vehicle: id,
          from: home,
          to: round === tripsEach - 1 ? maybe(0.3, random.pick(portals)) : undefined,
          ...work(),
        })),
      ).flat(),
      demands: Array.from({ length: demands }, (_, at) => ({
        id: `D${at}`,
        kind: random.pick(fleet).kind,
        quantity: random.between(5, 60),
        ...work(),
      })),
    },
    { allowUnmeetableGaps: true },
  );
}
