// Section 3.2.1: the social force-BPR cost of a segment at a time.
import { drivingSeconds } from '../../model/driving';
import type { Arc, Network } from '../../model/network';
import type { Segment } from '../../model/scenario';
import { termWeights } from './ahp';
import { desiredDirection, drivingForceNewtons } from './driving-force';
import type { PaperSettings } from './settings';
import type { PaperTraffic } from './traffic';

/** Weights such as (0, 1, 0, 0) make an empty road free, and the search for routes needs every step to cost something. */
const LEAST_COST = 1e-6;

export interface RoadUser {
  vehicle: string;
  speedKph: number;
}

export class SocialForceCost {
  private readonly factors: number[];

  constructor(
    private readonly network: Network,
    private readonly timeStepSeconds: number,
    private readonly settings: PaperSettings,
  ) {
    this.factors = termWeights(settings).map((weight, term) => weight / settings.termScales[term]);
  }

  onEmptyRoad(segment: Segment, speedKph: number): number {
    return Math.max(LEAST_COST, this.formula(segment, speedKph, 0, this.settings.sightMeters));
  }

  /** The driving force is subtracted, so some weights would make a crowded road cheaper than an empty one. It never is. */
  inTraffic(arc: Arc, { vehicle, speedKph }: RoadUser, atSeconds: number, traffic: PaperTraffic): number {
    const emptyCost = this.onEmptyRoad(arc.segment, speedKph);
    const vehicleCount = traffic.on(arc.segment, atSeconds, vehicle).length;
    if (vehicleCount === 0) return emptyCost;
    const { sightMeters } = this.settings;
    const directions = this.network.exits(arc.from).map((exit) => ({
      offsetDegrees: exit.to === arc.to ? 0 : 90,
      freeMeters: Math.min(sightMeters, traffic.freeMeters(exit, atSeconds, vehicle)),
    }));
    const { freeMeters } = desiredDirection(directions, sightMeters);
    return Math.max(emptyCost, this.formula(arc.segment, speedKph, vehicleCount, freeMeters));
  }

  /** w = α·BPR + β·F_repel + γ·(speed term) − φ·f */
  private formula(segment: Segment, speedKph: number, vehicleCount: number, freeMeters: number): number {
    const { settings } = this;
    const capacity = segment.capacity ?? segment.lanes * settings.laneCapacity;
    const slowdown = 1 + settings.bprAlpha * (vehicleCount / capacity) ** settings.bprBeta;
    const topMetersPerSecond = Math.min(speedKph, segment.speedLimitKph ?? Infinity) / 3.6;
    const meanMetersPerSecond = topMetersPerSecond / slowdown;

    const bprSeconds = drivingSeconds(segment, speedKph, this.timeStepSeconds) * slowdown;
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
