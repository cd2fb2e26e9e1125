// Section 3.2.1: the social force-BPR cost of a segment at a time.
import type { Arc, Network } from '../../model/network';
import type { Profile } from '../../model/problem/profiles';
import { termWeights } from './ahp';
import type { PaperSettings } from './settings';
import type { PaperTraffic } from './traffic';

/** Weights such as (0, 1, 0, 0) make an empty road free, and the search for routes needs every step to cost something. */
const LEAST_COST = 1e-6;

export interface RoadUser {
  vehicle: string;
  profile: Profile;
}

export class SocialForceCost {
  private readonly factors: number[];

  constructor(
    private readonly network: Network,
    private readonly settings: PaperSettings,
  ) {
    this.factors = termWeights(settings).map((weight, term) => weight / settings.termScales[term]);
  }

  onEmptyRoad(arc: Arc, profile: Profile): number {
    return Math.max(LEAST_COST, this.formula(arc, profile, 0, this.settings.sightMeters));
  }

  /** The driving force is subtracted, so some weights would make a crowded road cheaper than an empty one. It never is. */
  inTraffic(arc: Arc, { vehicle, profile }: RoadUser, atSeconds: number, traffic: PaperTraffic): number {
    const emptyCost = this.onEmptyRoad(arc, profile);
    const vehicleCount = traffic.on(arc.segment, atSeconds, vehicle).length;
    if (vehicleCount === 0) return emptyCost;
    const { sightMeters } = this.settings;
    const directions = this.network.exits(arc.from).map((exit) => ({
      offsetDegrees: exit.to === arc.to ? 0 : 90,
      freeMeters: Math.min(sightMeters, traffic.freeMeters(exit, atSeconds, vehicle)),
    }));
    const { freeMeters } = desiredDirection(directions, sightMeters);
    return Math.max(emptyCost, this.formula(arc, profile, vehicleCount, freeMeters));
  }

  /** w = α·BPR + β·F_repel + γ·(speed term) − φ·f */
  private formula(arc: Arc, profile: Profile, vehicleCount: number, freeMeters: number): number {
    const { settings } = this;
    const { segment } = arc;
    const capacity = segment.capacity ?? segment.lanes * settings.laneCapacity;
    const slowdown = 1 + settings.bprAlpha * (vehicleCount / capacity) ** settings.bprBeta;
    const topMetersPerSecond = profile.speedKph(arc) / 3.6;
    const meanMetersPerSecond = topMetersPerSecond / slowdown;

    const bprSeconds = profile.seconds[arc.index] * slowdown;
    const repulsion = (settings.repulsion * vehicleCount) / segment.lengthMeters;
    const speed =
      settings.speedTerm === 'ratio'
        ? topMetersPerSecond / meanMetersPerSecond
        : topMetersPerSecond - meanMetersPerSecond;
    const drivingForce = drivingForceNewtons(settings, topMetersPerSecond, meanMetersPerSecond, freeMeters);

    const [alpha, beta, gamma, phi] = this.factors;
    return alpha * bprSeconds + beta * repulsion + gamma * speed - phi * drivingForce;
  }
}

// Section 3.2.1: the driver's desired direction and speed, and the force that follows from them.

/** A road as the driver sees it from a node. */
interface Direction {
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
