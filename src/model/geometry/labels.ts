// Keeps labels from covering each other, and from falling off the picture.
import RBush, { type BBox } from 'rbush';
import type { Point } from '../scenario';
import type { Viewport } from './projection';

/** A box, given by its centre. */
export type LabelBox = Point & Viewport;

/** How wide a text is in pixels. A screen can measure that; a file can only estimate it. */
export type TextRuler = (text: string) => number;

/** First come, first served. */
export class LabelSpace {
  private readonly taken = new RBush<BBox>();

  constructor(private readonly size: Viewport) {}

  reserve(box: LabelBox): void {
    this.taken.insert(cornersOf(box));
  }

  /** Takes the first of the boxes that is free. One that overhangs the left or right edge is moved inwards. */
  claim(choices: LabelBox[]): LabelBox | undefined {
    const free = choices
      .map((box) => ({ ...box, x: withinWidth(box.x, box.width, this.size) }))
      .filter(({ y, height }) => y >= height / 2 && y <= this.size.height - height / 2)
      .find((box) => !this.taken.collides(cornersOf(box)));
    if (free) this.reserve(free);
    return free;
  }
}

/** The nearest middle at which a label of this width is whole. */
export function withinWidth(x: number, widthPx: number, size: Viewport): number {
  return Math.max(widthPx / 2, Math.min(x, size.width - widthPx / 2));
}

function cornersOf({ x, y, width, height }: LabelBox): BBox {
  return { minX: x - width / 2, maxX: x + width / 2, minY: y - height / 2, maxY: y + height / 2 };
}
