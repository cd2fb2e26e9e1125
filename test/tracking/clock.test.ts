import { DeviceClock } from '../../src/tracking/clock';

/** Each message is its time on arrival, and how far ahead its own time is, in seconds. */
function offsetAfter(...messages) {
  const clock = new DeviceClock();
  for (const [received, ahead] of messages) clock.hear(1000 * (received + ahead), 1000 * received);
  return clock.offsetMs / 1000;
}
const steady = (ahead, from = 0) => Array.from({ length: 21 }, (_, at) => [from + at, ahead]);

test.each([5, -5, 7200, -7200])('a clock that is %d s off is noticed', (ahead) => {
  expect(offsetAfter(...steady(ahead))).toBe(ahead);
});

test('a slow link, a backlog and a replay are no clock that is off', () => {
  expect(offsetAfter(...steady(-1))).toBe(0);
  expect(offsetAfter([0, -600], [6, -400], [12, -200], [18, 0])).toBe(0);
  expect(offsetAfter([0, -600], [1, -600], [2, -600])).toBe(0);
});

test('a clock that is put right is trusted again', () => {
  expect(offsetAfter(...steady(3600), ...steady(0, 30))).toBe(0);
  expect(offsetAfter(...steady(-3600), [21, 0])).toBe(0);
});
