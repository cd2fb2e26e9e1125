// How much longer than planned this shift's drives, dwells and activities take: a guess at first, and then what it shows.
import type { DoneWork } from './prospect';
import type { WorkKind } from './work';

/** Sums over what was done, each weighted by its planned time. */
export interface Tally {
  planned: number;
  plannedSquares: number;
  taken: number;
  /** Of the squared ratio of the time taken to the time planned. */
  ratioSquares: number;
}

export interface WorkPace {
  /** The time taken over the time planned. */
  ratio: number;
  /** The standard deviation of that estimate, as a share of it. */
  doubt: number;
  /** Of one drive, dwell or activity. */
  spread: number;
}

export const NO_TALLY: Tally = { planned: 0, plannedSquares: 0, taken: 0, ratioSquares: 0 };

/** Set values tend to be hopeful. Measured ones are right but for the difference from one day to the next. */
const GUESSES: Record<WorkKind, WorkPace> = {
  drive: { ratio: 1.08, doubt: 0.09, spread: 0.1 },
  dwell: { ratio: 1.12, doubt: 0.12, spread: 0.15 },
  activity: { ratio: 1.1, doubt: 0.08, spread: 0.12 },
  measuredDrive: { ratio: 1, doubt: 0.04, spread: 0.1 },
  measuredDwell: { ratio: 1, doubt: 0.04, spread: 0.15 },
};
/** The guess at a spread counts as so many samples. */
const GUESS_SAMPLES = 4;
/** A pace drifts, however well it is known. */
const LEAST_DOUBT = 0.01;
/** What takes this much longer than planned, in both ways, was a breakdown and shows no pace. */
const BREAKDOWN = { ratio: 3, seconds: 60 };

/** `kept` is the share of the earlier evidence that still counts. */
export function withWork(tally: Tally, done: readonly DoneWork[], kept: number): Tally {
  const sums = {
    planned: kept * tally.planned,
    plannedSquares: kept ** 2 * tally.plannedSquares,
    taken: kept * tally.taken,
    ratioSquares: kept * tally.ratioSquares,
  };
  for (const { plannedSeconds, seconds } of done) {
    if (seconds > BREAKDOWN.ratio * plannedSeconds && seconds > plannedSeconds + BREAKDOWN.seconds) continue;
    sums.planned += plannedSeconds;
    sums.plannedSquares += plannedSeconds ** 2;
    sums.taken += seconds;
    sums.ratioSquares += seconds ** 2 / plannedSeconds;
  }
  return sums;
}

/** The guess and the evidence, each weighted by its precision. */
export function paceOf(kind: WorkKind, tally: Tally): WorkPace {
  const guess = GUESSES[kind];
  // Evidence fades to nothing in a shift that stays open.
  if (tally.planned < 1) return guess;
  const samples = tally.planned ** 2 / tally.plannedSquares;
  const seen = tally.taken / tally.planned;
  const seenVariance = Math.max(0, tally.ratioSquares / tally.planned - seen ** 2);
  const variance =
    (GUESS_SAMPLES * guess.spread ** 2 + samples * seenVariance) / (GUESS_SAMPLES + samples - 1);
  const [ofGuess, ofSamples] = [1 / guess.doubt ** 2, samples / variance];
  const ratio = (ofGuess * guess.ratio + ofSamples * seen) / (ofGuess + ofSamples);
  return {
    ratio,
    doubt: Math.max(LEAST_DOUBT, Math.sqrt(1 / (ofGuess + ofSamples)) / ratio),
    spread: Math.sqrt(variance) / ratio,
  };
}
