import type { Place } from '../../model/place';
import type { Atlas } from '../atlas';
import type { MeasuredPoint } from '../fix';
import { segmentOf } from '../ways';
import { gateMeters } from './sampling';

const FIXES_BETWEEN_LOOKS = 8;

/** Where a vehicle with no route to go by stands: the mean of its fixes, which is surer than the first was. */
export class Anchor {
  mean: MeasuredPoint;
  private count = 1;

  constructor(
    private readonly atlas: Atlas,
    first: MeasuredPoint,
  ) {
    this.mean = first;
  }

  /** Gives the place as it was, unless the mean shows that it is on another road. */
  add({ x, y, z }: MeasuredPoint, place: Place, sigmaMeters: number): Place {
    const count = ++this.count;
    const mix = (old: number, value: number): number => old + (value - old) / count;
    this.mean = {
      x: mix(this.mean.x, x),
      y: mix(this.mean.y, y),
      z: z === undefined ? z : mix(this.mean.z ?? z, z),
    };
    if (count % FIXES_BETWEEN_LOOKS !== 0 || 'node' in place) return place;
    const near = this.atlas.map.near(this.mean, gateMeters(sigmaMeters));
    const own = near.find(({ segment }) => segment === segmentOf(this.atlas.network, place));
    if (near.length === 0 || (own && own.distanceMeters <= near[0].distanceMeters + sigmaMeters))
      return place;
    const [{ segment, offsetMeters }] = near;
    return { from: segment.from, to: segment.to, offsetMeters };
  }
}
