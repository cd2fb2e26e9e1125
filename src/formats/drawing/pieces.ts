// Cuts the lines at their nodes, so that at most one piece joins any two.
import { planDistance, planMeters, roundMeters } from '../../model/edits/lines';
import { append } from '../../model/collections';
import { type Fields } from '../draft';
import type { Point } from '../../model/scenario';
import type { Findings } from '../findings';
import type { Vertex } from './drawing';
import type { Meeting } from './junctions';
import { isSameLevel, type Spots, type Cut } from './spots';
import type { Track } from './track';

export interface Piece {
  track: Track;
  from: Cut;
  to: Cut;
  /** A one-way line that was drawn once in each direction. */
  isTwoWay?: boolean;
}

export function cutIntoPieces(spots: Spots, findings: Findings): { pieces: Piece[]; meetings: Meeting[] } {
  const byEnds = new Map<string, Piece[]>();
  const doubled: Piece[] = [];
  for (const piece of allPieces(spots, findings)) {
    const ends = [piece.from.spot.index, piece.to.spot.index].sort().join();
    const twin = byEnds.get(ends)?.find((other) => liesOn(piece, other, spots.joinWithinMeters));
    if (twin) {
      twin.isTwoWay ||= twin.from.spot !== piece.from.spot;
      doubled.push(piece);
    } else append(byEnds, ends, piece);
  }
  if (doubled.length > 0) {
    const message = `This line lies on another, and the two were read as one road. Such stretches in all: ${doubled.length}.`;
    findings.warn('DOUBLED_LINE', message, doubled[0].track.line.place);
  }

  // The shortest road between two nodes stays whole. Any other gets a node halfway, and a loop gets two.
  const meetings: Meeting[] = [];
  const pieces = [...byEnds.values()].flatMap((roads) =>
    roads
      .sort((a, b) => spanMeters(a) - spanMeters(b))
      .flatMap((piece, at) => {
        const shares = piece.from.spot === piece.to.spot ? [1 / 3, 2 / 3] : at > 0 ? [1 / 2] : [];
        const extra = shares.map((share) => addCut(piece, share, spots));
        for (const { spot } of extra) meetings.push({ kind: 'extraNode', spot, at: spot.at, meters: 0 });
        return piecesBetween(piece.track, [piece.from, ...extra, piece.to]).map((part) => ({
          ...piece,
          ...part,
        }));
      }),
  );
  return { pieces, meetings };
}

function allPieces(spots: Spots, findings: Findings): Piece[] {
  const pieces = [...spots.cutsByTrack].flatMap(([track, cuts]) =>
    piecesBetween(
      track,
      cuts.toSorted((a, b) => a.alongMeters - b.alongMeters),
    ),
  );
  // What is shorter than a junction is wide has gone into it.
  const roads = pieces.filter(
    (piece) => piece.from.spot !== piece.to.spot || spanMeters(piece) > spots.sameCutMeters,
  );
  const used = new Set(roads.map(({ track }) => track));
  const lost = [...spots.cutsByTrack.keys()].filter((track) => !used.has(track));
  if (lost.length > 0 && roads.length > 0) {
    const message = `The ends of this line are within ${spots.joinWithinMeters} m of one node, so it went into that node. Such lines in all: ${lost.length}.`;
    findings.warn('IGNORED', message, lost[0].line.place);
  }
  return roads;
}

function piecesBetween(track: Track, cuts: Cut[]): Piece[] {
  return cuts.slice(1).map((to, at) => ({ track, from: cuts[at], to }));
}

function spanMeters({ from, to }: Piece): number {
  return to.alongMeters - from.alongMeters;
}

function pointAt(piece: Piece, share: number): Vertex {
  return piece.track.pointAt(piece.from.alongMeters + share * spanMeters(piece));
}

function liesOn(piece: Piece, other: Piece, withinMeters: number): boolean {
  return [1 / 4, 1 / 2, 3 / 4].every((share) =>
    [share, 1 - share].some((otherShare) => {
      const [a, b] = [pointAt(piece, share), pointAt(other, otherShare)];
      return planDistance(a, b) <= withinMeters && isSameLevel(a, b);
    }),
  );
}

function addCut(piece: Piece, share: number, spots: Spots): Cut {
  return {
    spot: spots.add(pointAt(piece, share)),
    alongMeters: piece.from.alongMeters + share * spanMeters(piece),
  };
}

/** The piece as it is drawn, wherever its ends were moved to. */
export function lineOf(piece: Piece): Vertex[] {
  const { track, from, to } = piece;
  return [pointAt(piece, 0), ...track.between(from.alongMeters, to.alongMeters), pointAt(piece, 1)];
}

/** The fields of a piece's segment, but for its ends and its gradient. */
export function segmentFields(piece: Piece, pointOf: (vertex: Vertex) => Point): Fields {
  const { track, from, to } = piece;
  const line = lineOf(piece);
  const bends = line.slice(1, -1);
  // Where an end was moved to close a gap, the road is that much longer or shorter.
  const movedMeters = planMeters([from.spot.at, ...bends, to.spot.at]) - planMeters(line);
  const { lengthMeters: stated, ...fields } = track.line.fields;
  const lengthMeters =
    typeof stated === 'number'
      ? (stated * spanMeters(piece)) / track.lengthMeters
      : Math.max(0, spanMeters(piece) + movedMeters);
  return {
    ...fields,
    lengthMeters: roundMeters(lengthMeters),
    ...(piece.isTwoWay && { oneWay: false }),
    ...(bends.length > 0 && { bends: bends.map(pointOf) }),
  };
}
