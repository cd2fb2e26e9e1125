// Section 3.2.1: the driver's desired direction and speed, and the force that follows from them.
import type { PaperSettings } from './settings';

/** A road as the driver sees it from a node. */
export interface Direction {
  /** α_des − α: 0 for the road that the driver wants, and 90 for any other. */
  offsetDegrees: number;
  /** f(α): how far it is to the first vehicle in the way, and at most the sight distance. */
  freeMeters: number;
}

/** d1 */
function collisionCompensation(freeMeters: number, sightMeters: number): number {
  return freeMeters < sightMeters ? sightMeters - freeMeters : 0;
}

/** d(α)² = d_max² + f² − 2·d_max·f·cos(α_des − α) + d1 */
export function squaredDistance({ offsetDegrees, freeMeters }: Direction, sightMeters: number): number {
  const cosine = Math.cos((offsetDegrees * Math.PI) / 180);
  return (
    sightMeters ** 2 +
    freeMeters ** 2 -
    2 * sightMeters * freeMeters * cosine +
    collisionCompensation(freeMeters, sightMeters)
  );
}

/** α* = argmin d(α) */
export function desiredDirection(directions: readonly Direction[], sightMeters: number): Direction {
  return directions.reduce((best, other) =>
    squaredDistance(other, sightMeters) < squaredDistance(best, sightMeters) ? other : best,
  );
}

/** f = m·(v_des − v)/τ, where v_des = min(v0, d_h/τ) and d_h is the free distance towards α*. */
export function drivingForceNewtons(
  { massKg, relaxationSeconds }: PaperSettings,
  idealMetersPerSecond: number,
  actualMetersPerSecond: number,
  freeMeters: number,
): number {
  const desiredMetersPerSecond = Math.min(idealMetersPerSecond, freeMeters / relaxationSeconds);
  return (massKg * (desiredMetersPerSecond - actualMetersPerSecond)) / relaxationSeconds;
}
