// Which nodes get a symbol and a name, and where each name goes.
import { distance, type Geometry } from './geometry';
import { LabelSpace, labelWidthPx, type Box } from './labels';
import type { Projection } from './projection';
import type { Point, RoadNode } from './roads';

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
  symbols: { node: RoadNode; at: Point }[];
  names: { node: RoadNode; at: Box }[];
}

export function isLandmark({ kind }: RoadNode): boolean {
  return kind === 'PORTAL' || kind === 'SITE';
}

/** Where names compete for room, the lower number wins. */
export function namingRank({ kind }: RoadNode): number {
  return ['PORTAL', 'SITE', 'BAY', 'PLAIN'].indexOf(kind);
}

/** Whether no road leaves a node towards that side of the screen. */
export function isSideClear(geometry: Geometry, projection: Projection, node: string, side: Point): boolean {
  return [...geometry.roads.around(node).keys()].every((next) => {
    const [at, towards] = geometry.line(node, next).map(projection.toScreen);
    return (towards.x - at.x) * side.x + (towards.y - at.y) * side.y <= 0.8 * distance(at, towards);
  });
}

export function markNodes(geometry: Geometry, projection: Projection, lanePx: number): NodeMarks {
  const inSight = geometry.roads.nodes
    .map((node) => ({ node, at: projection.toScreen(geometry.point(node.id)!) }))
    .filter(({ at }) => projection.shows(at));
  const isCrowded = inSight.length > MOST_NAMED;
  const symbols = inSight.filter(({ node }) => !isCrowded || node.kind !== 'PLAIN');
  const space = new LabelSpace();
  for (const { at } of symbols) space.reserve({ ...at, width: lanePx * 2, height: lanePx * 2 });

  const names = symbols
    .filter(({ node }) => !isCrowded || isLandmark(node))
    .sort((a, b) => namingRank(a.node) - namingRank(b.node))
    .flatMap(({ node, at }) => {
      const width = labelWidthPx(node.id) + 10;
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
      const chosen = space.claim(choices);
      return chosen < 0 ? [] : [{ node, at: choices[chosen] }];
    });
  return { symbols, names };
}
