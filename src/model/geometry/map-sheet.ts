// All the shapes of one map, in pixels. The dashboard and the exported SVG only give them their colours.
import { median, tickStep } from 'd3-array';
import type { NodeKind, Point } from '../scenario';
import type { TextRuler } from './labels';
import { distance, type MapGeometry } from './map-geometry';
import type { MapSegment } from './map-network';
import { markNodes, type NodeMarks } from './node-marks';
import type { Projection } from './projection';

/** How much wider than a single lane a two-lane road is drawn. */
export const TWO_LANES = 2.8;

/** SVG path data, about (0, 0), for a lane 5 pixels wide. */
export const NODE_SYMBOLS: Record<NodeKind, { name: string; path: string }> = {
  portal: { name: 'Portal', path: 'M-10 10V-1a10 10 0 0 1 20 0V10Z' },
  bay: { name: 'Bay', path: 'M-5-7H5a5 5 0 0 1 5 5V2a5 5 0 0 1-5 5H-5a5 5 0 0 1-5-5V-2a5 5 0 0 1 5-5Z' },
  site: { name: 'Face', path: 'M0-11 11 0 0 11-11 0Z' },
  parking: { name: 'Parking', path: 'M-10-10H10V10H-10ZM-3 6V-5.5H1a3.2 3.2 0 0 1 0 6.4H-3' },
  plain: { name: 'Plain', path: 'M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0Z' },
};

export interface MapSheet extends NodeMarks {
  geometry: MapGeometry;
  projection: Projection;
  /** The width of a single lane. Everything on the map is sized by it, so that a dense network is drawn finer. */
  lanePx: number;
  symbolScale: number;
  /** Whether roads lie only a few markers apart. */
  isDense: boolean;
}

export function sheetOf(geometry: MapGeometry, projection: Projection, widthPxOf: TextRuler): MapSheet {
  const onScreen = (node: string): Point => projection.toScreen(geometry.point(node)!);
  const usualPx = median(geometry.network.segments, ({ from, to }) => distance(onScreen(from), onScreen(to)));
  const lanePx = Math.min(5, Math.max(1.5, (usualPx ?? Infinity) / 11));
  return {
    ...{ geometry, projection, lanePx },
    symbolScale: Math.max(0.55, lanePx / 5),
    isDense: lanePx < 4,
    ...markNodes(geometry, projection, lanePx, widthPxOf),
  };
}

type Drawn = Pick<MapSheet, 'geometry' | 'projection'>;

/** One path for all the segments that pass a test, which keeps a large network quick to draw. */
export function roadPath({ geometry, projection }: Drawn, isWanted: (each: MapSegment) => boolean): string {
  const segments = geometry.network.segments.filter(isWanted);
  return projection.path(segments.map(({ from, to }) => geometry.line(from, to)));
}

export function oneWayArrows({ geometry, projection, lanePx }: MapSheet): string {
  const arrows = geometry.network.segments.map(({ from, to, oneWay }) => {
    if (!oneWay) return '';
    const pose = geometry.middle(from, to)!;
    const { x, y } = projection.toScreen(pose);
    const corner = (turn: number, px: number): string => {
      const angle = projection.angleRadians(pose) + turn;
      return `${(x + Math.cos(angle) * px).toFixed(1)} ${(y + Math.sin(angle) * px).toFixed(1)}`;
    };
    return `M${corner(2.5, lanePx * 1.7)}L${corner(0, 0)}L${corner(-2.5, lanePx * 1.7)}`;
  });
  return arrows.join('');
}

/** A round length for a scale bar, and what the picture does to true shapes. A schematic has no length. */
export function scaleOf({ geometry, projection }: Drawn): { meters?: number; px: number; note: string } {
  if (geometry.isSchematic) return { px: 0, note: 'Schematic, not to scale' };
  const meters = tickStep(0, 70 / projection.scale.x, 1);
  const { stretch } = projection;
  const note =
    stretch > 1.05
      ? `width stretched ×${stretch.toFixed(1)}`
      : stretch < 0.95
        ? `height squeezed ×${(1 / stretch).toFixed(1)}`
        : '';
  return { meters, px: meters * projection.scale.x, note };
}
