// Turns centre lines into nodes and segments, and says what it did.
import { roundMeters } from '../../model/edits/lines';
import { groupBy } from '../../model/collections';
import { entryAt, type Draft } from '../draft';
import { quoted, someOf, type Findings } from '../findings';
import { checkLimit } from '../limits';
import { heightBetween, type Label, type Line } from './drawing';
import type { Join, JoinKind } from './join';
import { findMeetings, type Meeting } from './junctions';
import { placeLabels } from './labels';
import { cutIntoPieces, segmentFields, type Piece } from './pieces';
import { isSameLevel, Spots, type Spot } from './spots';
import { Track } from './track';
import { TrackIndex } from './track-index';

/** An end that is left this many times the joining distance from a line was probably meant to meet it. */
const NEAR_MISS = 5;

export function toNetwork(
  { lines, labels }: { lines: Line[]; labels: Label[] },
  joinWithinMeters: number,
  findings: Findings,
): { draft: Draft; joins: Join[] } {
  checkLimit('junctions', 2 * lines.length);
  const tracks = lines.map((line) => new Track(line)).filter(({ lengthMeters }) => lengthMeters > 0);
  const index = new TrackIndex(tracks);
  const spots = new Spots(joinWithinMeters);
  const meetings = findMeetings(tracks, index, spots);
  placeLabels(labels, index, spots, findings);
  const { pieces, meetings: extra } = cutIntoPieces(spots, findings);

  const ends = pieces.flatMap((piece) => [piece.from, piece.to].map(({ spot }) => ({ spot, piece })));
  const piecesAt = groupBy(ends, ({ spot }) => spot);
  const ids = nameSpots(
    spots.all.filter((spot) => piecesAt.has(spot)),
    findings,
  );
  const nodes = [...ids].map(([spot, id]) => {
    const touching = piecesAt.get(spot)!.map(({ piece }) => piece);
    const place = spot.label?.place ?? touching[0].track.line.place;
    const miss = touching.length === 1 && nearMiss(spot, touching[0], index, joinWithinMeters);
    if (miss) findings.warn('LOOSE_END', `The end ${quoted(id)} was not joined: ${miss}`, place);
    return entryAt(place, {
      ...spot.label?.fields,
      id,
      x: roundMeters(spot.at.x),
      y: roundMeters(spot.at.y),
    });
  });
  const segments = pieces.map((piece) =>
    entryAt(piece.track.line.place, {
      ...segmentFields(piece),
      from: ids.get(piece.from.spot),
      to: ids.get(piece.to.spot),
    }),
  );
  const joins = meetings.concat(extra).filter(({ spot }) => !spot || ids.has(spot));
  return { draft: { nodes, segments }, joins: joins.map((meeting) => describe(meeting, ids)) };
}

/** A node with no label is numbered by its place in the drawing, so that naming others does not change its id. */
function nameSpots(spots: Spot[], findings: Findings): Map<Spot, string> {
  const labelled = new Set(spots.flatMap(({ label }) => label?.fields.id ?? []));
  const uses = new Map<string, number>();
  const ids = new Map<Spot, string>();
  for (const spot of spots) {
    const name = spot.label?.fields.id ?? `N${spot.index + 1}`;
    let [id, use] = [name, (uses.get(name) ?? 0) + 1];
    if (use > 1 || (!spot.label && labelled.has(name))) {
      while (labelled.has(`${name} (${use})`)) use++;
      id = `${name} (${use})`;
    }
    uses.set(name, use);
    ids.set(spot, id);
  }
  const repeated = [...uses].flatMap(([name, count]) => (count > 1 && labelled.has(name) ? name : []));
  if (repeated.length > 0)
    findings.warn(
      'REPEATED_LABEL',
      `These labels name more than one node, and were numbered: ${someOf(repeated)}.`,
    );
  return ids;
}

function nearMiss(end: Spot, piece: Piece, index: TrackIndex, joinWithinMeters: number): string | undefined {
  const otherEnd = piece.from.spot === end ? piece.to.spot : piece.from.spot;
  const contact = index
    .near(end.at, NEAR_MISS * joinWithinMeters)
    .find(({ track }) => !end.passes.has(track) && !otherEnd.passes.has(track) && track !== piece.track);
  if (!contact) return undefined;
  return isSameLevel(end.at, contact.point)
    ? `it is ${contact.gapMeters.toFixed(2)} m from another line, and ends are joined within ${joinWithinMeters} m.`
    : `the line that it reaches is at a height that differs by ${heightBetween(end.at, contact.point).toFixed(1)} m.`;
}

function describe({ kind, spot, at, meters }: Meeting, ids: Map<Spot, string>): Join {
  const node = spot && ids.get(spot);
  const [x, y] = [roundMeters((spot?.at ?? at).x), roundMeters((spot?.at ?? at).y)];
  const where = `${node === undefined ? '' : `${quoted(node)} `}(${x.toFixed(1)}, ${y.toFixed(1)})`;
  const gap = `${roundMeters(meters)} m`;
  const messages: Record<JoinKind, string> = {
    ends: `Ends ${gap} apart were joined at ${where}.`,
    branch: `A line ends ${roundMeters(meters) > 0 ? `${gap} from` : 'on'} another, and splits it at ${where}.`,
    crossing: `Lines cross on one level, and make the junction ${where}.`,
    overpass: `Lines cross ${meters.toFixed(1)} m above one another at ${where}, and make no junction.`,
    extraNode: `The node ${where} was put on a loop, or on the second road between two nodes.`,
  };
  return { kind, node, x, y, message: messages[kind] };
}
