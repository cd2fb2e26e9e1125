import { checkSchedule } from '../../../src/model/check';
import { nodeEntropy } from '../../../src/model/entropy';
import { Network } from '../../../src/model/network';
import { Random } from '../../../src/model/random';
import { conflictPoints } from '../../../src/planning/paper/conflict-points';
import {
  crossover,
  GAP_CROSSOVERS,
  ROUTE_CROSSOVERS,
  swapAround,
  swapGapsBeforeConflict,
  swapGapsBetweenConflicts,
  swapOneLeg,
  swapSeveralLegs,
} from '../../../src/planning/paper/crossover';
import { decode, randomIndividual } from '../../../src/planning/paper/decoding';
import {
  compareDisorder,
  delayShare,
  disorderOf,
  logitChoice,
  logitProbabilities,
  repair,
} from '../../../src/planning/paper/entropy-repair';
import { mutate } from '../../../src/planning/paper/mutation';
import { example } from '../../support/examples';
import { randomScenario } from '../../support/random-scenario';
import { nodesOf, problemFor, roads, routeThrough } from './support';

const problem = problemFor(example('xie-2026'));
const times = (count, make) => Array.from({ length: count }, (_, seed) => make(new Random(seed)));
const differences = (a, b) => [...a.keys()].filter((at) => a[at] !== b[at]);
const legsOf = ({ routes }) => routes.flatMap((own) => [nodesOf(own.outbound), nodesOf(own.return)]);
const conflictingGaps = (individual) => conflictPoints(problem, individual).map(({ position }) => position);
const conflictingLegs = (individual) =>
  conflictPoints(problem, individual).map(({ position, leg }) => 2 * position + Number(leg === 'return'));
// No gap of one equals a gap of the other, so each exchange shows.
const parents: any = [
  [60, 240],
  [120, 180],
].map((gaps, seed) => {
  const random = new Random(seed);
  return decode(
    problem,
    problem.departures.map(() => random.pick(gaps)),
  );
});

describe('crossover', () => {
  test.each([swapGapsBetweenConflicts, swapGapsBeforeConflict])(
    '%p exchanges one run of gaps, cut at conflicts',
    (cross) => {
      const cuts = parents.flatMap(conflictingGaps);
      for (const [first, second] of times(30, (random) => cross(problem, parents, random))) {
        const swapped = differences(first.gapsSeconds, parents[0].gapsSeconds);
        expect(differences(second.gapsSeconds, parents[1].gapsSeconds)).toEqual(swapped);
        expect(swapped).toHaveLength(swapped.at(-1) - swapped[0] + 1);
        expect(cross === swapGapsBeforeConflict ? [0] : cuts).toContain(swapped[0]);
        expect(cuts).toContain(swapped.at(-1));
        expect(legsOf(first)).toEqual(legsOf(parents[0]));
      }
    },
  );

  test.each(ROUTE_CROSSOVERS)('%p changes only legs with a conflict, and no gap', (cross) => {
    const counts = times(60, (random) => {
      const [child] = cross(problem, parents, random);
      const changed = differences(legsOf(child), legsOf(parents[0]));
      expect(parents.flatMap(conflictingLegs)).toEqual(expect.arrayContaining(changed));
      expect(child.gapsSeconds).toEqual(parents[0].gapsSeconds);
      if (cross === swapOneLeg)
        for (const at of changed) expect(legsOf(child)[at]).toBe(legsOf(parents[1])[at]);
      return changed.length;
    });
    if (cross === swapSeveralLegs) expect(Math.max(...counts)).toBeGreaterThan(2);
    else expect(Math.max(...counts)).toBe(1);
  });

  test('the middle of a leg is the part between the shared nodes around the conflict, unless that makes a loop', () => {
    const ends = ['P A', 'A M', 'P B', 'B M', 'M C', 'C S', 'M D', 'D S', 'P C', 'A S'];
    const network = new Network(
      roads(
        ends.map((pair) => [pair, 100]),
        1,
      ),
    );
    const swap = (node, a, b) =>
      swapAround(node, routeThrough(network, a), routeThrough(network, b))?.map(nodesOf);
    expect(swap('A', 'P A M C S', 'P B M D S')).toEqual(['P B M C S', 'P A M D S']);
    expect(swap('D', 'P A M C S', 'P B M D S')).toEqual(['P A M D S', 'P B M C S']);
    expect(swap('B', 'P B M C S', 'P C M D S')).toBeUndefined();
  });

  test('ξ1 and ξ2 share the crossovers out between gaps, routes and none', () => {
    const kinds = times(400, (random) => {
      const children = crossover(problem, parents, random);
      if (children === parents) return 'none';
      return differences(children[0].gapsSeconds, parents[0].gapsSeconds).length > 0 ? 'gaps' : 'routes';
    });
    const share = (kind) => kinds.filter((other) => other === kind).length / kinds.length;
    for (const [kind, expected] of [
      ['gaps', 0.4],
      ['routes', 0.4],
      ['none', 0.2],
    ] as const) {
      expect(Math.abs(share(kind) - expected)).toBeLessThan(0.07);
    }
  });
});

describe('mutation', () => {
  test('extends one conflicting gap by 1 to 4 min', () => {
    const [parent] = parents;
    const delays = times(60, (random) => {
      const { gapsSeconds } = mutate(problem, parent, random);
      const [at, ...others] = differences(gapsSeconds, parent.gapsSeconds);
      expect(others).toEqual([]);
      expect(conflictingGaps(parent)).toContain(at);
      return gapsSeconds[at] - parent.gapsSeconds[at];
    });
    expect(new Set(delays)).toEqual(new Set([60, 120, 180, 240]));
  });

  test('stops at the largest gap', () => {
    const narrow = problemFor(example('xie-2026'), { maxGapSeconds: 120 });
    const parent = decode(narrow, Array(20).fill(60));
    expect(new Set(times(20, (random) => Math.max(...mutate(narrow, parent, random).gapsSeconds)))).toEqual(
      new Set([120]),
    );
  });
});

