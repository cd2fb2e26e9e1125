import { drivenFrontOf } from '../../src/studies/front';

/** Each plan is a list of its shifts' ends, or of shifts in full. */
const frontOf = (...plans) =>
  drivenFrontOf(
    plans[0].map((_, shift) =>
      plans.map((plan) => ({
        lateSeconds: 0,
        finished: true,
        ...(typeof plan[shift] === 'number' ? { makespanSeconds: plan[shift] } : plan[shift]),
      })),
    ),
  );
const steady = (seconds, more = {}) => Array(3).fill({ makespanSeconds: seconds, ...more });

test('each plan has its median and its 90th percentile', () => {
  expect(frontOf([100, 300, 200], [50, 50, 150])).toMatchObject({
    plans: [
      { medianSeconds: 200, p90Seconds: 280, shifts: 3 },
      { medianSeconds: 50, p90Seconds: 130, shifts: 3 },
    ],
    recommendedIndex: 1,
  });
});

test.each([
  ['is driven surely quicker', steady(990), 1],
  ['is driven hardly quicker', steady(997), 0],
  ['is quicker on most days, but far slower on a bad one', [980, 980, 1100], 0],
  ['is quicker but late', steady(900, { lateSeconds: 60 }), 0],
  ['is not finished', steady(500, { finished: false }), 0],
])('where the plan with more conflicts %s', (_, second, recommendedIndex) => {
  expect(frontOf(steady(1000), second)!.recommendedIndex).toBe(recommendedIndex);
});

test('two shifts are too few', () => {
  expect(frontOf([100, 200])).toBeUndefined();
});
