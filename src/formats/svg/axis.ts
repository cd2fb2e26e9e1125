import { clock } from '../../model/words';

export interface Tick {
  value: number;
  label: string;
}

export interface Axis {
  label: string;
  /** `count` has ticks at whole numbers only; `clock` takes seconds and shows `h:mm:ss`. Linear by default. */
  scale?: 'linear' | 'count' | 'clock' | 'log';
  /** Values that the axis must reach, beside those of the data: `[0]` starts it at zero. */
  include?: number[];
  /** In place of ticks at round numbers. */
  ticks?: Tick[];
  format?: (value: number) => string;
}

export interface FittedAxis {
  ticks: Tick[];
  /** From 0 at the axis's start to 1 at its end. */
  share(value: number): number;
}

const WANTED_TICKS = 8;
const CLOCK_STEPS_SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600];

export function canShow(axis: Axis, value: number): boolean {
  return Number.isFinite(value) && (axis.scale !== 'log' || value > 0);
}

export function fitAxis(axis: Axis, data: number[]): FittedAxis {
  const warp = axis.scale === 'log' ? Math.log10 : (value: number): number => value;
  const given = axis.ticks?.map(({ value }) => value) ?? [];
  const values = data.concat(axis.include ?? [], given).filter((value) => canShow(axis, value));
  let [low, high] = extent(values.map(warp));
  if (low === high) [low, high] = low === 0 ? [0, 1] : [low - 1, high + 1];
  let ticks = axis.ticks;
  if (!ticks) {
    const step = stepFor(axis, (high - low) / WANTED_TICKS);
    const [first, last] = [Math.floor(low / step), Math.ceil(high / step)];
    [low, high] = [first * step, last * step];
    const format = axis.format ?? (axis.scale === 'clock' ? clock : String);
    ticks = Array.from({ length: last - first + 1 }, (_, at) => {
      const warped = (first + at) * step;
      const value = Number((axis.scale === 'log' ? 10 ** warped : warped).toPrecision(12));
      return { value, label: format(value) };
    });
  }
  return { ticks, share: (value) => (warp(value) - low) / (high - low) };
}

/** The least and the greatest; zeros where there are no values. */
export function extent(values: number[]): [number, number] {
  if (values.length === 0) return [0, 0];
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** The least of 1, 2, 5, 10, 20… and their tenths that is no less than `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function stepFor({ scale = 'linear' }: Axis, least: number): number {
  if (scale === 'clock')
    return CLOCK_STEPS_SECONDS.find((step) => step >= least) ?? 3600 * roundStep(least / 3600);
  return roundStep(scale === 'linear' ? least : Math.max(1, least));
}
