import { range } from 'd3-array';

const DAY_SECONDS = 86_400;
const STEPS_SECONDS = [5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 43_200];

/** Round times within a span. `phaseSeconds` is as in a `ScreenTimeline`. */
export function timeTicks([first, last]: number[], mostTicks: number, phaseSeconds = 0): number[] {
  const leastStep = (last - first) / Math.max(mostTicks, 1);
  const step =
    STEPS_SECONDS.find((seconds) => seconds >= leastStep) ?? Math.ceil(leastStep / DAY_SECONDS) * DAY_SECONDS;
  return range(Math.ceil((first + phaseSeconds) / step - 1e-9) * step - phaseSeconds, last, step);
}
