const ruler = document.createElement('canvas').getContext('2d')!;
ruler.font = '600 11px "Inter Variable", sans-serif';
const widths = new Map<string, number>();

export function labelWidthPx(text: string): number {
  // Labels hold times that keep changing, and digits are all of one width.
  const shape = text.replace(/\d/g, '0');
  if (!widths.has(shape)) widths.set(shape, ruler.measureText(shape).width);
  return widths.get(shape)!;
}
