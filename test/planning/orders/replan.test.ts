import { Random } from '../../../src/model/random';
import { makespanSeconds } from '../../../src/model/schedule';
import { example } from '../../support/examples';
import { randomRestrictions, repairFaults, replanFor, requestAt } from './repair-support';
import { searchFor, variedScenario } from './support';

test('repairs of random shifts keep what is fixed, honour restrictions and have no conflict', () => {
  const seeds = 250;
  let repairs = 0;
  for (let seed = 0; seed < seeds; seed++) {
    const scenario = variedScenario(seed, { demands: false });
    const schedule = searchFor(scenario, { steps: 20, seed }).bestSchedule();
    const random = new Random(seed + 7);
    const nowSeconds = random.below(makespanSeconds(schedule));
    const request = requestAt(
      scenario,
      schedule,
      nowSeconds,
      randomRestrictions(scenario, nowSeconds, random),
    );
    // Only a larger budget has sweeps.
    const repaired = replanFor(request, seed % 5 === 0 ? 55 * request.trips.length + 100 : 40, seed);
    // A road that narrows between two vehicles can leave them no way out.
    if (!repaired && request.restrictions.length > 0) continue;
    expect({ seed, faults: repairFaults(request, repaired) }).toEqual({ seed, faults: [] });
    repairs++;
  }
  expect(repairs).toBeGreaterThan(0.98 * seeds);
});

describe('on the twin bores', () => {
  const scenario = example('twin-bore');
  const schedule = searchFor(scenario, { steps: 300 }).bestSchedule();
  const closure = { type: 'close', from: 'L1000', to: 'L1250', sinceSeconds: 3600 };

  test('a repair with nothing to repair ends no later', () => {
    const repaired = replanFor(requestAt(scenario, schedule, 3600), 200);
    expect(makespanSeconds(repaired)).toBeLessThanOrEqual(makespanSeconds(schedule));
  });

  test('vehicles go round a long closure', () => {
    const request = requestAt(scenario, schedule, 3600, [{ ...closure, untilSeconds: 7200 }]);
    const [waitingItOut, repaired] = [1, 1000].map((moves) => replanFor(request, moves));
    expect(repairFaults(request, repaired)).toEqual([]);
    const lostSeconds = (one) => makespanSeconds(one) - makespanSeconds(schedule);
    expect(lostSeconds(repaired)).toBeLessThan(lostSeconds(waitingItOut) / 3);
  });

  test('every trip is still made when a bore closes for good', () => {
    const request = requestAt(scenario, schedule, 3600, [closure]);
    const repaired = replanFor(request, 50);
    expect(repairFaults(request, repaired)).toEqual([]);
    expect(repaired.trips).toHaveLength(request.trips.length);
  });

  test('trips to a face that is cut off are left out, and the rest go on', () => {
    const request = requestAt(scenario, schedule, -1, [
      { ...closure, from: 'L4750', to: 'L5000', sinceSeconds: -1 },
    ]);
    const repaired = replanFor({ ...request, nowSeconds: 0 }, 50);
    const possible = scenario.trips.filter(({ site }) => site !== 'L5000');
    expect(repaired.trips.map(({ id }) => id)).toEqual(possible.map(({ id }) => id));
  });
});
