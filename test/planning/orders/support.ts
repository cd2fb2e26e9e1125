import { checkSchedule } from '../../../src/model/check';
import { compile } from '../../../src/model/problem/problem';
import { Random } from '../../../src/model/random';
import { OrderSearch } from '../../../src/planning/fast/orders/order-search';
import { randomScenario } from '../../support/random-scenario';

export function searchFor(scenario, { steps = 200, seed = 1, objective = 'makespan' } = {}) {
  const search = new OrderSearch(compile(scenario), { random: new Random(seed), objective });
  for (let step = 0; step < steps || !search.best; step++) search.step(step / Math.max(1, steps));
  return search;
}

/** Judges a schedule by the model, and expects it to be valid and free of conflicts. */
export function expectSound(scenario, schedule) {
  const result = checkSchedule(scenario, schedule);
  const { violations, conflictList } = result;
  expect({ name: scenario.name, violations, conflictList }).toEqual({
    name: scenario.name,
    violations: [],
    conflictList: [],
  });
  return result;
}

/** Odd seeds also get trips between nodes of any kind, no dwell, and capacities at any node. */
export function variedScenario(seed, { demands = true } = {}) {
  const random = new Random(seed);
  const scenario = randomScenario(seed, {
    nodes: random.between(3, 16),
    vehicles: random.between(1, 8),
    tripsEach: random.between(1, 3),
    demands: demands ? random.below(3) : 0,
    rules: { holding: 'anywhere' },
  });
  if (seed % 2 === 0) return scenario;
  for (const trip of scenario.trips) {
    const [from, site, to] = random.shuffle(scenario.nodes.map(({ id }) => id));
    if (random.chance(0.4)) Object.assign(trip, { from, site, to: random.chance(0.5) ? from : to });
    if (random.chance(0.3)) trip.dwellSeconds = 0;
  }
  for (const node of scenario.nodes) if (random.chance(0.1)) node.capacity = 1;
  return scenario;
}
