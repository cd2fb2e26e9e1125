// Moves a marker smoothly from one reported place to the next. It never guesses ahead of the last report.
import { along, distance, type MapGeometry, type Pose } from '../../model/geometry/map-geometry';
import type { MapPlace } from '../../model/geometry/map-network';

const LONGEST_GLIDE_MS = 3000;

export class Glide {
  private path: Pose[];
  private startMs: number;
  private durationMs = 0;

  constructor(
    private place: MapPlace,
    pose: Pose,
    nowMs: number,
  ) {
    this.path = [pose];
    this.startMs = nowMs;
  }

  /** The glide takes about as long as the last report took to come, so that it ends as the next one arrives. */
  goTo(place: MapPlace, pose: Pose, geometry: MapGeometry, nowMs: number): void {
    const end = this.path.at(-1)!;
    if (distance(end, pose) === 0) return;
    const start = this.at(nowMs);
    const corner =
      place.from != null && place.from === this.place.to ? geometry.point(place.from) : undefined;
    const hasHeading = pose.heading.x !== 0 || pose.heading.y !== 0;
    this.path = [
      start,
      ...(corner ? [{ ...corner, heading: end.heading }] : []),
      hasHeading ? pose : { ...pose, heading: end.heading },
    ];
    this.durationMs = Math.min(LONGEST_GLIDE_MS, (nowMs - this.startMs) * 1.1);
    this.startMs = nowMs;
    this.place = place;
  }

  isMoving(nowMs: number): boolean {
    return nowMs < this.startMs + this.durationMs;
  }

  at(nowMs: number): Pose {
    if (!this.isMoving(nowMs)) return this.path.at(-1)!;
    const { pose, piece } = along(this.path, (nowMs - this.startMs) / this.durationMs);
    return { ...pose, heading: this.path[piece + 1].heading };
  }
}
