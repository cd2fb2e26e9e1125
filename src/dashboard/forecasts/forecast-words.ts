// A forecast in words, with no more digits than its draws can bear.
import { describeChance } from '../../model/chance';
import type { ScreenTimeline } from '../ui/clock';
import { roughly, sentenceCase } from '../ui/words';
import type { ShownJob } from './use-forecast';

const DOUBTFUL_CHANCE = 0.8;
const UNLIKELY_CHANCE = 0.5;

export function rangeText(
  { earlySeconds, lateSeconds }: NonNullable<ShownJob['end']>,
  timeline: ScreenTimeline,
): string {
  // A clock shows the minute that has begun, so the late end is rounded up.
  return `${timeline.minute(earlySeconds)} – ${timeline.minute(lateSeconds + 59)}`;
}

export function chanceText(chance: number | null): string {
  return chance === null ? 'Unknown' : sentenceCase(describeChance(chance));
}

export function chanceTone(chance: number | null): 'warning' | 'alarm' | false {
  if (chance !== null && chance >= DOUBTFUL_CHANCE) return false;
  return chance !== null && chance < UNLIKELY_CHANCE ? 'alarm' : 'warning';
}

/** One that nobody knows counts as the worst. A job with no deadline comes after all that have one. */
export function leastChanceOf({ deadlines }: ShownJob): number {
  return deadlines.reduce((least, { chance }) => Math.min(least, chance ?? -1), 2);
}

export function jobName({ jobId }: ShownJob): string {
  return jobId ?? 'All the work';
}

export function deadlineText(
  { kind, limitSeconds, node }: ShownJob['deadlines'][number],
  timeline: ScreenTimeline,
): string {
  switch (kind) {
    case 'DUE':
    case 'HORIZON':
      return `over by ${timeline.minute(limitSeconds)}`;
    case 'STOP_DUE':
      return `at ${node} by ${timeline.minute(limitSeconds)}`;
    case 'FIXED_START':
      return `starts at ${timeline.minute(limitSeconds)}`;
    case 'MAX_LOADED':
      return `no load older than ${roughly(limitSeconds)}`;
    case 'MAX_GAP':
      return `no gap longer than ${roughly(limitSeconds)}`;
  }
}
