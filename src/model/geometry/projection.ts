// From the drawing's units to pixels.
import type { MapGeometry, Pose } from './map-geometry';
import type { Point } from '../scenario';

/** Room for labels around the network. */
const MARGIN_PX = { x: 64, y: 56 };
const LEAST_MARGIN_PX = 30;
const MOST_STRETCH = 30;
/** However tall the screen, a stretched tunnel stays this many times longer than wide. */
const LEAST_ASPECT = 2.6;
/** Less than this is not worth giving up a true shape for. */
const LEAST_STRETCH = 2;
/** In a frame lower than this, a square network would be a speck in the middle, so it is drawn wider. */
const LOW_FRAME_PX = 380;
const MOST_WIDENING = 4;

export interface Viewport {
  width: number;
  height: number;
}

export interface Zoom extends Point {
  k: number;
}

/**
 * A long, thin network is stretched across its length, so that two bores don't merge into one line. Zooming in
 * lengthens it first, and widens it only once its shape is true again.
 */
export class Projection {
  /** Pixels for each unit of the drawing. */
  readonly scale: Point;
  private readonly origin: Point;

  /** `dropPx` is how far below the middle of the screen the middle of the drawing lies. */
  constructor(
    private readonly bounds: MapGeometry['bounds'],
    readonly size: Viewport,
    private readonly zoom: Zoom = { k: 1, x: 0, y: 0 },
    private readonly dropPx = 0,
  ) {
    const fit = (room: number, margin: number, [low, high]: [number, number]): number =>
      Math.max(room - 2 * margin, room / 2) / (high - low);
    const fitX = fit(size.width, MARGIN_PX.x, bounds.x);
    const fitY = fit(
      size.height,
      Math.min(MARGIN_PX.y, Math.max(LEAST_MARGIN_PX, size.height / 10)),
      bounds.y,
    );
    const whole = Number.isFinite(Math.min(fitX, fitY)) ? Math.min(fitX, fitY) : 1;
    const slimmest = (bounds.x[1] - bounds.x[0]) / (bounds.y[1] - bounds.y[0]) / LEAST_ASPECT || 1;
    const possible = Number.isFinite(fitY) ? Math.min(fitY / whole, MOST_STRETCH, slimmest) : 1;
    const stretch = possible >= LEAST_STRETCH ? possible : 1;
    const spare = size.height < LOW_FRAME_PX && Number.isFinite(fitX) ? fitX / whole : 1;
    const widening = spare >= LEAST_STRETCH ? Math.min(spare, MOST_WIDENING) : 1;
    this.scale = { x: whole * widening * zoom.k, y: whole * Math.max(zoom.k, stretch * Math.min(1, zoom.k)) };
    this.origin = {
      x: zoom.x + (size.width / 2) * zoom.k - ((bounds.x[0] + bounds.x[1]) / 2) * this.scale.x,
      y: size.height / 2 + dropPx + ((bounds.y[0] + bounds.y[1]) / 2) * this.scale.y,
    };
  }

  /** The drop that keeps the road under the pointer in its place, though the two axes zoom unevenly. */
  dropAfter(next: Zoom): number {
    const { zoom, size, dropPx } = this;
    if (next.k === 1 && next.x === 0 && next.y === 0) return 0;
    if (next.k === zoom.k) return dropPx + next.y - zoom.y;
    const pointerPx = (next.y * zoom.k - zoom.y * next.k) / (zoom.k - next.k) - size.height / 2;
    const growth = new Projection(this.bounds, size, next, 0).scale.y / this.scale.y;
    return pointerPx + (dropPx - pointerPx) * growth;
  }

  get stretch(): number {
    return this.scale.y / this.scale.x;
  }

  readonly toScreen = ({ x, y }: Point): Point => ({
    x: this.origin.x + x * this.scale.x,
    y: this.origin.y - y * this.scale.y,
  });

  fromScreen({ x, y }: Point): Point {
    return { x: (x - this.origin.x) / this.scale.x, y: (this.origin.y - y) / this.scale.y };
  }

  /** Clockwise from pointing right. */
  angleRadians({ heading }: Pose): number {
    return Math.atan2(-heading.y * this.scale.y, heading.x * this.scale.x);
  }

  shows({ x, y }: Point, beyondPx = 20): boolean {
    const { width, height } = this.size;
    return x > -beyondPx && y > -beyondPx && x < width + beyondPx && y < height + beyondPx;
  }

  /** SVG path data for some lines of the drawing. */
  path(lines: Point[][]): string {
    const pixel = (point: Point): string => {
      const { x, y } = this.toScreen(point);
      return `${x.toFixed(1)} ${y.toFixed(1)}`;
    };
    return lines.map((line) => (line.length > 1 ? `M${line.map(pixel).join('L')}` : '')).join('');
  }
}
