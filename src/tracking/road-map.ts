import RBush from 'rbush';
import type { Network } from '../model/network';
import type { Point, Segment } from '../model/scenario';
import type { MeasuredPoint } from './fix';

/** A road is ruled out when another's height fits the fix better by this much. */
const LEVEL_METERS = 5;
/** A height that fits no road this well is on another datum, and is not used. */
const DATUM_METERS = 10;

const SQUARE_METERS = 20;
const MOST_ROWS = 2 ** 24;
const MOST_SQUARES = 20_000;

/** The point of a segment that is nearest to a measured one. */
export interface NearestPoint {
  segment: Segment;
  /** From the segment's own `from`, in its stated length. */
  offsetMeters: number;
  /** How far away the measured point is. */
  distanceMeters: number;
  /** How far the measured point lies past the segment's `to`, along it; negative before its `from`. */
  overshootMeters: number;
  /** How far above or below; absent where the fix or the road has no height. */
  heightMeters?: number;
}

/** One straight part of a segment's centre line. */
interface Chord {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
  segment: Segment;
  start: MeasuredPoint;
  end: MeasuredPoint;
  lengthMeters: number;
  drawnBeforeMeters: number;
  isLast: boolean;
}

/** The roads as they are drawn. A segment with an end that has no coordinates is not on the map. */
export class RoadMap {
  private readonly chords = new RBush<Chord>();
  private readonly squares = new Map<number, Chord[]>();
  private readonly lines = new Map<Segment, Chord[]>();
  private readonly stretches = new Map<Segment, number>();

  constructor(network: Network) {
    const chords: Chord[] = [];
    for (const segment of network.segments) {
      const [from, to] = [network.node(segment.from), network.node(segment.to)];
      if (!isPoint(from) || !isPoint(to)) continue;
      const line = withHeights([from, ...(segment.bends ?? []), to]);
      const first = chords.length;
      let drawnMeters = 0;
      line.slice(1).forEach((end, at) => {
        const start = line[at];
        const lengthMeters = Math.hypot(end.x - start.x, end.y - start.y);
        const { minX, minY, maxX, maxY } = boxOf(start, end);
        const isLast = at === line.length - 2;
        chords.push({
          minX,
          minY,
          maxX,
          maxY,
          segment,
          start,
          end,
          lengthMeters,
          drawnBeforeMeters: drawnMeters,
          isLast,
        });
        drawnMeters += lengthMeters;
      });
      this.lines.set(segment, chords.slice(first));
      this.stretches.set(segment, drawnMeters > 0 ? segment.lengthMeters / drawnMeters : 1);
    }
    this.chords.load(chords);
  }

  get isBlank(): boolean {
    return this.stretches.size === 0;
  }

  /** Stated metres for each metre on the map. */
  stretchOf(segment: Segment): number {
    return this.stretches.get(segment) ?? 1;
  }

  /** `offsetMeters` counts from the segment's own `from`. Nothing for a segment that is not on the map. */
  pointOn(segment: Segment, offsetMeters: number): MeasuredPoint | undefined {
    const drawnMeters = offsetMeters / this.stretchOf(segment);
    let chord: Chord | undefined;
    for (const one of this.lines.get(segment) ?? []) if (one.drawnBeforeMeters <= drawnMeters) chord = one;
    if (!chord) return undefined;
    const { start, end, drawnBeforeMeters, lengthMeters } = chord;
    const share = Math.min(1, (drawnMeters - drawnBeforeMeters) / (lengthMeters || 1));
    const mix = (a: number, b: number): number => a + share * (b - a);
    const z = start.z === undefined || end.z === undefined ? undefined : mix(start.z, end.z);
    return { x: mix(start.x, end.x), y: mix(start.y, end.y), z };
  }

  /** One point for each time that a segment passes within the radius, nearest first. A spiral passes once a turn. */
  near(point: MeasuredPoint, radiusMeters: number, levelMeters = LEVEL_METERS): NearestPoint[] {
    const found: NearestPoint[] = [];
    for (const chord of this.chordsAround(point, radiusMeters)) {
      const nearest = this.project(point, chord);
      if (!(nearest.distanceMeters <= radiusMeters)) continue;
      // Insertion is quicker than Array.sort for so few, and this runs for every fix.
      let at = found.length;
      for (; at > 0 && found[at - 1].distanceMeters > nearest.distanceMeters; at--) found[at] = found[at - 1];
      found[at] = nearest;
    }
    if (found.length < 2) return found;
    const isSamePass = (a: NearestPoint, b: NearestPoint): boolean =>
      a.segment === b.segment &&
      Math.abs(a.offsetMeters - b.offsetMeters) <= Math.PI * radiusMeters * this.stretchOf(a.segment);
    return onLevel(found, levelMeters).filter(
      (one, at, all) => all.findIndex((other) => isSamePass(one, other)) === at,
    );
  }

