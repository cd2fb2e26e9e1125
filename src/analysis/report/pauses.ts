// Splits one stretch of a vehicle's time into work and pauses. Notes say why it could not go on, but seldom when its
// work was done. So the set time is taken for the work, unless fixes show otherwise.
import type { Cause, Pause } from './causes';
import { spansWithin, type NotedSpan, type NotedSpans, type StateOf } from './notes';
import type { ShiftRecord } from './record';

/** A vehicle that moves this soon after a hold ends is taken to have waited for that. */
const REACTION_SECONDS = 15;
/** The start and the end of a standstill are each known to a fix or so, and to the metres that count as standing still. */
const UNSURE_SECONDS = 10;
const UNSURE_METERS = 30;
/** A silence explains only a delay of more than this, since late fixes may have filled it. */
const LEAST_UNSEEN_SECONDS = 120;

export interface StretchTimes {
  sinceSeconds: number;
  untilSeconds: number;
  /** The set driving time or dwell. */
  setSeconds: number;
}

/** A drive, or a stay at a node, on a trip. */
export interface TripStretch extends StretchTimes {
  tripId: string;
  /** The event that ends it. */
  event: number;
  /** Given for a drive. */
  lengthMeters?: number;
  notBeforeSeconds?: number;
}

/**
 * What the time of the work rests on.
 * - `measured`: nothing held it up.
 * - `fixes`: they showed how long it stood.
 * - `set`: nothing shows when the work ended, so it is taken to have needed its set time.
 * - `unrecorded`: the same, and nobody knows whether it was held at all.
 */
export type Basis = 'measured' | 'fixes' | 'set' | 'unrecorded';

export interface Split {
  workSeconds: number;
  pauses: Pause[];
  basis: Basis;
}

/** A time in which no note changes. */
export interface TimeSlice {
  sinceSeconds: number;
  seconds: number;
  hold?: NotedSpan<'hold'>;
  fault?: StateOf<'fault'>;
  motion?: NotedSpan<'motion'>;
}

/** A pause that `isSure` took all of its piece. Any other began only when the set time was used up. */
type Verdict = { cause: Cause; isSure?: boolean } | undefined;

export function piecesOf(
  { sinceSeconds, untilSeconds }: Omit<StretchTimes, 'setSeconds'>,
  spans: NotedSpans,
  moreCuts: readonly number[],
): TimeSlice[] {
  const holds = spansWithin(spans.hold, sinceSeconds, untilSeconds);
  const faults = spansWithin(spans.fault, sinceSeconds, untilSeconds);
  const motions = spansWithin(spans.motion, sinceSeconds, untilSeconds);
  const inner = [...holds, ...faults, ...motions].flatMap((span) => [span.sinceSeconds, span.untilSeconds]);
  const cuts = [...new Set([sinceSeconds, untilSeconds, ...inner, ...moreCuts])]
    .filter((seconds) => sinceSeconds <= seconds && seconds <= untilSeconds)
    .sort((a, b) => a - b);
  return cuts.slice(1).map((end, at) => ({
    sinceSeconds: cuts[at],
    seconds: end - cuts[at],
    hold: spansWithin(holds, cuts[at], end).at(0),
    fault: spansWithin(faults, cuts[at], end).at(0)?.state,
    motion: spansWithin(motions, cuts[at], end).at(0),
  }));
}

export function tally(
  pieces: readonly TimeSlice[],
  setSeconds: number,
  judge: (piece: TimeSlice) => Verdict,
): Split {
  const byCause = new Map<Cause, number>();
  let workSeconds = 0;
  for (const piece of pieces) {
    const verdict = judge(piece);
    const mostWork = !verdict ? Infinity : verdict.isSure ? 0 : Math.max(0, setSeconds - workSeconds);
    const worked = Math.min(piece.seconds, mostWork);
    workSeconds += worked;
    if (verdict && worked < piece.seconds)
      byCause.set(verdict.cause, (byCause.get(verdict.cause) ?? 0) + piece.seconds - worked);
  }
  const pauses = [...byCause].map(([cause, seconds]) => ({ cause, seconds }));
  return { workSeconds, pauses, basis: pauses.length > 0 ? 'set' : 'measured' };
}

