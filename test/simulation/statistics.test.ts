import { Random } from '../../src/model/random';
import { estimateOf, pairedGain, studentT95 } from '../../src/simulation/statistics';

test.each([
  [1, 12.706],
  [4, 2.776],
  [5, 2.571],
  [19, 2.093],
  [120, 1.98],
])("Student's t for %d degrees of freedom is %d", (degrees, tabled) => {
  expect(studentT95(degrees)).toBeCloseTo(tabled, 2);
});

test('a paired gain is sure where shifts differ much, and policies by little', () => {
  const { mean, low, high } = pairedGain([1009, 2010, 3011], [1000, 2000, 3000]);
  expect([mean, low.toFixed(2), high.toFixed(2)]).toEqual([10, '7.52', '12.48']);
});

test('the interval holds the true mean 19 times in 20', () => {
  const random = new Random(1);
  const intervals = Array.from({ length: 2000 }, () =>
    estimateOf(Array.from({ length: 10 }, () => random.next())),
  );
  const share = intervals.filter(({ low, high }) => low <= 0.5 && 0.5 <= high).length / intervals.length;
  expect(Math.abs(share - 0.95)).toBeLessThan(0.015);
});

test('one shift gives no interval', () => {
  expect(() => estimateOf([1])).toThrow(/two values/);
});
