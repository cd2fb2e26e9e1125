import { solve } from '../../src/planning/solve';
import { NO_DISTURBANCES } from '../../src/simulation/disturbances';
import { drivePlan, driveShift, summarise } from '../../src/studies/drive';
import { smallSite } from '../support/small-site';

const site = smallSite();
const [plan] = solve(site, { iterations: 50 }).front;
const shift = (makespanSeconds, finished = true) => ({ makespanSeconds, lateSeconds: 0, finished });

test('the median and the 90th percentile lie between the nearest shifts', () => {
  expect(summarise([400, 100, 300, 200].map((seconds) => shift(seconds)))).toMatchObject({
    medianSeconds: 250,
    p90Seconds: 370,
    shifts: 4,
  });
});

test('a shift that came to a standstill does not flatter the plan', () => {
  expect(summarise([shift(10, false), shift(10, false), shift(500)])).toMatchObject({
    medianSeconds: 500,
    unfinishedShifts: 2,
  });
});

test('with no delays a plan is driven as promised, and with the usual ones it takes longer', () => {
  const calm = drivePlan(site, plan, { shifts: 2, disturbances: NO_DISTURBANCES });
  expect([calm.medianSeconds, calm.p90Seconds]).toEqual([plan.makespanSeconds, plan.makespanSeconds]);
  const usual = drivePlan(site, plan, { shifts: 8 });
  expect(usual.medianSeconds).toBeGreaterThan(plan.makespanSeconds);
  expect(usual.p90Seconds).toBeGreaterThan(usual.medianSeconds);
});

test('a shift depends on its seed and its number, and neighbouring seeds share none', () => {
  expect(driveShift(site, plan, 1, { seed: 1 })).toEqual(driveShift(site, plan, 1, { seed: 1 }));
  expect(driveShift(site, plan, 1, { seed: 1 })).not.toEqual(driveShift(site, plan, 0, { seed: 2 }));
});
