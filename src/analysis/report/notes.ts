// What is noted of each vehicle while a shift runs, since its trips alone don't tell why it stood.
// Notes are stored, so a released form never changes.
import type { HoldReason } from '../../dispatch/outputs';
import { groupBy } from '../../model/collections';

/** Why a permission ends, and the event of the trip that it bars: arriving at visit i is 2i, and departing is 2i + 1. */
export interface NotedHold {
  reason: HoldReason;
  /** Both are absent for a hold that is known only from a controller's action. */
  tripId?: string;
  event?: number;
}

interface Topics {
  hold: NotedHold;
  /** `stopped`: it stands although it may drive. */
  fault: 'outOfService' | 'error' | 'stopped' | 'silent';
  /** Absent while its fixes are too far apart to tell. `standing` is noted only on a segment. */
  motion: 'moving' | 'standing';
}

export type NoteTopic = keyof Topics;
export type StateOf<Of extends NoteTopic> = Topics[Of];

/** It holds until the vehicle's next note on the same topic. With no `state`, it ends the one before. */
export interface Note<Of extends NoteTopic = NoteTopic> {
  vehicleId: string;
  atSeconds: number;
  topic: Of;
  state?: Topics[Of];
}

export interface NotedSpan<Of extends NoteTopic> {
  sinceSeconds: number;
  untilSeconds: number;
  state: Topics[Of];
}

export type NotedSpans = { [Of in NoteTopic]: NotedSpan<Of>[] };

/** One vehicle's notes, in the order in which they were taken, as spans of whole seconds. */
export function spansOf(notes: readonly Note[]): NotedSpans {
  const byTopic = groupBy(notes, ({ topic }) => topic);
  const on = <Of extends NoteTopic>(topic: Of): NotedSpan<Of>[] => {
    const spans: NotedSpan<Of>[] = [];
    let seconds = -Infinity;
    for (const { atSeconds, state } of (byTopic.get(topic) ?? []) as Note<Of>[]) {
      seconds = Math.max(seconds, Math.round(atSeconds));
      const last = spans.at(-1);
      if (last?.untilSeconds === Infinity) last.untilSeconds = seconds;
      if (state !== undefined) spans.push({ sinceSeconds: seconds, untilSeconds: Infinity, state });
    }
    return spans.filter(({ sinceSeconds, untilSeconds }) => sinceSeconds < untilSeconds);
  };
  return { hold: on('hold'), fault: on('fault'), motion: on('motion') };
}

/** Those that overlap a time. The spans must follow one another. */
export function spansWithin<Of extends NoteTopic>(
  spans: readonly NotedSpan<Of>[],
  sinceSeconds: number,
  untilSeconds: number,
): NotedSpan<Of>[] {
  let [first, beyond] = [0, spans.length];
  while (first < beyond) {
    const middle = (first + beyond) >> 1;
    if (spans[middle].untilSeconds <= sinceSeconds) first = middle + 1;
    else beyond = middle;
  }
  while (beyond < spans.length && spans[beyond].sinceSeconds < untilSeconds) beyond++;
  return spans.slice(first, beyond);
}
