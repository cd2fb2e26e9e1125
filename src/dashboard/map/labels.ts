// Keeps labels from covering each other.
import type { Point } from './roads';

export interface Box extends Point {
  width: number;
  height: number;
}

const ruler = document.createElement('canvas').getContext('2d')!;
ruler.font = '600 11px "Inter Variable", sans-serif';
const widths = new Map<string, number>();

export function labelWidthPx(text: string): number {
  // Labels hold times that keep changing, and digits are all of one width.
  const shape = text.replace(/\d/g, '0');
  if (!widths.has(shape)) widths.set(shape, ruler.measureText(shape).width);
  return widths.get(shape)!;
}

/** First come, first served. Boxes are given by their centres. */
export class LabelSpace {
  private readonly taken: Box[] = [];

  reserve(box: Box): void {
    this.taken.push(box);
  }

  /** Takes the first of the boxes that is free, and returns its index, or −1. */
  claim(choices: Box[]): number {
    const index = choices.findIndex((box) => !this.taken.some((other) => overlap(box, other)));
    if (index >= 0) this.reserve(choices[index]);
    return index;
  }
}

function overlap(a: Box, b: Box): boolean {
  return Math.abs(a.x - b.x) * 2 < a.width + b.width && Math.abs(a.y - b.y) * 2 < a.height + b.height;
}
