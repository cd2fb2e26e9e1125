/** A time that no schedule's makespan can be below. */
export interface MakespanLimit {
  seconds: number;
  /** What sets it, as a phrase: "the queue at FACE-2 (40 trips, 1 at a time)". */
  reason: string;
}

/** Of equal limits, the first. */
export function strongest(limits: readonly MakespanLimit[]): MakespanLimit {
  const none = { seconds: 0, reason: 'there being no trips' };
  return limits.reduce((best, limit) => (limit.seconds > best.seconds ? limit : best), none);
}
