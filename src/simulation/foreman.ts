// Starts each activity when dispatch says that it may, and ends it when it is truly over.
import type { Command } from '../dispatch/inputs';
import type { ActivityInHand } from '../dispatch/outputs';
import type { Activity } from '../model/scenario';
import type { ScheduledActivity } from '../model/schedule';
import type { Mishaps } from './mishaps';

export interface DoneActivity extends ScheduledActivity {
  endSeconds: number;
}

export class Foreman {
  /** Those that were begun, each with the end that it has or will have. */
  readonly done = new Map<string, DoneActivity>();
  /** When the clock alone gives it something to do. */
  nextSeconds = Infinity;

  constructor(private readonly mishaps: Mishaps) {}

  begin(activity: Pick<Activity, 'id' | 'durationSeconds'>, startSeconds: number): DoneActivity {
    const { id } = activity;
    const done = this.done.get(id) ?? {
      id,
      startSeconds,
      endSeconds: startSeconds + this.mishaps.activitySeconds(activity),
    };
    this.done.set(id, done);
    return done;
  }

  /** One at a time, since each may change what is ready. */
  nextCommand(activities: readonly ActivityInHand[], nowSeconds: number): Command | undefined {
    this.nextSeconds = Infinity;
    for (const { activity, startedSeconds } of activities) {
      const isReady = startedSeconds === undefined;
      const dueSeconds = isReady
        ? (activity.startSeconds ?? -Infinity)
        : this.begin(activity, startedSeconds).endSeconds;
      if (dueSeconds <= nowSeconds)
        return { type: isReady ? 'startActivity' : 'endActivity', activityId: activity.id };
      this.nextSeconds = Math.min(this.nextSeconds, dueSeconds);
    }
    return undefined;
  }
}
