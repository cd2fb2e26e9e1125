import type { Point } from '../../model/scenario';
import { markup, type Content, type Markup } from '../markup';
import { canShow, fitAxis, type Axis, type FittedAxis } from './axis';
import { canvas, FAINT_INK, GRID, legend, lineStyle, textWidth, type LegendEntry } from './canvas';

export interface Series {
  /** Shown in the legend. */
  name: string;
  /** A `step` line keeps each y until the next x. */
  kind: 'scatter' | 'line' | 'step';
  /** A point that can't be shown, such as one that is not finite, leaves a gap. */
  points: Point[];
  /** Marks the points of a line too. */
  marked?: boolean;
  dashed?: boolean;
  color?: string;
}

export interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
  width?: number;
  /** Without the legend. */
  height?: number;
  /** Drawn behind the series, given the pixel at which a point lies. */
  backdrop?: (pixelOf: (point: Point) => Point) => Content;
  moreLegend?: LegendEntry[];
}

const MARKS = [
  'M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  'M-3.5-3.5h7v7h-7z',
  'M0-5l4.5 8h-9z',
  'M0-5l5 5l-5 5l-5-5z',
];

/** The text of an SVG file. */
export function chartSvg(chart: Chart): string {
  return chartMarkup(chart).text;
}

export function chartMarkup(chart: Chart): Markup {
  const { width = 760, height = 440 } = chart;
  const isShown = ({ x, y }: Point): boolean => canShow(chart.x, x) && canShow(chart.y, y);
  const shown = chart.series.flatMap(({ points }) => points.filter(isShown));
  const [x, y] = (['x', 'y'] as const).map((name) =>
    fitAxis(
      chart[name],
      shown.map((point) => point[name]),
    ),
  );
  const left = 48 + y.ticks.reduce((widest, { label }) => Math.max(widest, textWidth(label)), 0);
  const box = { left, right: width - 36, top: 48, bottom: height - 52 };
  const pixelOf = (point: Point): Point => ({
    x: box.left + x.share(point.x) * (box.right - box.left),
    y: box.bottom - y.share(point.y) * (box.bottom - box.top),
  });
  const pixelsOf = ({ points }: Series): (Point | undefined)[] =>
    points.map((point) => (isShown(point) ? pixelOf(point) : undefined));
  const entries = chart.series.map((series, index) => ({ name: series.name, symbol: symbol(series, index) }));
  const key = legend(entries.concat(chart.moreLegend ?? []), height, width);
  return canvas(chart.title, { width, height: height + key.height + 8 }, [
    chart.backdrop?.(pixelOf),
    axes(chart, x, y, box),
    chart.series.map((series, index) => drawSeries(series, index, pixelsOf(series))),
    key.body,
  ]);
}

type Box = Record<'left' | 'right' | 'top' | 'bottom', number>;

function axes(chart: Chart, x: FittedAxis, y: FittedAxis, { left, right, top, bottom }: Box): Markup {
  const columns = x.ticks.map(({ value, label }) => {
    const at = left + x.share(value) * (right - left);
    return markup`<path d="M${at} ${top}V${bottom}" stroke="${GRID}"/><text x="${at}" y="${bottom + 18}" text-anchor="middle">${label}</text>\n`;
  });
  const rows = y.ticks.map(({ value, label }) => {
    const at = bottom - y.share(value) * (bottom - top);
    return markup`<path d="M${left} ${at}H${right}" stroke="${GRID}"/><text x="${left - 8}" y="${at + 4}" text-anchor="end">${label}</text>\n`;
  });
  return markup`<g fill="${FAINT_INK}">${columns}${rows}</g>
<path d="M${left} ${top}V${bottom}H${right}" fill="none" stroke="${FAINT_INK}"/>
<text x="${(left + right) / 2}" y="${bottom + 40}" text-anchor="middle">${chart.x.label}</text>
<text transform="translate(24 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">${chart.y.label}</text>\n`;
}

function symbol(series: Series, index: number): Markup {
  const line = drawSeries({ ...series, marked: false }, index, [
    { x: -12, y: 0 },
    { x: 12, y: 0 },
  ]);
  return markup`${series.kind !== 'scatter' && line}${drawSeries(series, index, [{ x: 0, y: 0 }])}`;
}

function drawSeries(series: Series, index: number, pixels: (Point | undefined)[]): Markup {
  const style = lineStyle(index);
  const color = series.color ?? style.color;
  const moves = pixels.map((pixel, at) => {
    if (!pixel) return false;
    if (!pixels[at - 1]) return markup`M${pixel.x} ${pixel.y}`;
    return series.kind === 'step' ? markup`H${pixel.x}V${pixel.y}` : markup`L${pixel.x} ${pixel.y}`;
  });
  const line = markup`<path d="${moves}" fill="none" stroke="${color}" stroke-width="1.8" stroke-linejoin="round" stroke-dasharray="${series.dashed ? '5 4' : style.dash}"/>`;
  const marks = (series.kind === 'scatter' || series.marked ? pixels : []).map(
    (pixel) =>
      pixel &&
      markup`<path transform="translate(${pixel.x} ${pixel.y})" d="${MARKS[index % MARKS.length]}"/>`,
  );
  return markup`<g fill="${color}">${series.kind !== 'scatter' && line}${marks}</g>\n`;
}
