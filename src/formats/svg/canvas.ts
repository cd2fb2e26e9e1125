// What all pictures share: the frame, the colours and the legend.
import { markup, type Content, type Markup } from '../markup';

export const INK = '#1f2933';
export const FAINT_INK = '#616e7c';
export const GRID = '#e4e7eb';
export const ALERT = '#c81e1e';

/** Okabe and Ito's colours, which people with colour blindness can tell apart, less the yellow. */
export const COLORS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const DASHES = ['none', '7 3', '2 3', '9 3 2 3'];

const FONT_PIXELS = 12;
export const LEGEND_ROW_PIXELS = 20;

export interface Size {
  width: number;
  height: number;
}

export interface LegendEntry {
  name: string;
  /** Drawn about (0, 0), at most 24 pixels wide. */
  symbol: Markup;
}

export function canvas(title: string, { width, height }: Size, content: Content): Markup {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="${title}" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="system-ui, sans-serif" font-size="${FONT_PIXELS}" fill="${INK}">
<rect width="${width}" height="${height}" fill="#fff"/>
<text x="16" y="26" font-size="16" font-weight="600">${title}</text>
${content}
</svg>
`;
}

/** The look of the nth line. Dashes set lines apart once the colours run out. */
export function lineStyle(index: number): { color: string; dash: string } {
  return {
    color: COLORS[index % COLORS.length],
    dash: DASHES[Math.floor(index / COLORS.length) % DASHES.length],
  };
}

/** An estimate, as the reader's font is unknown. Chinese and Japanese characters are square. */
export function textWidth(text: string): number {
  return [...text].reduce((sum, sign) => sum + (sign >= '\u2e80' ? 1 : 0.6) * FONT_PIXELS, 0);
}

/** Entries in rows, from `top` down. */
export function legend(entries: LegendEntry[], top: number, width: number): { body: Markup; height: number } {
  let [x, row] = [16, 0];
  const items = entries.map(({ name, symbol }) => {
    const itemWidth = textWidth(name) + 44;
    if (x > 16 && x + itemWidth > width) [x, row] = [16, row + 1];
    const y = top + (row + 0.5) * LEGEND_ROW_PIXELS;
    const item = markup`<g transform="translate(${x + 12} ${y})">${symbol}<text x="18" y="4">${name}</text></g>\n`;
    x += itemWidth;
    return item;
  });
  return { body: markup`${items}`, height: entries.length > 0 ? (row + 1) * LEGEND_ROW_PIXELS : 0 };
}
