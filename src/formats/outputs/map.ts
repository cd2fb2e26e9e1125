import RBush, { type BBox } from 'rbush';
import { groupBy } from '../../model/collections';
import type { Conflict } from '../../model/conflict';
import type { Network } from '../../model/network';
import type { NetworkNode, NodeKind, Point, Segment } from '../../model/scenario';
import { planDistance } from '../drawing/drawing';
import { markup, type Content, type Markup } from '../markup';
import { canvas, COLORS, FAINT_INK, INK, legend, textWidth } from '../svg/canvas';
import { mapLayout, type MapLayout } from './map-layout';
import { conflictMark } from './time-distance';

const WIDTH = 1000;
const MARGIN = 70;
const ROOM = { width: WIDTH - 2 * MARGIN, height: 700 };
/** Beyond so many nodes, plain ones are neither marked nor named. */
const MOST_PLAIN_NODES = 150;

const SYMBOLS: Record<NodeKind, Markup> = {
  portal: markup`<path d="M-6-6h12v12h-12z" fill="${INK}"/>`,
  site: markup`<path d="M0-8l7 13h-14z" fill="${COLORS[1]}"/>`,
  bay: markup`<circle r="4" fill="#fff" stroke="${COLORS[0]}" stroke-width="2"/>`,
  plain: markup`<circle r="2" fill="${INK}"/>`,
};
const ARROW = markup`<path d="M-3-4l5 4l-5 4" fill="none" stroke="${INK}" stroke-width="1.3"/>`;

export function networkMap(title: string, network: Network, conflicts: Conflict[] = []): Markup {
  const layout = mapLayout(network, ROOM);
  const nodes = network.nodes.filter(
    ({ kind }) => kind !== 'plain' || network.nodes.length <= MOST_PLAIN_NODES,
  );
  const marks = [
    ...groupBy(
      conflicts.filter(({ node }) => network.hasNode(node)),
      ({ node }) => node,
    ),
  ].map(([node, own]) => conflictMark(layout.nodePixel(node), Math.min(24, 8 + 2 * Math.sqrt(own.length))));
  const bottom = MARGIN + layout.height + 48;
  const key = legend(
    [
      { name: 'Two lanes', symbol: road(markup`M-12 0h24`, 2) },
      { name: 'Single lane', symbol: road(markup`M-12 0h24`, 1) },
      { name: 'One way', symbol: ARROW },
      { name: 'Portal', symbol: SYMBOLS.portal },
      { name: 'Site', symbol: SYMBOLS.site },
      { name: 'Bay', symbol: SYMBOLS.bay },
      ...(marks.length > 0 ? [{ name: 'Conflicts', symbol: conflictMark({ x: 0, y: 0 }) }] : []),
    ],
    bottom + 12,
    WIDTH,
  );
  return canvas(title, { width: WIDTH, height: Math.ceil(bottom + key.height + 20) }, [
    markup`<g transform="translate(${MARGIN} ${MARGIN})">\n`,
    network.segments.toSorted((a, b) => b.lanes - a.lanes).map((segment) => drawSegment(segment, layout)),
    nodes.map(({ id, kind }) => placed(layout.nodePixel(id), SYMBOLS[kind])),
    marks,
    names(nodes, layout),
    markup`</g>\n`,
    footnote(layout, bottom),
    key.body,
  ]);
}

function road(path: Content, lanes: number): Markup {
  const [color, width] = lanes === 1 ? [INK, 1.4] : ['#b8c2cc', 5];
  return markup`<path d="${path}" fill="none" stroke="${color}" stroke-width="${width}" stroke-linejoin="round" stroke-linecap="round"/>\n`;
}

function placed({ x, y }: Point, symbol: Markup, degrees = 0): Markup {
  return markup`<g transform="translate(${x} ${y}) rotate(${degrees})">${symbol}</g>\n`;
}

function drawSegment(
  { from, to, bends = [], lanes, oneWay }: Segment,
  { nodePixel, pointPixel }: MapLayout,
): Markup {
  const pixels = [nodePixel(from), ...(pointPixel ? bends.map(pointPixel) : []), nodePixel(to)];
  const line = road(
    pixels.map(({ x, y }, at) => markup`${at === 0 ? 'M' : 'L'}${x} ${y}`),
    lanes,
  );
  if (!oneWay || planDistance(nodePixel(from), nodePixel(to)) < 12) return line;
  const [a, b] = pixels.slice(Math.floor(pixels.length / 2) - 1);
  const degrees = (Math.atan2(b.y - a.y, b.x - a.x) * 180) / Math.PI;
  return markup`${line}${placed({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 }, ARROW, degrees)}`;
}

const NAMING_ORDER: NodeKind[] = ['portal', 'site', 'bay', 'plain'];

/** Each name goes above, below or beside its node, or is left out where it would cover something. */
function names(nodes: NetworkNode[], { nodePixel }: MapLayout): Content {
  const box = ({ x, y }: Point, width: number): BBox => ({
    minX: x - width / 2,
    maxX: x + width / 2,
    minY: y - 6,
    maxY: y + 6,
  });
  const taken = new RBush<BBox>().load(nodes.map(({ id }) => box(nodePixel(id), 8)));
  return nodes
    .toSorted((a, b) => NAMING_ORDER.indexOf(a.kind) - NAMING_ORDER.indexOf(b.kind))
    .map(({ id, kind }) => {
      const width = textWidth(id) + 4;
      const pixel = nodePixel(id);
      const x = Math.max(width / 2 - MARGIN, Math.min(pixel.x, WIDTH - MARGIN - width / 2));
      const beside = { x: pixel.x + width / 2 + 8, y: pixel.y };
      const places = [
        { x, y: pixel.y - 16 },
        { x, y: pixel.y + 16 },
        ...(beside.x + width / 2 < WIDTH - MARGIN ? [beside] : []),
      ];
      const free = places.find((at) => !taken.collides(box(at, width)));
      if (!free) return false;
      taken.insert(box(free, width));
      return markup`<text x="${x}" y="${free.y + 4}" text-anchor="middle" fill="${kind === 'plain' ? FAINT_INK : INK}" stroke="#fff" stroke-width="3" paint-order="stroke">${id}</text>\n`;
    });
}

function footnote({ scaleBar, note }: MapLayout, y: number): Markup {
  const bar =
    scaleBar &&
    markup`<path d="M16 ${y - 8}v6h${scaleBar.pixels}v-6" fill="none" stroke="${FAINT_INK}"/><text x="${scaleBar.pixels + 24}" y="${y}">${scaleBar.meters} m</text>`;
  return markup`<g fill="${FAINT_INK}">${bar}<text x="${WIDTH - 16}" y="${y}" text-anchor="end">${note}</text></g>\n`;
}
