// Finds a road of one network again in another, where it may have been split, lengthened or redrawn.
import type { Arc } from '../network';
import type { Point } from '../scenario';
import { barring, distancesIn, lengthOf, stepsOf } from './distances';
import { segmentKey } from './editable';
import { cutLine, feetOn, planDistance, positionOf } from './lines';
import type { RoadEditor } from './road-editor';

/** A line that is drawn this near a place runs through it. */
export const ON_ROAD_METERS = 2;
/** A way whose length differs by more is another road. */
const DETOUR = { share: 0.25, meters: 5 };
/** So that a new short cut is not taken for the road. */
const OFF_LINE_WEIGHT = 1000;

/**
 * The way that each way of `own` takes in `other`, between the same ends. It passes no other node that the two share,
 * and no segment serves twice. `counterparts` gives the other's id of each shared node.
 */
export function traceWays(
  ways: string[][],
  own: RoadEditor,
  other: RoadEditor,
  counterparts: ReadonlyMap<string, string>,
): Map<string[], string[]> {
  const shared = new Set(counterparts.values());
  const distances = distancesIn(other.result());
  const found = ways.flatMap((way) => {
    const ends = [way[0], way.at(-1)!];
    const [from, to] = ends.map((id) => counterparts.get(id));
    if (from === undefined || to === undefined || from === to) return [];
    const pieces = own.along(way);
    const slackMeters =
      movedMeters(own.node(ends[0]), other.node(from)) + movedMeters(own.node(ends[1]), other.node(to));
    const judged = (
      through: string[],
    ): { way: string[]; through: string[]; misfitMeters: number; fits: boolean } => {
      // A row of a table may leave the length to a drawing, and then any fits.
      const misfitMeters =
        Math.max(0, Math.abs(lengthOf(other.along(through)) - lengthOf(pieces)) - slackMeters) || 0;
      return {
        way,
        through,
        misfitMeters,
        fits: !(misfitMeters > DETOUR.share * lengthOf(pieces) + DETOUR.meters),
      };
    };
    const lines = pieces.map((piece) => own.lineOf(piece) ?? []);
    const isOnLine = (a: string, b: string): boolean => {
      const line = other.lineOf(other.segment({ from: a, to: b }));
      const middle = line && cutLine(line, 0.5).point;
      return (
        !middle ||
        lines.some((part) => feetOn(part, middle).some(({ gapMeters }) => gapMeters <= ON_ROAD_METERS))
      );
    };
    const direct = other.joining(from, to) && judged([from, to]);
    if (direct?.fits && (direct.misfitMeters < 1 || isOnLine(from, to))) return direct;
    const search = (weightOf?: (arc: Arc) => number): ReturnType<typeof judged> | undefined => {
      const through = distances(
        to,
        barring(to, (node) => shared.has(node), weightOf),
      ).routeFrom(from);
      return through && judged(through);
    };
    const shortest = search();
    // Weighing takes long on a curve of many pieces, and a way with no fork that is as long as ever needs none.
    const isPlain =
      !shortest ||
      (shortest.misfitMeters < 1 &&
        shortest.through.slice(1, -1).every((node) => other.touching(node).length === 2));
    const traced = isPlain ? shortest : search((arc) => (isOnLine(arc.from, arc.to) ? 1 : OFF_LINE_WEIGHT));
    return traced?.fits ? traced : (direct ?? []);
  });
  const taken = new Set<string>();
  const traced = new Map<string[], string[]>();
  for (const { way, through } of found.sort(
    (a, b) => a.misfitMeters - b.misfitMeters || a.through.length - b.through.length,
  )) {
    const keys = stepsOf(through).map(segmentKey);
    if (keys.some((key) => taken.has(key))) continue;
    for (const key of keys) taken.add(key);
    traced.set(way, through);
  }
  return traced;
}

/** At most how much longer or shorter a road is for a node's move. Without coordinates, it may be by any length. */
function movedMeters(was: Partial<Point>, is: Partial<Point>): number {
  const [from, to] = [positionOf(was), positionOf(is)];
  // Along a curve, a face advances by more than the straight line.
  return from && to ? 2 * planDistance(from, to) : Infinity;
}
