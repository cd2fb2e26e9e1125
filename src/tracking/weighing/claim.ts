import type { Place } from '../../model/place';
import { isSameSpot, type FixSource, type MeasuredPoint } from '../fix';

/** What one fix says, before it is weighed. Times are seconds from the shift's start. */
export interface Claim {
  atSeconds: number;
  /** When it came, by the dispatcher's clock. */
  heardSeconds: number;
  /** Absent off the network. */
  place?: Place;
  /** Given where the place was matched from it. */
  point?: MeasuredPoint;
  accuracyMeters?: number;
  source?: FixSource;
}

export function offsetOf(place: Place): number {
  return 'offsetMeters' in place ? place.offsetMeters : 0;
}

export function isSamePlace(a: Place, b: Place, withinMeters = 0): boolean {
  return isSameSpot(a, b) && Math.abs(offsetOf(a) - offsetOf(b)) <= withinMeters;
}

export function metersBetween(a: MeasuredPoint, b: MeasuredPoint): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}
