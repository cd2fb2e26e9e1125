import { Random } from '../../src/model/random';
import { solve } from '../../src/planning/solve';
import { randomScenario } from '../support/random-scenario';

/** A small seeded network with a plan and disturbances. One plan in four is the front's quickest, which may have conflicts. */
export function randomShift(seed) {
  const random = new Random(seed);
  const scenario = randomScenario(seed, {
    nodes: random.between(6, 16),
    vehicles: random.between(3, 7),
    tripsEach: random.between(1, 3),
    demands: random.below(4) === 0 ? 1 : 0,
  });
  const { front } = solve(scenario, { iterations: 30, seed });
  const plan = seed % 4 === 0 ? front.at(-1) : front[0];
  const span = () => ({ atSeconds: random.below(plan.makespanSeconds), forSeconds: random.between(20, 600) });
  const roadEvents = (type, segments) =>
    Array.from({ length: segments.length > 0 ? random.between(1, 2) : 0 }, () => {
      const { from, to } = random.pick<any>(segments);
      return { type, from, to, ...span() };
    });
  const events = [
    ...Array.from({ length: random.between(1, 3) }, () => ({
      type: 'stop',
      vehicle: random.pick(scenario.vehicles).id,
      ...span(),
    })),
    ...roadEvents('close', scenario.segments),
    ...roadEvents(
      'narrow',
      scenario.segments.filter(({ lanes }) => lanes === 2),
    ),
  ];
  const disturbances = {
    speedNoise: random.pick([0.1, 0.3, 1]),
    dwellNoise: random.pick([0.2, 0.5, 2]),
    events,
  };
  return { scenario, plan, disturbances };
}