describe('repair', () => {
  test('two crossings, a head-on and a congestion have entropy 1.0397, or 1.2477 at a bottleneck', () => {
    const counts = { crossing: 2, headOn: 1, congestion: 1, overtaking: 0, following: 0 };
    expect(nodeEntropy(counts, false)).toBeCloseTo(1.0397, 4);
    expect(nodeEntropy(counts, true)).toBeCloseTo(1.2477, 4);
  });

  test('lowers the entropy or changes nothing, rerouting above the median and delaying the rest', () => {
    const seen = { rerouted: 0, delayed: 0, refused: 0 };
    times(60, (random) => {
      const before = randomIndividual(problem, random);
      const after = repair(problem, before, random);
      if (after === before) return void seen.refused++;
      expect(compareDisorder(disorderOf(problem, after), disorderOf(problem, before))).toBeLessThan(0);

      const points = conflictPoints(problem, before);
      const byNode = (node) =>
        disorderOf(problem, {
          ...before,
          conflicts: before.conflicts.filter((other) => other.node === node),
        });
      const disorderAt = (position) => {
        const own = points.filter((point) => point.position === position);
        return {
          entropy: own.reduce((sum, { node }) => sum + byNode(node).entropy / own.length, 0),
          conflictCount: own.length,
        };
      };
      const all = [...new Set(conflictingGaps(before))];
      const rerouted = [...new Set(differences(legsOf(after), legsOf(before)).map((at) => at >> 1))];
      const delayed = differences(after.gapsSeconds, before.gapsSeconds);
      expect(all).toEqual(expect.arrayContaining([...rerouted, ...delayed]));
      expect(rerouted.length).toBeLessThanOrEqual(all.length / 2);
      for (const high of rerouted) {
        for (const low of delayed)
          expect(compareDisorder(disorderAt(high), disorderAt(low))).toBeGreaterThan(0);
      }
      seen.rerouted += rerouted.length;
      seen.delayed += delayed.length;
    });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
  });

  test('works where every entropy is 0, and gives up where no gap can grow', () => {
    const lane = roads([['P S', 500, { lanes: 1 }]], 2);
    const loose = problemFor(lane);
    const headOn = decode(loose, [0, 150]);
    expect(disorderOf(loose, headOn)).toEqual({ entropy: 0, conflictCount: 1 });
    expect(repair(loose, headOn, new Random(1)).conflicts).toEqual([]);
    expect(repair(problemFor(lane, { maxGapSeconds: 150 }), headOn, new Random(1))).toBe(headOn);
  });

  test('the delay grows with the entropy', () => {
    const mean = (entropy) =>
      times(2000, (random) => delayShare(entropy, random)).reduce((a, b) => a + b) / 2000;
    expect(mean(0)).toBeCloseTo(1 / 2, 1);
    expect(mean(1)).toBeCloseTo(2 / 3, 1);
  });

  test('the Logit choice prefers cheap routes as strongly as its dispersion says', () => {
    expect(logitProbabilities([9, 11], 0)).toEqual([0.5, 0.5]);
    expect(logitProbabilities([9, 11], 5)[0]).toBeCloseTo(1 / (1 + Math.exp(-1)));
    expect(logitProbabilities([900, 1100], 1000)[0]).toBe(1);
    const draws = times(2000, (random) => logitChoice([11, 9], 5, random));
    expect(draws.filter((at) => at === 1).length / 2000).toBeCloseTo(0.73, 1);
  });
});

test('no operator breaks a hard rule or changes its parents, and the objectives are those of the model', () => {
  const changes = new Map();
  for (let seed = 0; seed < 80; seed++) {
    const random = new Random(seed);
    const rules = seed % 2 ? { maxDepartureGapSeconds: random.between(120, 600) } : {};
    const scenario = randomScenario(seed, { nodes: 12, vehicles: 5, demands: seed % 3, rules });
    const own = problemFor(scenario, { maxGapSeconds: 90, minDelaySeconds: 7, maxDelaySeconds: 50 });
    const operators = [
      ...[...GAP_CROSSOVERS, ...ROUTE_CROSSOVERS].map((cross) => [
        cross.name,
        (pair) => cross(own, pair, random),
      ]),
      ...[mutate, repair].map((change) => [
        change.name,
        (pair) => pair.map((one) => change(own, one, random)),
      ]),
    ] as any;
    let pair = [randomIndividual(own, random), randomIndividual(own, random)];
    for (const [name, operate] of random.shuffle([...operators, ...operators]) as any) {
      const genes = () => JSON.stringify(pair.map((one) => [one.gapsSeconds, legsOf(one), one.movements]));
      const before = genes();
      const children = operate(pair);
      expect(genes()).toBe(before);
      for (const child of children.filter((one) => !pair.includes(one))) {
        const result = checkSchedule(scenario, { trips: child.movements });
        // A largest gap may be more than the vehicles can keep. Such a child must know it, and loses to any that keeps it.
        expect([...new Set(result.violations.map(({ rule }) => rule))]).toEqual(
          child.violation > 0 ? ['departureGap'] : [],
        );
        expect(child.objectives).toEqual([result.makespanSeconds, result.conflicts.total]);
        if (child.violation === 0) changes.set(name, (changes.get(name) ?? 0) + 1);
      }
      pair = children;
    }
  }
  expect(changes.size).toBe(7);
  expect(Math.min(...changes.values())).toBeGreaterThan(20);
});
