import { Random } from '../../../src/model/random';
import { nsga2 } from '../../../src/planning/nsga2/nsga2';
import { crowdingDistances, dominates, nonDominatedSort } from '../../../src/planning/nsga2/ranking';
import { Archive, survivors, tournament } from '../../../src/planning/nsga2/selection';
import { StallWatch } from '../../../src/planning/nsga2/stall';

const point = (x, y, violation = 0) => ({ objectives: [x, y], violation });
const cloud = (random, count) =>
  Array.from({ length: count }, () => point(random.below(8), random.below(8), random.pick([0, 0, 0, 1])));

test('the middle of three points has crowding distance 2, and the ends infinity', () => {
  expect(crowdingDistances([point(0, 0), point(0.5, 50), point(1, 100)])).toEqual([Infinity, 2, Infinity]);
});

test('an objective on which all agree adds no crowding distance', () => {
  expect(crowdingDistances([point(0, 3), point(1, 3), point(4, 3)])).toEqual([Infinity, 1, Infinity]);
});

test('dominance needs one better objective and no worse one', () => {
  expect(dominates(point(1, 2), point(1, 3))).toBe(true);
  expect(dominates(point(1, 2), point(1, 2))).toBe(false);
  expect(dominates(point(0, 3), point(1, 2))).toBe(false);
});

test('keeping the constraints dominates, and short of that the violation is one more objective', () => {
  expect(dominates(point(9, 9), point(0, 0, 1))).toBe(true);
  expect(dominates(point(1, 1, 1), point(1, 1, 2))).toBe(true);
  expect(dominates(point(9, 9, 1), point(0, 0, 2))).toBe(false);
  expect(dominates(point(0, 0, 2), point(9, 9, 1))).toBe(false);
});

test('each rank is what nothing left dominates, and the archive is the first rank without ties', () => {
  for (let seed = 0; seed < 50; seed++) {
    const all = cloud(new Random(seed), 30);
    const ranks = nonDominatedSort(all);
    let left = all;
    for (const rank of ranks) {
      expect(new Set(rank)).toEqual(new Set(left.filter((a) => !left.some((b) => dominates(b, a)))));
      left = left.filter((member) => !rank.includes(member));
    }
    expect(left).toEqual([]);

    const archive = new Archive();
    all.forEach((member) => archive.add(member));
    const figures = (members) => members.map((member) => JSON.stringify(member)).sort();
    expect(figures(archive.members)).toEqual([...new Set(figures(ranks[0]))]);
  }
});

test('survivors are taken by rank, and from the last rank that fits by crowding distance', () => {
  const [best, left, crowded, lonely, right] = [
    point(0, 0),
    point(1, 10),
    point(2, 9),
    point(3, 8),
    point(10, 1),
  ];
  const kept = survivors([point(11, 11), crowded, left, lonely, right, best], 4);
  expect(kept.map(({ solution }) => solution)).toEqual([best, left, right, lonely]);
});

test('the better of two wins three tournaments in four', () => {
  const random = new Random(1);
  const population = survivors([point(1, 1), point(0, 0)], 2);
  const winners = Array.from({ length: 2000 }, () => tournament(population, random));
  expect(winners.filter(({ objectives }) => objectives[0] === 0).length / 2000).toBeCloseTo(0.75, 1);
});

test('a stall is a run of generations whose means all change by less than the threshold', () => {
  const observe = (points) => {
    const watch = new StallWatch({ stallGenerations: 2, stallThreshold: 0.01 });
    return points.map((member) => watch.observe([member]));
  };
  expect(observe([point(100, 0), point(99.5, 0), point(99, 0)])).toEqual([false, false, true]);
  expect(observe([point(100, 1), point(100, 1), point(100, 0), point(100, 0)])).not.toContain(true);
  expect(observe([point(1, 1, 9), point(1, 1, 8), point(1, 1, 7)])).not.toContain(true);
});

describe('the loop', () => {
  const settings = {
    populationSize: 5,
    generations: 30,
    crossoverProbability: 1,
    mutationProbability: 1,
    stallGenerations: 4,
    stallThreshold: 0,
  };
  const idle = { create: () => point(5, 5), cross: (a, b) => [a, b] as any, mutate: (a) => a };

  test('ends at the last generation, or at a stall', () => {
    expect(nsga2(idle, settings, new Random(1)).generations).toBe(30);
    expect(nsga2(idle, { ...settings, stallThreshold: 0.001 }, new Random(1)).generations).toBe(4);
  });

  test('makes one solution, and no more, when told to stop from the start', () => {
    const create = jest.fn(idle.create);
    const { front } = nsga2({ ...idle, create }, settings, new Random(1), { shouldStop: () => true });
    expect([create.mock.calls.length, front.length]).toEqual([1, 1]);
  });

  test('archives a child of crossover that mutation spoils before it reaches the population', () => {
    const operators = { ...idle, cross: () => [point(1, 1), point(1, 1)] as any, mutate: () => point(9, 9) };
    const seen = [];
    const { front } = nsga2(operators, settings, new Random(1), { onPopulation: (all) => seen.push(all) });
    expect(front).toEqual([point(1, 1)]);
    expect(seen.at(-1)).toEqual(Array(5).fill(point(5, 5)));
  });

  test('crosses and mutates as often as the probabilities say, and repairs every child', () => {
    const operators = {
      ...idle,
      cross: jest.fn(idle.cross),
      mutate: jest.fn(idle.mutate),
      repair: jest.fn((a) => a),
    };
    const rates = {
      populationSize: 20,
      generations: 100,
      crossoverProbability: 0.9,
      mutationProbability: 0.1,
    };
    nsga2(operators, { ...settings, ...rates }, new Random(1));
    expect(operators.cross.mock.calls.length / 1000).toBeCloseTo(0.9, 1);
    expect(operators.mutate.mock.calls.length / 2000).toBeCloseTo(0.1, 1);
    expect(operators.repair).toHaveBeenCalledTimes(2000);
  });
});
