// Which nodes get a symbol and a name, and where each name goes.
import type { Point } from '../scenario';
import { LabelSpace, type LabelBox, type TextRuler } from './labels';
import { distance, type MapGeometry } from './map-geometry';
import { namingRank, type MapNode } from './map-network';
import type { Projection } from './projection';

/** With more nodes than this in sight, plain ones are not marked, and only landmarks are named. */
const MOST_NAMED = 160;

/** In order of liking, for a name. */
export const SIDES = {
  below: { x: 0, y: 1 },
  above: { x: 0, y: -1 },
  belowRight: { x: 0.7, y: 0.7 },
  aboveRight: { x: 0.7, y: -0.7 },
  left: { x: -1, y: 0 },
  right: { x: 1, y: 0 },
};

export interface NodeMarks {
  symbols: { node: MapNode; at: Point }[];
  names: { node: MapNode; at: LabelBox }[];
}

export function isLandmark({ kind }: MapNode): boolean {
  return kind !== 'plain' && kind !== 'bay';
}

/** Whether no road leaves a node towards that side of the screen. */
export function isSideClear(
  geometry: MapGeometry,
  projection: Projection,
  node: string,
  side: Point,
): boolean {
  return [...geometry.network.around(node).keys()].every((next) => {
    const [at, towards] = geometry.line(node, next).map(projection.toScreen);
    return (towards.x - at.x) * side.x + (towards.y - at.y) * side.y <= 0.8 * distance(at, towards);
  });
}

export function markNodes(
  geometry: MapGeometry,
  projection: Projection,
  lanePx: number,
  widthPxOf: TextRuler,
): NodeMarks {
  const inSight = geometry.network.nodes
    .map((node) => ({ node, at: projection.toScreen(geometry.point(node.id)!) }))
    .filter(({ at }) => projection.shows(at));
  const isCrowded = inSight.length > MOST_NAMED;
  const symbols = inSight.filter(({ node }) => !isCrowded || node.kind !== 'plain');
  const space = new LabelSpace(projection.size);
  for (const { at } of symbols) space.reserve({ ...at, width: lanePx * 2, height: lanePx * 2 });

  const names = symbols
    .filter(({ node, at }) => projection.shows(at, 0) && (!isCrowded || isLandmark(node)))
    .sort((a, b) => namingRank(a.node) - namingRank(b.node))
    .flatMap(({ node, at }) => {
      const width = widthPxOf(node.id) + 10;
      const gap = lanePx * 2 + 11;
      // In a crowd, a name below one node could be taken for that of the next.
      const sides = isCrowded ? [SIDES.left, SIDES.right, SIDES.below] : Object.values(SIDES);
      const choices = sides
        .filter((side) => isSideClear(geometry, projection, node.id, side))
        .map(({ x, y }) => ({
          x: at.x + Math.sign(x) * (width / 2 + (y === 0 ? gap - 8 : 2)),
          y: at.y + Math.sign(y) * gap,
          width,
          height: 14,
        }));
      // Nor may it lie nearer to another node than to its own.
      const isPlainlyOwn = (box: LabelBox): boolean =>
        isCrowded || symbols.every((other) => gapPx(box, other.at) >= gapPx(box, at));
      const chosen = space.claim(choices.filter(isPlainlyOwn));
      return chosen ? [{ node, at: chosen }] : [];
    });
  return { symbols, names };
}

function gapPx(box: LabelBox, { x, y }: Point): number {
  return Math.hypot(Math.max(0, Math.abs(x - box.x) - box.width / 4), y - box.y);
}
