// Turns centre lines into nodes and segments, and says what it did.
import { positionOf, roundMeters } from '../../model/edits/lines';
import { groupBy } from '../../model/collections';
import { entryAt, type Draft } from '../draft';
import type { Point } from '../../model/scenario';
import { quoted, refusal, someOf, type Findings } from '../findings';
import { checkLimit } from '../limits';
import type { ReadSettings } from '../read-options';
import { heightBetween, lineMeters, pointsText, type Label, type Line } from './drawing';
import type { Join, JoinKind } from './join';
import { findMeetings, type MayCross, type Meeting } from './junctions';
import { placeLabels } from './labels';
import { cutIntoPieces, lineOf, segmentFields, type Piece } from './pieces';
import { addGradients, hasHeights } from './slopes';
import { isSameLevel, SAME_LEVEL_METERS, Spots, type Spot } from './spots';
import { Track } from './track';
import { TrackIndex } from './track-index';

/** An end that is left this many times the joining distance from a line was probably meant to meet it. */
const NEAR_MISS = 5;

/** Two roads at a junction differ by less in height. */
const STEP_METERS = 0.5;

export interface DrawnNetwork {
  draft: Draft;
  /** What was decided, by the ids that the nodes have in the end. A node may have none. */
  joinsAs: (idOf: (drawn: string) => string | undefined) => Join[];
  /** The ids that Adit made up or numbered. Next week's drawing may give them to other nodes. */
  numbered: Set<string>;
}

export function toNetwork(
  { lines, labels }: { lines: Line[]; labels: Label[] },
  { joinWithinMeters, joinCrossings }: ReadSettings,
  findings: Findings,
): DrawnNetwork {
  checkLimit('junctions', 2 * lines.length);
  const tracks = lines
    .filter(({ vertices }) => vertices.length > 1)
    .map((line) => new Track(line))
    .filter(({ lengthMeters }) => lengthMeters > 0);
  const isFlat = !hasHeights(lines);
  const pointOf = ({ x, y, z }: Point): Point => positionOf({ x, y, z: isFlat ? undefined : z })!;
  const index = new TrackIndex(tracks);
  const spots = new Spots(joinWithinMeters);
  const mayCross: MayCross = ({ level: a }, { level: b }) =>
    joinCrossings && (!isFlat || a === undefined || b === undefined || a === b);
  const meetings = findMeetings(tracks, index, spots, mayCross);
  placeLabels(labels, index, spots, findings);
  const { pieces, meetings: extra } = cutIntoPieces(spots, findings);

  if (lines.length > 0 && pieces.length === 0) {
    const message = `The lines make no road, as their ends are all within ${joinWithinMeters} m of each other. The units are probably wrong: name them, such as with --units m.`;
    throw refusal('NO_ROADS', message, lines[0].place);
  }
  if (tracks.length < lines.length)
    findings.warn(
      'IGNORED',
      `Lines of no length were left out: ${lines.length - tracks.length}.`,
      lines.find(({ vertices }) => !(lineMeters(vertices) > 0))?.place,
    );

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
    return entryAt(place, { ...pointOf(spot.at), ...spot.label?.fields, id });
  });
  const segments = pieces.map((piece) => ({
    entry: entryAt(piece.track.line.place, {
      ...segmentFields(piece, pointOf),
      from: ids.get(piece.from.spot),
      to: ids.get(piece.to.spot),
    }),
    line: isFlat ? [] : lineOf(piece),
  }));
  addGradients(segments, findings);
  const joins = meetings.concat(extra).filter(({ spot }) => !spot || ids.has(spot));
  const doubted = joins.filter(({ kind, meters }) => kind === 'crossing' && (isFlat || meters > STEP_METERS));
  if (doubted.length > 0) {
    const cause = isFlat
      ? 'The drawing has no heights'
      : `Their heights differ by less than ${SAME_LEVEL_METERS} m`;
    const message = `Lines that cross were joined at ${pointsText(doubted.map(({ at }) => at))}. ${cause}. If one passes over the other, give --no-join-crossings.`;
    findings.warn('CROSSINGS', message, lines[0].place);
  }
  const names = groupBy(ids.keys(), ({ label }) => label?.fields.id);
  const numbered = [...names].flatMap(([name, own]) => (name === undefined || own.length > 1 ? own : []));
  return {
    draft: { nodes, segments: segments.map(({ entry }) => entry) },
    joinsAs: (idOf) =>
      joins.flatMap((meeting) => {
        const node = meeting.spot && idOf(ids.get(meeting.spot)!);
        return meeting.spot && node === undefined ? [] : describe(meeting, node);
      }),
    numbered: new Set(numbered.map((spot) => ids.get(spot)!)),
  };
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

function describe({ kind, spot, at, meters }: Meeting, node?: string): Join {
  const [x, y] = [roundMeters((spot?.at ?? at).x), roundMeters((spot?.at ?? at).y)];
  const where = `${node === undefined ? '' : `${quoted(node)} `}${pointsText([{ x, y }])}`;
  const gap = `${roundMeters(meters)} m`;
  const messages: Record<JoinKind, string> = {
    ends: `Ends ${gap} apart were joined at ${where}.`,
    branch: `A line ends ${roundMeters(meters) > 0 ? `${gap} from` : 'on'} another, and splits it at ${where}.`,
    crossing: `Lines cross on one level, and make the junction ${where}.`,
    overpass: `Lines cross ${meters > 0 ? `${meters.toFixed(1)} m above one another ` : ''}at ${where}, and make no junction.`,
    extraNode: `The node ${where} was put on a loop, or on the second road between two nodes.`,
  };
  return { kind, node, x, y, message: messages[kind] };
}
