// What each policy gains over site rules, on the same shifts.
import type { Policy, Simulation } from './simulation';
import { estimateOf, pairedGain, type MeanInterval } from './statistics';

export const MOST_SHIFTS = 1000;

const BASELINE: Policy = 'site-rules';

type ComparedShift = Pick<Simulation, 'makespanSeconds' | 'lateSeconds' | 'conflicts' | 'unfinishedTripIds'>;

export interface PolicyFigures {
  policy: Policy;
  /** Of the mean shift. */
  makespanSeconds: MeanInterval;
  lateSeconds: MeanInterval;
  /** In all shifts together. */
  conflicts: number;
  unfinishedShifts: number;
  /** How much less than under site rules. Absent where a shift was not finished, as its time then means nothing. */
  gain?: { makespanSeconds: MeanInterval; lateSeconds: MeanInterval };
}

export interface Comparison {
  shifts: number;
  /** `site-rules` comes last. */
  policies: PolicyFigures[];
}

/** `drive` must give the same disturbances to each policy in the shift of one number. It takes two shifts or more. */
export function compare(
  policies: readonly Policy[],
  shifts: number,
  drive: (policy: Policy, shift: number) => ComparedShift,
): Comparison {
  const driven = [...policies.filter((policy) => policy !== BASELINE), BASELINE].map((policy) => {
    const own = Array.from({ length: shifts }, (_, shift) => {
      const { makespanSeconds, lateSeconds, conflicts, unfinishedTripIds } = drive(policy, shift);
      return {
        makespanSeconds,
        lateSeconds,
        conflicts: conflicts.total,
        isUnfinished: unfinishedTripIds.length > 0,
      };
    });
    return {
      policy,
      ends: own.map(({ makespanSeconds }) => makespanSeconds),
      lates: own.map(({ lateSeconds }) => lateSeconds),
      conflicts: own.reduce((sum, { conflicts }) => sum + conflicts, 0),
      unfinishedShifts: own.filter(({ isUnfinished }) => isUnfinished).length,
    };
  });
  const base = driven.at(-1)!;
  return {
    shifts,
    policies: driven.map(({ policy, ends, lates, ...counts }) => ({
      policy,
      makespanSeconds: estimateOf(ends),
      lateSeconds: estimateOf(lates),
      ...counts,
      ...(policy !== BASELINE &&
        counts.unfinishedShifts + base.unfinishedShifts === 0 && {
          gain: { makespanSeconds: pairedGain(base.ends, ends), lateSeconds: pairedGain(base.lates, lates) },
        }),
    })),
  };
}
