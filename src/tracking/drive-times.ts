// How long the way between two sightings takes, and so when a vehicle that was seen seldom set off.
import type { Place } from '../model/place';
import type { Atlas } from './atlas';
import type { TrackPoint } from './fix';
import { LEAVING_METERS } from './match-point';
import type { LikelyWay } from './ways';

/** A gap between two fixes is a long silence when it exceeds the driving time between them by this much. */
export const SILENCE_MS = 5 * 60_000;

export interface SeenDrive {
  atlas: Atlas;
  vehicleId: string;
  start: Place;
  end: Place;
  way: LikelyWay;
}

export function drivingMs(meters: number, speedKph: number): number {
  return (meters * 3600) / speedKph;
}

/** Empty and loaded, as a track does not show which it was. */
export function driveTimesMs({ atlas, vehicleId, start, end, way }: SeenDrive): number[] {
  const { problem } = atlas;
  const marks = [
    ...('from' in start ? [{ node: start.from, meters: 0 }] : []),
    ...way.nodes,
    ...('to' in end ? [{ node: end.to, meters: way.meters }] : []),
  ];
  return [false, true].map((loaded) => {
    const profile = problem.profileOf(atlas.vehicle(vehicleId), loaded);
    return marks.slice(1).reduce((sum, { node, meters }, at) => {
      const arc = problem.network.arcBetween(marks[at].node, node);
      return sum + drivingMs(meters - marks[at].meters, arc ? profile.speedKph(arc) : profile.topSpeedKph);
    }, 0);
  });
}

/** Whether a place is one where vehicles stand for long. */
export function isStandingPlace({ network }: Atlas, place: Place): boolean {
  return 'node' in place && ['site', 'portal', 'parking'].includes(network.node(place.node).kind);
}

/**
 * When a vehicle set off from a stay, in which it was seen `first` and `last`. Conflicts and replay both go by it.
 * `wasSeenComing` says that a fix shows it elsewhere before the stay.
 */
export function setOffMs(
  drive: SeenDrive,
  stay: { first: TrackPoint; last: TrackPoint; wasSeenComing: boolean },
  nextMs: number,
): number {
  const { first, last, wasSeenComing } = stay;
  const [emptyMs, loadedMs] = driveTimesMs(drive);
  const usualMs = emptyMs && (2 * emptyMs * loadedMs) / (emptyMs + loadedMs);
  const latestMs = Math.round(nextMs - usualMs);

  // Seen only on arriving, or before a long silence, it stood there for the time that the next drive did not need.
  const isArrival = wasSeenComing && first.atMs === last.atMs;
  const isSilent = nextMs - last.atMs > Math.max(emptyMs, loadedMs) + SILENCE_MS;
  if (isStandingPlace(drive.atlas, last.place) && (isArrival || isSilent))
    return Math.max(last.atMs, latestMs);

  // Matching keeps a vehicle at a node until it is clearly past it.
  const { speedKph, loadedSpeedKph } = drive.atlas.vehicle(drive.vehicleId);
  const heldMs = last.measured ? Math.round(drivingMs(LEAVING_METERS, (speedKph + loadedSpeedKph) / 2)) : 0;
  return Math.max(first.atMs, last.atMs - heldMs, Math.min(last.atMs, latestMs));
}
