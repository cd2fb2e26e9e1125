import { groupBy } from '../../model/collections';
import type { Conflict } from '../../model/conflict';
import { MapGeometry } from '../../model/geometry/map-geometry';
import { MapNetwork, type MapLayout } from '../../model/geometry/map-network';
import {
  NODE_SYMBOLS,
  oneWayArrows,
  roadPath,
  scaleOf,
  sheetOf,
  TWO_LANES,
  type MapSheet,
} from '../../model/geometry/map-sheet';
import { Projection } from '../../model/geometry/projection';
import type { NodeKind } from '../../model/scenario';
import { markup, type Markup } from '../markup';
import { canvas, COLORS, FAINT_INK, INK, legend, textWidth } from '../svg/canvas';
import { conflictMark } from './time-distance';

const WIDTH = 1000;
const MOST_HEIGHT = 800;
const TITLE_PX = 30;
/** Room for names above and below the network. */
const MARGIN_PX = 50;

const NO_LINK_COLOR = '#e3dbf5';
const FILLS: Partial<Record<NodeKind, string>> = { portal: INK, site: COLORS[1] };

export function networkMap(title: string, layout: MapLayout, conflicts: Conflict[] = []): Markup {
  const geometry = new MapGeometry(new MapNetwork(layout));
  const { bounds } = geometry;
  const tallest = new Projection(bounds, { width: WIDTH, height: MOST_HEIGHT });
  const sheet = sheetOf(geometry, tallest, textWidth);
  // A flat network needs only a strip of the page.
  const height = (bounds.y[1] - bounds.y[0]) * tallest.scale.y + 2 * MARGIN_PX;
  const marks = [...groupBy(conflicts, ({ node }) => node)].flatMap(([node, own]) => {
    const point = geometry.point(node);
    return point ? conflictMark(tallest.toScreen(point), Math.min(24, 10 + 2 * Math.sqrt(own.length))) : [];
  });
  const noLink = roadPath(sheet, (segment) => segment.noLink === true);
  const bottom = TITLE_PX + height + 16;
  const kinds = (['portal', 'site', 'bay', 'parking'] as const).map((kind) => ({
    name: NODE_SYMBOLS[kind].name,
    symbol: symbol(kind, 'scale(0.65)'),
  }));
  const key = legend(
    [
      { name: 'Two lanes', symbol: twoLanes('M-10 0h20', 2.5) },
      { name: 'Single lane', symbol: line('M-12 0h24', INK, 1.5) },
      { name: 'One way', symbol: line('M-3-4l5 4l-5 4', INK, 1.3) },
      ...kinds,
      ...(noLink === '' ? [] : [{ name: 'No link', symbol: line('M-8 0h16', NO_LINK_COLOR, 12) }]),
      ...(marks.length > 0 ? [{ name: 'Conflicts', symbol: conflictMark({ x: 0, y: 0 }) }] : []),
    ],
    bottom + 12,
    WIDTH,
  );
  return canvas(title, { width: WIDTH, height: Math.ceil(bottom + key.height + 20) }, [
    markup`<g transform="translate(0 ${TITLE_PX - (MOST_HEIGHT - height) / 2})">\n`,
    line(noLink, NO_LINK_COLOR, sheet.lanePx * 4),
    twoLanes(
      roadPath(sheet, ({ lanes }) => lanes !== 1),
      sheet.lanePx * 0.7,
    ),
    line(
      roadPath(sheet, ({ lanes }) => lanes === 1),
      INK,
      sheet.lanePx * 0.4,
    ),
    line(oneWayArrows(sheet), INK, 1.3),
    sheet.symbols.map(({ node, at }) =>
      symbol(node.kind, markup`translate(${at.x} ${at.y}) scale(${sheet.symbolScale * 0.8})`),
    ),
    marks,
    sheet.names.map(
      ({ node, at }) =>
        markup`<text x="${at.x}" y="${at.y + 4}" text-anchor="middle" fill="${node.kind === 'plain' ? FAINT_INK : INK}" stroke="#fff" stroke-width="3" paint-order="stroke">${node.id}</text>\n`,
    ),
    markup`</g>\n`,
    footnote(sheet, bottom),
    key.body,
  ]);
}

function line(path: string, color: string, widthPx: number): Markup {
  return markup`<path d="${path}" fill="none" stroke="${color}" stroke-width="${widthPx}" stroke-linejoin="round" stroke-linecap="round"/>\n`;
}

function twoLanes(path: string, lanePx: number): Markup {
  return line(path, '#b8c2cc', lanePx * TWO_LANES);
}

function symbol(kind: NodeKind, transform: Markup | string): Markup {
  return markup`<path transform="${transform}" d="${NODE_SYMBOLS[kind].path}" fill="${FILLS[kind] ?? '#fff'}" stroke="${FILLS[kind] ?? (kind === 'plain' ? INK : COLORS[0])}" stroke-width="2"/>\n`;
}

function footnote(sheet: MapSheet, y: number): Markup {
  const { meters, px, note } = scaleOf(sheet);
  const { isSchematic, turnRadians } = sheet.geometry;
  const degrees = isSchematic ? 0 : Math.round((turnRadians * 180) / Math.PI + 360) % 360;
  const turn = degrees <= 180 ? `${degrees}° clockwise` : `${360 - degrees}° anticlockwise`;
  const notes = [degrees !== 0 && `turned ${turn}`, note].filter(Boolean).join(', ');
  const bar =
    meters !== undefined &&
    markup`<path d="M16 ${y - 8}v6h${px}v-6" fill="none" stroke="${FAINT_INK}"/><text x="${px + 24}" y="${y}">${meters} m</text>`;
  return markup`<g fill="${FAINT_INK}">${bar}<text x="${WIDTH - 16}" y="${y}" text-anchor="end">${notes}</text></g>\n`;
}
