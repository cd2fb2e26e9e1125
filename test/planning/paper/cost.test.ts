import { compile } from '../../../src/model/problem/problem';
import { Random } from '../../../src/model/random';
import { LOADED_LEGS } from '../../../src/model/scenario';
import { ahpWeights, termWeights } from '../../../src/planning/paper/ahp';
import { decode, randomIndividual } from '../../../src/planning/paper/decoding';
import { parsePaperSettings } from '../../../src/planning/paper/settings';
import {
  desiredDirection,
  SocialForceCost,
  squaredDistance,
} from '../../../src/planning/paper/social-force-cost';
import { PaperTraffic } from '../../../src/planning/paper/traffic';
import { example } from '../../support/examples';
import { randomScenario } from '../../support/random-scenario';
import { nodesOf, problemFor, roads } from './support';

const rounded = (values) => values.map((value) => Number(value.toFixed(4)));

describe('the improved AHP', () => {
  test('four terms in strict order weigh 0.4551, 0.2760, 0.1674 and 0.1015', () => {
    expect(rounded(termWeights(parsePaperSettings()))).toEqual([0.4551, 0.276, 0.1674, 0.1015]);
  });

  test('judgements that run in a circle need no consistency check, and weigh alike', () => {
    // prettier-ignore
    expect(rounded(ahpWeights([[0, 1, -1], [-1, 0, 1], [1, -1, 0]]))).toEqual([0.3333, 0.3333, 0.3333]);
  });

  test("a user's matrix or weights take the default's place", () => {
    // prettier-ignore
    const comparisonMatrix = [[0, -1, 0, 0], [1, 0, 1, 1], [0, -1, 0, 0], [0, -1, 0, 0]];
    expect(rounded(termWeights(parsePaperSettings({ comparisonMatrix })))).toEqual([
      0.1749, 0.4754, 0.1749, 0.1749,
    ]);
    expect(termWeights(parsePaperSettings({ weights: [1, 2, 3, 4] }))).toEqual([1, 2, 3, 4]);
  });
});

describe('the desired direction', () => {
  test('d² is 0 on a clear road ahead, and gains the collision compensation on a blocked one', () => {
    expect(squaredDistance({ offsetDegrees: 0, freeMeters: 100 }, 100)).toBe(0);
    expect(squaredDistance({ offsetDegrees: 0, freeMeters: 40 }, 100)).toBe(60 ** 2 + 60);
    expect(squaredDistance({ offsetDegrees: 90, freeMeters: 100 }, 100)).toBeCloseTo(20_000);
  });

  test('is the one with the least d', () => {
    const wanted = { offsetDegrees: 0, freeMeters: 40 };
    expect(desiredDirection([{ offsetDegrees: 90, freeMeters: 100 }, wanted], 100)).toBe(wanted);
  });
});