export function splitMove(
  move: TripStretch,
  spans: NotedSpans,
  { problem, notedSinceSeconds }: ShiftRecord,
): Split {
  const { setSeconds, lengthMeters, notBeforeSeconds = -Infinity } = move;
  const pieces = piecesOf(move, spans, [notedSinceSeconds, notBeforeSeconds]);
  const isDrive = lengthMeters !== undefined;
  const awaited = awaitedHolds(move, pieces, problem.onStep(REACTION_SECONDS));
  const byNotes = (piece: TimeSlice): Verdict => {
    const { sinceSeconds, fault } = piece;
    // Fixes at a stop don't tell loading from standing.
    if (fault && fault !== 'silent') return { cause: fault, isSure: fault !== 'stopped' || isDrive };
    if (awaited.has(piece)) return { cause: awaited.get(piece)! };
    if (sinceSeconds < notBeforeSeconds) return { cause: 'notDue' };
    return !fault && sinceSeconds < notedSinceSeconds ? { cause: 'unrecorded' } : undefined;
  };
  const overdueSeconds = tally(pieces, setSeconds, byNotes).workSeconds - setSeconds;
  // Many devices are quiet while their vehicle is loaded, but nobody drives at less than half speed for long.
  const isTooSlow = (isDrive || setSeconds === 0) && overdueSeconds > setSeconds;
  const isMissing = ({ fault, motion }: TimeSlice): boolean =>
    overdueSeconds > LEAST_UNSEEN_SECONDS && (fault === 'silent' || (!motion && isTooSlow));
  const bySetTimeAlone = (piece: TimeSlice): Verdict =>
    byNotes(piece) ?? (isMissing(piece) ? { cause: 'silent' } : undefined);
  const bySetTime = tally(pieces, setSeconds, bySetTimeAlone);
  if (move.sinceSeconds < notedSinceSeconds) return { ...bySetTime, basis: 'unrecorded' };
  if (!isDrive) return bySetTime;

  const creepSeconds = (UNSURE_METERS * setSeconds) / lengthMeters;
  const byFixes = tally(pieces, setSeconds, (piece) => {
    const { hold, motion, fault } = piece;
    if (!motion || fault) return bySetTimeAlone(piece);
    const stands = motion.state === 'standing' && motion.untilSeconds - motion.sinceSeconds > creepSeconds;
    return stands && hold ? { cause: hold.state.reason, isSure: true } : undefined;
  });
  const slackSeconds = UNSURE_SECONDS + creepSeconds;
  const fitted = fitStandstill(bySetTime, setSeconds, slackSeconds);
  if (Math.abs(byFixes.workSeconds - fitted.workSeconds) <= slackSeconds) return fitted;
  return byFixes.pauses.length > 0 ? { ...byFixes, basis: 'fixes' } : byFixes;
}

/** The pieces in which the move's end was barred, with the cause; none if the vehicle was not ready when that ended. */
function awaitedHolds(
  move: TripStretch,
  pieces: readonly TimeSlice[],
  reactionSeconds: number,
): Map<TimeSlice, Cause> {
  const bars = ({ hold }: TimeSlice): boolean => {
    const { tripId = move.tripId, event = move.event, reason } = hold?.state ?? {};
    return (
      reason === 'allStopped' || (reason !== undefined && tripId === move.tripId && event === move.event)
    );
  };
  const last = pieces.findLastIndex(bars);
  const since = pieces.slice(last + 1).filter(({ fault }) => !fault);
  const isDrive = move.lengthMeters !== undefined;
  const tookSeconds = since.reduce((sum, { seconds }) => sum + seconds, 0);
  // Between two readers its arrival is only estimated, and as late as can be.
  const wasUnwatched = isDrive && last >= 0 && !pieces[last].motion;
  const wasReady = tookSeconds <= reactionSeconds || move.setSeconds === 0 || wasUnwatched;
  const causes = new Map<TimeSlice, Cause>();
  let cause: Cause | undefined;
  for (const piece of pieces) {
    // From a stop line it still has to drive to the node. At a node it stands until the driver has heard.
    cause = bars(piece) ? piece.hold!.state.reason : isDrive ? undefined : cause;
    if (cause && (wasReady || cause === 'allStopped' || cause === 'held')) causes.set(piece, cause);
  }
  return causes;
}

/** A breakdown's length is what the drive took beyond its set time, where the fixes allow that. */
function fitStandstill(split: Split, setSeconds: number, slackSeconds: number): Split {
  const stopped = split.pauses.find(({ cause }) => cause === 'stopped');
  const extraSeconds = split.workSeconds - setSeconds;
  if (!stopped) return split;
  if (Math.abs(extraSeconds) > Math.min(slackSeconds, stopped.seconds)) return { ...split, basis: 'fixes' };
  const pauses = split.pauses.map((one) =>
    one === stopped ? { ...one, seconds: one.seconds + extraSeconds } : one,
  );
  return { ...split, pauses, workSeconds: setSeconds };
}