  /** Fix after fix falls in the same square, so each square's chords are looked up once. */
  private chordsAround({ x, y }: Point, radiusMeters: number): Chord[] {
    const within = (meters: number, at: Point): Chord[] =>
      this.chords.search({
        minX: at.x - meters,
        minY: at.y - meters,
        maxX: at.x + meters,
        maxY: at.y + meters,
      });
    const column = Math.round(x / SQUARE_METERS);
    const row = Math.round(y / SQUARE_METERS);
    if (radiusMeters > SQUARE_METERS || !(Math.abs(row) < MOST_ROWS / 2 && Math.abs(column) < MOST_ROWS / 2))
      return within(radiusMeters, { x, y });
    const key = column * MOST_ROWS + row;
    let chords = this.squares.get(key);
    if (!chords) {
      chords = within(1.5 * SQUARE_METERS, { x: column * SQUARE_METERS, y: row * SQUARE_METERS });
      if (this.squares.size >= MOST_SQUARES) this.squares.clear();
      this.squares.set(key, chords);
    }
    return chords;
  }

  private project({ x, y, z }: MeasuredPoint, chord: Chord): NearestPoint {
    const { segment, start, end, drawnBeforeMeters, lengthMeters: chordMeters } = chord;
    const dx = end.x - start.x;
    const dy = end.y - start.y;
    const alongMeters = chordMeters && ((x - start.x) * dx + (y - start.y) * dy) / chordMeters;
    const share = chordMeters && Math.max(0, Math.min(1, alongMeters / chordMeters));
    const drawnMeters = drawnBeforeMeters + share * chordMeters;
    const isPastEnd = alongMeters < 0 ? drawnBeforeMeters === 0 : chord.isLast;
    return {
      segment,
      offsetMeters: Math.min(segment.lengthMeters, drawnMeters * this.stretchOf(segment)),
      distanceMeters: Math.sqrt((x - start.x - share * dx) ** 2 + (y - start.y - share * dy) ** 2),
      overshootMeters: isPastEnd ? alongMeters - share * chordMeters : 0,
      heightMeters:
        z === undefined || start.z === undefined || end.z === undefined
          ? undefined
          : Math.abs(z - start.z - share * (end.z - start.z)),
    };
  }
}

function onLevel(found: NearestPoint[], levelMeters: number): NearestPoint[] {
  const leastMeters = found.reduce(
    (least, { heightMeters = Infinity }) => Math.min(least, heightMeters),
    Infinity,
  );
  if (leastMeters > DATUM_METERS) return found;
  return found.filter(({ heightMeters = 0 }) => heightMeters <= leastMeters + levelMeters);
}

/** A bend with no height lies on an even slope between the points on either side that have one. */
function withHeights(line: MeasuredPoint[]): MeasuredPoint[] {
  let sum = 0;
  const meters = line.map(
    ({ x, y }, at) => (sum += at && Math.hypot(x - line[at - 1].x, y - line[at - 1].y)),
  );
  const known = line.flatMap(({ z }, at) => (z === undefined ? [] : [{ z, meters: meters[at] }]));
  return line.map(({ x, y, z }, at) => {
    if (z !== undefined) return { x, y, z };
    const before = known.findLast((point) => point.meters <= meters[at]);
    const after = known.find((point) => point.meters > meters[at]);
    if (!before || !after) return { x, y };
    return {
      x,
      y,
      z: before.z + ((after.z - before.z) * (meters[at] - before.meters)) / (after.meters - before.meters),
    };
  });
}

function isPoint<Node extends Partial<Point>>(node: Node): node is Node & Point {
  return node.x !== undefined && node.y !== undefined;
}

function boxOf(a: Point, b: Point): Pick<Chord, 'minX' | 'minY' | 'maxX' | 'maxY'> {
  return {
    minX: Math.min(a.x, b.x),
    minY: Math.min(a.y, b.y),
    maxX: Math.max(a.x, b.x),
    maxY: Math.max(a.y, b.y),
  };
}
