// Expected times are the planned ones. Where a time must not be missed, there is a margin for how this shift really goes.

/** So much planned time, over all vehicles, is taken to have gone as planned before the shift began. */
const FIRST_SECONDS = 600;

/** What lies further back than about this much counts ever less. */
const MEMORY_SECONDS = 20_000;

/** A drive or dwell that took longer was a breakdown, and says nothing of the pace. */
const SLOWEST = 2;

const MOST_SLACK_SHARE = 0.3;

/** How much longer than planned drives and dwells take when nobody holds them up. It is learnt anew after a restart. */
export class ShiftPace {
  private plannedSeconds = FIRST_SECONDS;
  private takenSeconds = FIRST_SECONDS;

  note(plannedSeconds: number, takenSeconds: number): void {
    if (takenSeconds > SLOWEST * plannedSeconds) return;
    const kept = Math.min(1, MEMORY_SECONDS / this.plannedSeconds);
    this.plannedSeconds = kept * this.plannedSeconds + plannedSeconds;
    this.takenSeconds = kept * this.takenSeconds + takenSeconds;
  }

  /** Twice the mean delay on a span of driving and loading, since the mean itself is passed every other time. */
  slackSeconds(spanSeconds: number): number {
    const share = 2 * (this.takenSeconds / this.plannedSeconds - 1);
    return Math.floor(spanSeconds * Math.max(0, Math.min(MOST_SLACK_SHARE, share)));
  }
}
