// Keeps the observed conflicts in step with the tracks. It holds nothing in memory, so any server can do it at any time.
import type { Clearances } from '../../model/find-conflicts';
import type { Store, Transaction } from '../../store/store';
import { readConflicts } from '../../store/telemetry/conflict-queries';
import { saveConflicts, withdrawConflicts } from '../../store/telemetry/conflicts';
import { readShiftsIn, type ShiftInSpan } from '../../store/telemetry/shift-context';
import { addTrackChanges, lostRace, readSteps, takeTrackChanges } from '../../store/telemetry/tracks';
import type { VehicleTrack } from '../../tracking/movements';
import { conflictsInTracks, neededSinceMs, type ObservedConflict } from '../../tracking/observed-conflicts';
import { reconcile } from '../../tracking/reconcile';
import type { Atlas } from '../../tracking/atlas';
import { mergeSpans, sliceSpan, type MsSpan } from '../../tracking/spans';
import type { KnownNetwork } from './known-networks';

/** A long upload is judged in parts of this length, which bounds the memory and the pause of the event loop. */
const SLICE_MS = 3 * 3_600_000;
/** The present comes first. What is left of the past after this long waits for the next turn. */
const TURN_MS = 500;
/** Enough for most drives along a segment, so that the tracks seldom have to be read twice. */
const USUAL_LOOKBACK_MS = 120_000;

/** Before `keptSinceMs` positions have been removed, so a conflict that they no longer show is not withdrawn. */
export async function observeConflicts(
  store: Store,
  networkId: string,
  known: KnownNetwork,
  keptSinceMs: number,
): Promise<void> {
  try {
    await store.transaction(async (transaction) => {
      const spans = mergeSpans(await takeTrackChanges(transaction, networkId), 1);
      const slices = spans.reverse().flatMap((span) => sliceSpan(span, SLICE_MS));
      const endMs = performance.now() + TURN_MS;
      for (const [at, slice] of slices.entries()) {
        if (at > 0 && performance.now() > endMs)
          return addTrackChanges(transaction, networkId, mergeSpans(slices.slice(at), 1));
        await correctHistory(transaction, networkId, known, slice, keptSinceMs);
      }
    });
  } catch (error) {
    if (!lostRace(error)) throw error;
  }
}

async function correctHistory(
  transaction: Transaction,
  networkId: string,
  known: KnownNetwork,
  span: MsSpan,
  keptSinceMs: number,
): Promise<void> {
  const shifts = await readShiftsIn(transaction, networkId, span);
  const found: ObservedConflict[][] = [];
  for (const part of cutAtBorders(span, shifts, known)) {
    const shift = shifts.find(
      ({ startsAtMs, endedAtMs = Infinity }) => startsAtMs <= part.sinceMs && part.sinceMs <= endedAtMs,
    );
    found.push(await findIn(transaction, networkId, known, part, shift));
  }
  const filter = { networkId, origin: 'observed', sinceMs: span.sinceMs, untilMs: span.untilMs + 1 } as const;
  const { added, changed, withdrawn } = reconcile(
    (await known.atlasAt(transaction, span.sinceMs)).network,
    await readConflicts(transaction, filter),
    found.flat(),
  );
  const corrected = changed.map((pair) => ({ ...pair.found, id: pair.known.id }));
  await saveConflicts(transaction, networkId, 'observed', [...corrected, ...added]);
  const disprovedIds = withdrawn.filter(({ atMs }) => atMs >= keptSinceMs).map(({ id }) => id);
  await withdrawConflicts(transaction, networkId, disprovedIds);
}

/** In each part, one shift, one version of the roads and one set of clearances count. */
function cutAtBorders({ sinceMs, untilMs }: MsSpan, shifts: ShiftInSpan[], known: KnownNetwork): MsSpan[] {
  const borders = [
    ...known.bordersMs,
    ...shifts.flatMap(({ startsAtMs, endedAtMs = Infinity }) => [startsAtMs, endedAtMs + 1]),
  ];
  const starts = [...new Set([sinceMs, ...borders.filter((ms) => sinceMs < ms && ms <= untilMs)])].sort(
    (a, b) => a - b,
  );
  return starts.map((startMs, at) => ({ sinceMs: startMs, untilMs: (starts[at + 1] ?? untilMs + 1) - 1 }));
}

async function findIn(
  transaction: Transaction,
  networkId: string,
  known: KnownNetwork,
  span: MsSpan,
  shift?: ShiftInSpan,
): Promise<ObservedConflict[]> {
  const atlas = await known.atlasAt(transaction, span.sinceMs);
  const clearances = shift?.clearances ?? known.clearancesAt(span.sinceMs);
  const startSeconds = (shift?.startsAtMs ?? 0) / 1000;
  const restrictions = (shift?.restrictions ?? []).map((restriction) => ({
    ...restriction,
    sinceSeconds: startSeconds + restriction.sinceSeconds,
    untilSeconds: startSeconds + (restriction.untilSeconds ?? Infinity),
  }));
  const tracks = await readTracksFor(transaction, networkId, atlas, span, clearances);
  const conflicts = conflictsInTracks({ atlas, clearances, restrictions }, tracks);
  return conflicts
    .filter(({ atMs }) => span.sinceMs <= atMs && atMs <= span.untilMs)
    .map((conflict) => ({ ...conflict, shiftId: shift?.id }));
}

async function readTracksFor(
  transaction: Transaction,
  networkId: string,
  atlas: Atlas,
  span: MsSpan,
  clearances: Clearances,
): Promise<VehicleTrack[]> {
  const { junctionClearanceSeconds, opposingClearanceSeconds, followingGapSeconds } = clearances;
  const marginMs =
    1000 * (1 + Math.max(junctionClearanceSeconds, opposingClearanceSeconds, followingGapSeconds));
  const read = async (sinceMs: number): Promise<VehicleTrack[]> => {
    const tracks = await readSteps(transaction, networkId, { ...span, sinceMs: sinceMs - marginMs });
    return tracks.map(({ vehicleId, steps, last }) => ({ vehicle: atlas.vehicle(vehicleId), steps, last }));
  };
  const tracks = await read(span.sinceMs - USUAL_LOOKBACK_MS);
  const neededMs = neededSinceMs(tracks, span.sinceMs);
  return neededMs < span.sinceMs - USUAL_LOOKBACK_MS ? read(neededMs) : tracks;
}