describe('the cost of a segment', () => {
  const drive = (from, to, depart) => ({
    id: 'other',
    vehicle: 'other',
    visits: [
      { node: from, arrive: depart, depart },
      { node: to, arrive: depart + 60, depart: depart + 60 },
    ],
  });
  function costAt60(settings, movements, segment: object = { capacity: 2 }) {
    const problem = compile(roads([['P S', 500, segment]], 1));
    const { network } = problem;
    const cost = new SocialForceCost(network, parsePaperSettings(settings));
    return cost.inTraffic(
      network.exits('P')[0],
      { vehicle: 'V0', profile: problem.profileOf(problem.vehicle('V0'), false) },
      60,
      new PaperTraffic(network, movements),
    );
  }
  const term = (at, more = {}) => ({ termScales: [1, 1, 1, 1], weights: [0, 0, 0, 0].with(at, 1), ...more });
  // Both places are taken, so traffic is slower by 1.15. The nearer vehicle is 25/3 m in.
  const full = [drive('P', 'S', 59), drive('S', 'P', 30)];
  const speed = 30 / 3.6;
  const braking = (25_000 * (speed / 1.15 - 25 / 3 / 2)) / 2;

  test('has each of the four terms', () => {
    expect(costAt60(term(0), full)).toBeCloseTo(60 * 1.15);
    expect(costAt60(term(1), full)).toBeCloseTo((20 * 2) / 500, 6);
    expect(costAt60(term(2), full)).toBeCloseTo(1.15);
    expect(costAt60(term(2, { speedTerm: 'difference' }), full)).toBeCloseTo(speed - speed / 1.15);
    expect(costAt60(term(3), full)).toBeCloseTo(braking);
  });

  test('is their scaled and weighted sum', () => {
    expect(costAt60({}, full)).toBeCloseTo(
      0.4551 * 1.15 + 0.276 * 80 + 0.1674 * 1.15 + (0.1015 * braking) / 1e5,
      2,
    );
  });

  test('takes its capacity from the lanes where the segment has none', () => {
    expect(costAt60(term(0), full, { lanes: 1 })).toBeCloseTo(60 * (1 + 0.15 / 16));
  });

  test('an oncoming vehicle makes a driver brake only in a single lane', () => {
    const oncoming = [drive('S', 'P', 1)];
    expect(costAt60(term(3), oncoming, { lanes: 1 })).toBeGreaterThan(50_000);
    expect(costAt60(term(3), oncoming, { lanes: 2 })).toBe(costAt60(term(3), []));
  });

  test('counts no vehicle that has left or is yet to enter, and stays above 0', () => {
    expect(costAt60(term(1), [drive('P', 'S', 0), drive('P', 'S', 61)])).toBe(costAt60(term(1), []));
    expect(costAt60(term(1), [])).toBeGreaterThan(0);
  });
});

describe('decoding', () => {
  test('a vehicle leaves the short road to the one before it only where kf outweighs the detour', () => {
    const scenario = roads(
      [
        ['P A', 500],
        ['A S', 500],
        ['P B', 1000],
        ['B S', 1000],
      ],
      2,
    );
    const outbound = (repulsion) =>
      decode(problemFor(scenario, { repulsion }), [0, 30]).routes.map((own) => nodesOf(own.outbound));
    expect(outbound(0.5)).toEqual(['P A S', 'P A S']);
    expect(outbound(20)).toEqual(['P A S', 'P B S']);
  });

  /** Tries every route with no loop, giving one up once it has cost the whole budget. */
  function hasCheaperRoute({ network, settings }, journey, traffic, startSeconds, limit) {
    const cost = new SocialForceCost(network, settings);
    const search = (path, seconds, budget) =>
      budget > 1e-6 &&
      (path.at(-1) === journey.to ||
        network.exits(path.at(-1)).some((arc) => {
          if (path.includes(arc.to)) return false;
          const arrival = seconds + journey.profile.seconds[arc.index];
          return search([...path, arc.to], arrival, budget - cost.inTraffic(arc, journey, seconds, traffic));
        }));
    return search([journey.from], startSeconds, limit);
  }

  test.each([
    [
      'small networks',
      60,
      (seed) => problemFor(randomScenario(seed, { vehicles: 6 }), { maxGapSeconds: 30 }),
    ],
    ['a crowded grid', 3, () => problemFor(example('xie-2026'), { maxGapSeconds: 120 })],
  ])('in %s, every route is the cheapest under the traffic of the trips before it', (_, seeds, problemOf) => {
    let detours = 0;
    for (let seed = 0; seed < seeds; seed++) {
      const problem = problemOf(seed);
      const { routes, movements } = randomIndividual(problem, new Random(seed));
      problem.departures.forEach(({ legs }, at) => {
        const traffic = new PaperTraffic(problem.network, movements.slice(0, at));
        for (const leg of LOADED_LEGS) {
          const { depart } = movements[at].visits[leg === 'outbound' ? 0 : routes[at].outbound.length];
          const cost = problem.planner.costOf(routes[at][leg], legs[leg], depart, traffic);
          expect(hasCheaperRoute(problem, legs[leg], traffic, depart, cost)).toBe(false);
          if (nodesOf(routes[at][leg]) !== nodesOf(problem.planner.candidates(legs[leg])[0])) detours++;
        }
      });
    }
    expect(detours).toBeGreaterThan(20);
  });
});
