// Adds one vehicle's new readings to what is known of it, in whatever order and however often they came.
import { groupBy } from '../model/collections';
import { compareFixes, isTooCoarse, plainFix, sightingOf, type TrackedFix } from './fix';
import { locate, sourceOf } from './locate';
import type { Bearing } from './match-point';
import { STRAY_MS } from './movements';
import type { DeviceReading } from './reading';
import type { Atlas } from './atlas';
import type { MsSpan } from './spans';
import { stepBetween, type Transition } from './steps';

/** How far from a fix its effect on conflicts is looked for: the longest drive along one segment, waits included. */
const REACH_MS = 3_600_000;

export interface TimedReading {
  atMs: number;
  reading: DeviceReading;
  /** Equal for two readings that say the same. */
  fingerprint: number;
}

export interface KeptFix extends TrackedFix {
  fingerprint: number;
  /** It was older than the vehicle's latest when it came, so it did not move the vehicle. */
  late: boolean;
}

export interface VehicleMemory {
  latest?: TrackedFix;
  /** The latest fix that is part of its track. */
  sighted?: TrackedFix;
  bearing?: Bearing;
}

export interface Absorbing {
  atlas: Atlas;
  vehicleId: string;
  route?: readonly string[];
  memory: VehicleMemory;
  /** Where a reading is not newer than the latest fix: all fixes at its time, and the sightings on either side. */
  neighbours: readonly KeptFix[];
  nextSequence: () => number;
}

export interface Absorbed {
  memory: VehicleMemory;
  /** Earliest first, without repeats. */
  fixes: KeptFix[];
  /** Each takes the place of any step that ended at its fix. One with no step only removes that. */
  steps: { fix: TrackedFix; step?: Transition }[];
  /** The times at which conflicts may have changed. */
  affected: MsSpan[];
}

export function absorb(context: Absorbing, readings: readonly TimedReading[]): Absorbed {
  const { neighbours, memory: known } = context;
  const sightings = [...neighbours, ...(known.sighted ? [known.sighted] : [])].filter(sightingOf);
  const stored = [...new Map(sightings.map((fix) => [fix.sequence, fix])).values()].sort(compareFixes);
  const { fixes, memory } = locateAll(context, stored, readings);
  const track = [...stored, ...fixes.filter(sightingOf)].sort(compareFixes);
  memory.sighted = track.slice(-1).map(plainFix).at(0);
  const { steps, affected } = linkUp(context, track, new Set(fixes));
  return { memory, fixes, steps, affected };
}

function locateAll(
  { atlas, vehicleId, route, memory: known, neighbours, nextSequence }: Absorbing,
  stored: TrackedFix[],
  readings: readonly TimedReading[],
): Pick<Absorbed, 'fixes' | 'memory'> {
  const memory = { ...known };
  const fixes: KeptFix[] = [];
  const storedByTime = groupBy(neighbours, ({ atMs }) => atMs);
  let seen = { atMs: NaN, fingerprints: new Set<number>() };
  // Late readings are matched along the past that they fall in, and leave the present as it is.
  const past: Pick<VehicleMemory, 'bearing'> = {};
  let storedAt = 0;

  for (const { atMs, reading, fingerprint } of readings.toSorted((a, b) => a.atMs - b.atMs)) {
    if (atMs !== seen.atMs)
      seen = { atMs, fingerprints: new Set(storedByTime.get(atMs)?.map((fix) => fix.fingerprint)) };
    if (seen.fingerprints.has(fingerprint)) continue;
    seen.fingerprints.add(fingerprint);
    for (; stored[storedAt]?.atMs <= atMs; storedAt++) {
      const { place } = stored[storedAt];
      past.bearing = place && { place };
    }
    const late = atMs < (memory.latest?.atMs ?? -Infinity);
    const then = late ? past : memory;
    const located = locate(atlas, reading, then.bearing, late ? undefined : route);
    if (!located) continue;
    const { match, bearing, point } = located;
    const fix: KeptFix = {
      vehicleId,
      atMs,
      sequence: nextSequence(),
      match,
      place: bearing?.place,
      point,
      accuracyMeters: reading.accuracyMeters,
      source: sourceOf(reading),
      fingerprint,
      late,
    };
    fixes.push(fix);
    if (!isTooCoarse(fix)) then.bearing = bearing ?? then.bearing;
    if (!late) memory.latest = plainFix(fix);
  }
  return { fixes, memory };
}

function linkUp(
  { atlas, vehicleId, route, memory }: Absorbing,
  track: TrackedFix[],
  added: Set<TrackedFix>,
): Pick<Absorbed, 'steps' | 'affected'> {
  const steps: Absorbed['steps'] = [];
  const affected: MsSpan[] = [];
  track.forEach((fix, at) => {
    const before: TrackedFix | undefined = track[at - 1];
    const after = sightingOf(fix);
    if (!after || (!added.has(fix) && !added.has(before))) return;
    const isPresent = fix.atMs >= (memory.latest?.atMs ?? -Infinity) && added.has(fix);
    const driving = { atlas, vehicleId, route: isPresent ? route : undefined };
    const step = stepBetween(driving, before && sightingOf(before), after);
    if (step || !added.has(fix)) steps.push({ fix, step });
    const sinceMs = Math.max(before?.atMs ?? fix.atMs, fix.atMs - REACH_MS) - 2 * STRAY_MS;
    affected.push({ sinceMs, untilMs: fix.atMs + REACH_MS });
  });
  return { steps, affected };
}
