import { Front, MAX_FRONT_POINTS } from '../../src/planning/front';

const costWith = (overSeconds) => ({ lateSeconds: 0, makespanSeconds: 0, overSeconds, tripSeconds: 0 });
const verdict = (makespanSeconds, total, more = {}) => ({
  point: { makespanSeconds, totalTripSeconds: 0, lateSeconds: 0, conflicts: { total }, trips: [] },
  obstacles: [],
  miss: 0,
  cost: costWith(0),
  ...more,
});
const pairs = (front) => front.points.map((point) => [point.makespanSeconds, point.conflicts.total]);

test('a point joins unless another is as good in both objectives, and pushes out what it beats', () => {
  const front = new Front('makespan');
  const outcomes = [
    [100, 0],
    [80, 5],
    [90, 3],
    [95, 3],
    [100, 0],
    [80, 2],
  ].map(([time, total]) => front.add(verdict(time, total)));
  expect(outcomes).toEqual(['better', 'better', 'better', 'dropped', 'dropped', 'better']);
  expect(pairs(front)).toEqual([
    [100, 0],
    [80, 2],
  ]);
});

test('of equal points the one whose jobs are over sooner stays, which is no better front', () => {
  const front = new Front('makespan');
  const outcomes = [5, 3, 4].map((over) => front.add(verdict(100, 0, { cost: costWith(over) })));
  expect(outcomes).toEqual(['better', 'kept', 'dropped']);
  expect(front.verdicts).toMatchObject([{ cost: { overSeconds: 3 } }]);
});

test('less lateness beats a shorter makespan', () => {
  const front = new Front('makespan');
  const late = verdict(80, 0);
  late.point.lateSeconds = 1;
  expect([late, verdict(100, 0), late].map((one) => front.add(one))).toEqual(['better', 'better', 'dropped']);
  expect(pairs(front)).toEqual([[100, 0]]);
});

test('a full front keeps both ends, has no hole, and is closest together where conflicts are few', () => {
  const front = new Front('makespan');
  for (let total = 0; total <= 200; total++) front.add(verdict(1000 - total, total));
  const totals = pairs(front).map(([, total]) => total);
  expect([totals.length, totals[0], totals.at(-1)]).toEqual([MAX_FRONT_POINTS, 0, 200]);
  expect(Math.max(...totals.slice(1).map((total, at) => total - totals[at]))).toBeLessThan(30);
  expect(totals.filter((total) => total < 70).length).toBeGreaterThanOrEqual(10);
});

test('points with many conflicts are left out until most have few, but no hole is made', () => {
  const front = new Front('makespan');
  const totals = [0, 5, 10, 20, 30, 40, 42, 45, ...Array.from({ length: 11 }, (_, at) => 100 - 5 * at)];
  for (const total of totals) front.add(verdict(1000 - total, total));
  const kept = pairs(front).map(([, total]) => total);
  expect([kept.length, kept.filter((total) => total < 50).length, kept.at(-1)]).toEqual([15, 8, 100]);
  expect(Math.max(...kept.slice(1).map((total, at) => total - kept[at]))).toBeLessThanOrEqual(20);
});

test('the nearest miss is kept only until a schedule is within the rules', () => {
  const front = new Front('makespan');
  for (const miss of [3, 1, 2]) front.add(verdict(100, 0, { miss, obstacles: ['Too late.'] }));
  expect([front.points, front.closest.miss]).toEqual([[], 1]);
  front.add(verdict(200, 4));
  expect(front.closest).toBeUndefined();
});
