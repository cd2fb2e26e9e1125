import { checkSchedule } from '../../src/model/check';
import { parseScenario } from '../../src/model/parse-scenario';
import { solve } from '../../src/planning/solve';

/** Every road is 1000 m, which a vehicle drives in 100 s. A node's kind follows from its name, unless `nodes` has it. */
export function site(roads, { nodes = [], vehicles, ...work }: any) {
  const kinds = { P: 'portal', Q: 'portal', F: 'site', B: 'bay', N: 'parking' };
  const ids = [...new Set<string>(roads.flatMap(([ends]) => ends.split(' ')))];
  return parseScenario({
    name: 'Small',
    nodes: ids.map((id) => ({
      id,
      kind: kinds[id[0]],
      ...(id[0] === 'F' && { capacity: 1 }),
      ...nodes.find((node) => node.id === id),
    })),
    segments: roads.map(([ends, more]) => ({
      from: ends.split(' ')[0],
      to: ends.split(' ')[1],
      lengthMeters: 1000,
      ...more,
    })),
    vehicles: vehicles.map((vehicle) => ({
      speedKph: 36,
      ...(typeof vehicle === 'string' ? { id: vehicle } : vehicle),
    })),
    ...work,
  });
}

export const ONE_LANE = { lanes: 1 };

/** A trip that is named for its vehicle. */
export const trip = (vehicle, to, dwellSeconds, more = {}) => ({
  id: vehicle,
  vehicle,
  from: 'P',
  site: to,
  dwellSeconds,
  ...more,
});

/** The first point of a plan, which has to be valid and free of conflicts. */
export function planned(scenario, iterations = 400) {
  const { front, shortfall, lowerBoundSeconds } = solve(scenario, { iterations });
  expect(shortfall).toBeUndefined();
  const { violations, conflictList } = checkSchedule(scenario, front[0]);
  expect({ violations, conflictList }).toEqual({ violations: [], conflictList: [] });
  return { ...front[0], lowerBoundSeconds };
}

export const visitsOf = (schedule, id) => schedule.trips.find((one) => one.id === id).visits;
export const visitAt = (schedule, id, node) => visitsOf(schedule, id).find((visit) => visit.node === node);
export const spanOf = (schedule, id) => [
  visitsOf(schedule, id)[0].depart,
  visitsOf(schedule, id).at(-1).arrive,
];
