import type { StepJob } from './jobs';
import { NEVER } from './step-network';

/** When a job may start and must end. */
export interface Window {
  firstStart: number;
  lastStart: number;
  lastEnd: number;
}

export interface Timed {
  start: number;
  end: number;
}

/** The times that each vehicle's sequence of trips, and a fixed order of departures, leave to a job. */
export class Windows {
  private readonly firstStarts: Int32Array;
  private readonly lastStarts: Int32Array;

  /** `placed` is by job, and is read as it changes. */
  constructor(
    private readonly placed: readonly (Timed | undefined)[],
    private readonly minDepartureGap: number,
  ) {
    this.firstStarts = new Int32Array(placed.length);
    this.lastStarts = new Int32Array(placed.length).fill(NEVER);
  }

  /** What the job follows must be placed. */
  firstStartOf({ earliestStart, previous, leader }: StepJob): number {
    let first = earliestStart;
    if (previous) {
      const end =
        this.placed[previous.index]?.end ?? this.firstStarts[previous.index] + previous.leastDuration;
      first = Math.max(first, end + previous.turnaround);
    }
    if (leader) {
      const start = this.placed[leader.index]?.start ?? this.firstStarts[leader.index];
      first = Math.max(first, start + this.minDepartureGap);
    }
    return first;
  }

  /** For a job whose predecessors are placed. It leaves the jobs after it the time that they need at least. */
  of(job: StepJob, deadline: number): Window {
    return {
      firstStart: this.firstStartOf(job),
      lastStart: this.lastStartOf(job, deadline),
      lastEnd: this.lastEndOf(job, deadline),
    };
  }

  /** For one of several jobs that are lifted from among placed ones. `lifted` is in order of index. */
  among(lifted: readonly StepJob[], job: StepJob, deadline: number): Window {
    const open = lifted.filter(({ index }) => !this.placed[index]);
    for (const other of open) this.firstStarts[other.index] = this.firstStartOf(other);
    for (const other of open.reverse()) this.lastStarts[other.index] = this.lastStartOf(other, deadline);
    const window = this.of(job, deadline);
    for (const other of open) this.lastStarts[other.index] = NEVER;
    return window;
  }

  private lastStartOf(job: StepJob, deadline: number): number {
    const last = this.lastEndOf(job, deadline) - job.leastDuration;
    if (!job.follower) return last;
    return Math.min(last, this.startOrLast(job.follower, deadline) - this.minDepartureGap);
  }

  private lastEndOf({ next, turnaround }: StepJob, deadline: number): number {
    return next ? this.startOrLast(next, deadline) - turnaround : deadline;
  }

  private startOrLast(job: StepJob, deadline: number): number {
    return (
      this.placed[job.index]?.start ?? Math.min(this.lastStarts[job.index], deadline - job.leastToFinish)
    );
  }
}

/** Whether a job's times leave too little room, for it or for those after it, before the deadline. */
export function isLate(
  { next, turnaround, leastToFinish }: StepJob,
  { start, end }: Timed,
  deadline: number,
): boolean {
  return start + leastToFinish > deadline || end + (next ? turnaround + next.leastToFinish : 0) > deadline;
}

/** The part of a window that is within `reach` of a route. */
export function around({ start, end }: Timed, reach: number, window: Window): Window {
  return {
    firstStart: Math.max(window.firstStart, start - reach),
    lastStart: window.lastStart,
    lastEnd: Math.min(window.lastEnd, end + reach),
  };
}

/** Most work behind it first, which puts each job after those that it follows. */
export function byUrgency(jobs: readonly StepJob[]): StepJob[] {
  return jobs.toSorted((a, b) => b.leastToFinish - a.leastToFinish || a.index - b.index);
}
