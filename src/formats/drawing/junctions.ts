// Finds where the lines of a drawing meet.
import { planDistance } from '../../model/edits/lines';
import { checkLimit } from '../limits';
import { heightBetween, type Line, type Vertex } from './drawing';
import type { JoinKind } from './join';
import { isSameLevel, type Spot, type Spots } from './spots';
import type { Track, TrackPlace } from './track';
import type { Crossing, TrackIndex } from './track-index';

export interface Meeting {
  kind: JoinKind;
  /** Absent at an overpass, which is no node. */
  spot?: Spot;
  at: Vertex;
  /** The gap that was closed, or the height between lines that cross. */
  meters: number;
}

/** Whether two lines that cross at about one height make a junction. */
export type MayCross = (a: Line, b: Line) => boolean;

const TOUCHING_METERS = 0.001;
/** The sine of 10 degrees. */
const GRAZING = 0.17;

export function findMeetings(
  tracks: Track[],
  index: TrackIndex,
  spots: Spots,
  mayCross: MayCross,
): Meeting[] {
  return [joinEnds(tracks, spots), joinBranches(index, spots), joinCrossings(index, spots, mayCross)].flat();
}

function joinEnds(tracks: Track[], spots: Spots): Meeting[] {
  const widestGaps = new Map<Spot, number>();
  for (const track of tracks) {
    for (const alongMeters of [0, track.lengthMeters]) {
      const end = track.pointAt(alongMeters);
      const spot = spots.findOrAdd(end);
      spots.putOn(spot, { track, alongMeters });
      const gapMeters = planDistance(end, spot.at);
      if (gapMeters > (widestGaps.get(spot) ?? TOUCHING_METERS)) widestGaps.set(spot, gapMeters);
    }
  }
  return [...widestGaps].map(([spot, meters]) => ({ kind: 'ends', spot, at: spot.at, meters }));
}

/** A line that ends on another splits it. */
function joinBranches(index: TrackIndex, spots: Spots): Meeting[] {
  const meetings: Meeting[] = [];
  for (const spot of spots.all) {
    let nearest: Meeting | undefined;
    for (const contact of index.near(spot.at, spots.joinWithinMeters)) {
      if (isAtEnd(contact) || !isSameLevel(spot.at, contact.point) || spots.isOn(spot, contact)) continue;
      spots.putOn(spot, contact);
      nearest ??= { kind: 'branch', spot, at: contact.point, meters: contact.gapMeters };
    }
    if (!nearest) continue;
    // The branch gives way, so that the line which runs through stays straight.
    spot.at = nearest.at;
    meetings.push(nearest);
  }
  return meetings;
}

function joinCrossings(index: TrackIndex, spots: Spots, mayCross: MayCross): Meeting[] {
  const meetings: Meeting[] = [];
  const overpasses = new Set<string>();
  for (const crossing of index.crossings()) {
    if (crossing.places.some(isAtEnd) || partsFromJunction(crossing, spots)) continue;
    const [at, other] = crossing.places.map(({ track, alongMeters }) => track.pointAt(alongMeters));
    if (isSameLevel(at, other) && mayCross(crossing.places[0].track.line, crossing.places[1].track.line)) {
      const spot = spots.findOrAdd(at);
      const fresh = crossing.places.filter((place) => !spots.isOn(spot, place));
      for (const place of fresh) spots.putOn(spot, place);
      if (fresh.length > 0) meetings.push({ kind: 'crossing', spot, at, meters: heightBetween(at, other) });
    } else {
      // A crossing at a vertex is found once for each step that ends there.
      const key = [at.x, at.y, at.z, other.z].map((meters) => meters?.toFixed(1)).join();
      if (!overpasses.has(key)) meetings.push({ kind: 'overpass', at, meters: heightBetween(at, other) });
      overpasses.add(key);
    }
    checkLimit('junctions', meetings.length);
  }
  return meetings;
}

function isAtEnd({ track, alongMeters }: TrackPlace): boolean {
  return Math.min(alongMeters, track.lengthMeters - alongMeters) < TOUCHING_METERS;
}

/** A curve that leaves a line at a tangent grazes it for some metres, which is no second junction. */
function partsFromJunction({ places, squareness }: Crossing, spots: Spots): boolean {
  if (squareness > GRAZING) return false;
  const [first, second] = places;
  const point = first.track.pointAt(first.alongMeters);
  const nearby = spots.near(point, spots.joinWithinMeters / Math.max(squareness, 0.02));
  return nearby.some(({ passes }) => passes.has(first.track) && passes.has(second.track));
}
