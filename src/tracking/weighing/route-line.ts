import type { Place } from '../../model/place';
import type { Segment } from '../../model/scenario';
import type { Atlas } from '../atlas';
import type { NearestPoint } from '../road-map';

/** A measured point as a place along a route. */
export interface RoutePoint {
  /** Of the node at which its segment begins. */
  index: number;
  meters: number;
  nearest: NearestPoint;
}

/** A route laid out straight. It passes most places twice, and which time is meant follows from where the vehicle was. */
export class RouteLine {
  /** By node: how far along it is. */
  readonly meters = [0];
  readonly segments: (Segment | undefined)[];

  constructor(
    private readonly atlas: Atlas,
    readonly route: readonly string[],
  ) {
    this.segments = route.slice(1).map((to, index) => atlas.network.segmentBetween(route[index], to));
    this.segments.forEach((segment, index) =>
      this.meters.push(this.meters[index] + (segment?.lengthMeters ?? 0)),
    );
  }

  /** The last node at or before a distance. */
  indexAt(meters: number): number {
    let low = 0;
    let high = this.meters.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.meters[middle] <= meters) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  onSegment(index: number, meters: number): Place {
    const lengthMeters = this.segments[index]?.lengthMeters ?? 0;
    const offsetMeters = Math.min(lengthMeters, meters - this.meters[index]);
    return { from: this.route[index], to: this.route[index + 1], offsetMeters };
  }

  /** The first time, from a distance on, that the route comes to a place. */
  find(place: Place, fromMeters: number): number | undefined {
    const { route, meters } = this;
    for (let index = this.indexAt(fromMeters); index < route.length; index++) {
      if ('node' in place) {
        if (route[index] === place.node && meters[index] >= fromMeters) return meters[index];
      } else if (route[index] === place.from && route[index + 1] === place.to) {
        return meters[index] + place.offsetMeters;
      }
    }
    return undefined;
  }

  /** Each time between two distances that the route passes these points, earliest first. */
  passes(
    points: readonly NearestPoint[],
    [fromMeters, toMeters]: number[],
    mostOvershootMeters: number,
  ): RoutePoint[] {
    const found: RoutePoint[] = [];
    const first = Math.max(0, this.indexAt(fromMeters) - 1);
    for (let index = first; index < this.segments.length && this.meters[index] <= toMeters; index++) {
      for (const nearest of points) {
        const { segment, offsetMeters, overshootMeters } = nearest;
        if (segment !== this.segments[index]) continue;
        // Noise about a road's end falls on both sides of it, and leaving out one side would bias the mean.
        const overshoot = Math.max(-mostOvershootMeters, Math.min(mostOvershootMeters, overshootMeters));
        const along = offsetMeters + overshoot * Math.min(1, this.atlas.map.stretchOf(segment));
        const meters =
          this.meters[index] + (segment.from === this.route[index] ? along : segment.lengthMeters - along);
        if (fromMeters <= meters && meters <= toMeters) found.push({ index, meters, nearest });
      }
    }
    return found.length < 2 ? found : found.sort((a, b) => a.index - b.index || a.meters - b.meters);
  }
}
