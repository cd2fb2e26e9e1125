// Where each node goes on a page.
import { otherEnd, type Network } from '../../model/network';
import type { Point } from '../../model/scenario';
import { extent, roundStep } from '../svg/axis';
import type { Size } from '../svg/canvas';

export interface MapLayout {
  height: number;
  nodePixel: (id: string) => Point;
  /** Absent in a schematic, which has no bends. */
  pointPixel?: (point: Point) => Point;
  scaleBar?: { meters: number; pixels: number };
  note?: string;
}

/** Bores 30 m apart would merge into one line on a map of 5 km, so a narrow site is widened to this share. */
const LEAST_HEIGHT_SHARE = 0.22;
const MOST_WIDENING = 30;

export function mapLayout(network: Network, room: Size): MapLayout {
  if (network.nodes.some(({ x }) => x === undefined)) {
    const places = schematic(network);
    const { height, pixelOf } = fit([...places.values()], room, (spanX, spanY) => [
      room.width / spanX,
      Math.min(50, room.height / spanY),
    ]);
    return {
      height,
      nodePixel: (id) => pixelOf(places.get(id)!),
      note: 'A schematic: the nodes have no coordinates.',
    };
  }
  const pointOf = (id: string): Point => network.node(id) as Point;
  const points = network.nodes
    .map(({ id }) => pointOf(id))
    .concat(network.segments.flatMap(({ bends = [] }) => bends));
  const angle = turnOfNarrowSite(points);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const turned = ({ x, y }: Point): Point => ({ x: x * cos + y * sin, y: y * cos - x * sin });
  let [scale, widening] = [1, 1];
  const { height, pixelOf } = fit(points.map(turned), room, (spanX, spanY) => {
    scale = Math.min(room.width / spanX, room.height / spanY);
    widening = Math.max(1, Math.min(MOST_WIDENING, Math.floor((LEAST_HEIGHT_SHARE * spanX) / spanY)));
    if (spanY <= 1) widening = 1;
    return [scale, scale * widening];
  });
  const meters = roundStep(60 / scale);
  const notes = [
    angle !== 0 &&
      `Turned ${Math.abs((angle * 180) / Math.PI).toFixed(0)}° ${angle > 0 ? 'clockwise' : 'anticlockwise'}.`,
    widening > 1 && `Distances up the page are drawn ${widening} times as long.`,
  ];
  return {
    height,
    nodePixel: (id) => pixelOf(turned(pointOf(id))),
    pointPixel: (point) => pixelOf(turned(point)),
    scaleBar: { meters, pixels: meters * scale },
    note: notes.filter(Boolean).join(' '),
  };
}

function fit(
  points: Point[],
  room: Size,
  scalesFor: (spanX: number, spanY: number) => number[],
): { height: number; pixelOf: (point: Point) => Point } {
  const [[left, right], [bottom, top]] = [extent(points.map(({ x }) => x)), extent(points.map(({ y }) => y))];
  const [scaleX, scaleY] = scalesFor(Math.max(1, right - left), Math.max(1, top - bottom));
  const width = (right - left) * scaleX;
  const pixelOf = ({ x, y }: Point): Point => ({
    x: (room.width - width) / 2 + (x - left) * scaleX,
    y: (top - y) * scaleY,
  });
  return { height: (top - bottom) * scaleY, pixelOf };
}

/** The angle of a long and narrow site's main axis, and 0 for any other site. */
function turnOfNarrowSite(points: Point[]): number {
  const mean = (valueOf: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + valueOf(point), 0) / points.length;
  const [midX, midY] = [mean(({ x }) => x), mean(({ y }) => y)];
  const [xx, yy] = [mean(({ x }) => (x - midX) ** 2), mean(({ y }) => (y - midY) ** 2)];
  const xy = mean(({ x, y }) => (x - midX) * (y - midY));
  const isNarrow = Math.hypot(xx - yy, 2 * xy) > 0.95 * (xx + yy);
  const angle = Math.atan2(2 * xy, xx - yy) / 2;
  return isNarrow && Math.abs(angle) > 0.01 ? angle : 0;
}

/** As a track diagram: steps from the portal across, and each branch in a row of its own. */
function schematic(network: Network): Map<string, Point> {
  const places = new Map<string, Point>();
  const roots = network.nodes.toSorted((a, b) => Number(b.kind === 'portal') - Number(a.kind === 'portal'));
  let rows = 0;
  for (const { id: root } of roots) {
    if (places.has(root)) continue;
    const branches = new Map<string, string[]>([[root, []]]);
    for (const [node, own] of branches) {
      for (const next of network.touching(node).map((segment) => otherEnd(segment, node))) {
        if (branches.has(next)) continue;
        branches.set(next, []);
        own.push(next);
      }
    }
    const open = [{ node: root, x: 0 }];
    for (let top = open.pop(); top; top = open.pop()) {
      places.set(top.node, { x: top.x, y: -rows });
      const own = branches.get(top.node)!;
      if (own.length === 0) rows++;
      for (const node of own.toReversed()) open.push({ node, x: top.x + 1 });
    }
  }
  return places;
}
