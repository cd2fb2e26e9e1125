// Starts each activity when dispatch says that it may, and ends it when it is truly over.
import type { Command } from '../dispatch/inputs';
import type { ActivityState } from '../dispatch/outputs';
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
  nextCommand(activities: readonly ActivityState[], nowSeconds: number): Command | undefined {
    this.nextSeconds = Infinity;
    for (const activity of activities) {
      const { id: activityId, state, startedSeconds = nowSeconds, fixedStartSeconds = -Infinity } = activity;
      if (state !== 'ready' && state !== 'running') continue;
      const dueSeconds =
        state === 'ready' ? fixedStartSeconds : this.begin(activity, startedSeconds).endSeconds;
      if (dueSeconds <= nowSeconds)
        return { type: state === 'ready' ? 'startActivity' : 'endActivity', activityId };
      this.nextSeconds = Math.min(this.nextSeconds, dueSeconds);
    }
    return undefined;
  }
}
