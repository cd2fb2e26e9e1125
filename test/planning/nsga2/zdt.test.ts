// The test problems of Zitzler, Deb and Thiele, with the usual operators for real numbers.
import { Random } from '../../../src/model/random';
import { nsga2 } from '../../../src/planning/nsga2/nsga2';

const VARIABLES = 30;
const SHAPES = {
  ZDT1: (f, g) => 1 - Math.sqrt(f / g),
  ZDT2: (f, g) => 1 - (f / g) ** 2,
  ZDT3: (f, g) => 1 - Math.sqrt(f / g) - (f / g) * Math.sin(10 * Math.PI * f),
};

function operatorsFor(shape, random) {
  const evaluate = (raw) => {
    const genes = raw.map((gene) => Math.min(1, Math.max(0, gene)));
    const g = 1 + (9 * genes.slice(1).reduce((sum, gene) => sum + gene)) / (VARIABLES - 1);
    return { genes, objectives: [genes[0], g * shape(genes[0], g)], violation: 0 };
  };
  const simulatedBinary = (a, b) => {
    if (random.chance(0.5)) return [a, b];
    const u = random.next();
    const spread = (u < 0.5 ? 2 * u : 1 / (2 - 2 * u)) ** (1 / 16);
    return random.shuffle([(a + b + spread * (a - b)) / 2, (a + b - spread * (a - b)) / 2]);
  };
  const polynomial = (gene) => {
    if (!random.chance(1 / VARIABLES)) return gene;
    const u = random.next();
    return gene + (u < 0.5 ? (2 * u) ** (1 / 21) - 1 : 1 - (2 - 2 * u) ** (1 / 21));
  };
  return {
    create: () => evaluate(Array.from({ length: VARIABLES }, () => random.next())),
    cross(mother, father) {
      const pairs = mother.genes.map((gene, at) => simulatedBinary(gene, father.genes[at]));
      return [0, 1].map((side) => evaluate(pairs.map((pair) => pair[side]))) as any;
    },
    mutate: ({ genes }) => evaluate(genes.map(polynomial)),
  };
}

function trueFront(shape) {
  const front = [];
  for (let f = 0; f <= 1; f += 0.001) if (!(shape(f, 1) >= front.at(-1)?.[1])) front.push([f, shape(f, 1)]);
  return front;
}

function invertedGenerationalDistance(front, population) {
  const nearest = ([x, y]) =>
    Math.min(...population.map(({ objectives: [a, b] }) => Math.hypot(a - x, b - y)));
  return front.reduce((sum, target) => sum + nearest(target), 0) / front.length;
}

test.each(Object.entries(SHAPES))(
  '%s: 100 solutions come within 0.01 of the true front in 200 generations',
  (_, shape) => {
    const random = new Random(1);
    const settings = {
      populationSize: 100,
      generations: 200,
      crossoverProbability: 0.9,
      mutationProbability: 1,
      stallGenerations: 1,
      stallThreshold: 0,
    };
    const populations = [];
    nsga2(operatorsFor(shape, random), settings, random, { onPopulation: (all) => populations.push(all) });
    expect(invertedGenerationalDistance(trueFront(shape), populations[0])).toBeGreaterThan(1);
    expect(invertedGenerationalDistance(trueFront(shape), populations[200])).toBeLessThan(0.01);
  },
);
