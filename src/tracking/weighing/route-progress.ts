// How far along its trip a vehicle is proven to be.
import type { Fix } from '../../dispatch/inputs';
import type { Instruction } from '../../dispatch/outputs';
import type { Place } from '../../model/place';
import type { Atlas } from '../atlas';
import { PassChoice } from './pass-choice';
import { MOST_SAMPLES, provenMeters, standingMeters, SURE_SIGMAS, type RouteSample } from './proof';
import { RouteLine } from './route-line';

/** A fix that is less sure than this shows no arrival by itself. */
const LONE_SIGMA_METERS = 5;
/** It is taken to keep to its permission until it is proven to be this far beyond. */
const BEYOND_METERS = 6;
/** One that waited at a stop line needs a moment to hear that it may go, and to move up. */
const MOVING_UP_SECONDS = 3;
const MOVING_UP_METERS = 25;
/** A lone fix this near to a node was aimed at it, as a beacon's is. */
const ON_NODE_METERS = 0.5;

/**
 * A vehicle that may stand at a node is there once it is proven to be this near, and until it is this far past. A poor
 * device could never prove 4 m, and its vehicle's trip would never end.
 */
export function arrivalMeters(sigmaMeters: number): number {
  return Math.max(4, 1.3 * sigmaMeters);
}

export type ProvenPlace = Pick<Fix, 'aheadMeters' | 'standing'> & { place: Place };

export class RouteProgress {
  line: RouteLine;
  meters: number;
  samples: RouteSample[] = [];
  /** The furthest that two fixes in a row have put it. */
  furthestMeters = 0;
  readonly choice = new PassChoice();
  /** The last node at which it was proven to stand. */
  private standIndex: number;
  private standsMeters?: number;
  private arrivesFromSeconds = -Infinity;

  /** `known` is where the dispatcher last saw it. */
  constructor(
    private readonly atlas: Atlas,
    public instruction: Instruction,
    known: Place | undefined,
  ) {
    this.line = new RouteLine(atlas, instruction.route);
    const index = Math.max(0, instruction.reachedIndex);
    const isUnderWay =
      known && 'from' in known && known.from === instruction.route[index] && instruction.reachedIndex >= 0;
    this.meters = this.line.meters[index] + (isUnderWay ? known.offsetMeters : 0);
    this.standIndex = isUnderWay ? -1 : index;
    // The end of a segment is its stop line, and not yet the node.
    if (isUnderWay)
      this.meters = Math.min(
        this.meters,
        Math.max(this.line.meters[index], this.line.meters[index + 1] - instruction.stopLineMeters - 1),
      );
  }

  /** Takes a newer instruction. False where it is for another trip, or another way than the vehicle has come. */
  follow(instruction: Instruction, atSeconds: number): boolean {
    const old = this.instruction;
    if (instruction === old) return true;
    if (instruction.tripId !== old.tripId || instruction.reachedIndex < old.reachedIndex) return false;
    if (instruction.route !== old.route) {
      const differs = old.route.findIndex((node, index) => node !== instruction.route[index]);
      const sharedMeters = differs < 0 ? Infinity : (this.line.meters[differs - 1] ?? -Infinity);
      if (this.meters > sharedMeters) return false;
      this.samples = this.samples.filter(({ meters }) => meters <= sharedMeters);
      this.line = new RouteLine(this.atlas, instruction.route);
    }
    const stopLineMeters = old.mayLeave >= old.mayReach ? this.line.meters[old.mayReach + 1] : Infinity;
    if (instruction.mayReach > old.mayReach && stopLineMeters - this.meters < MOVING_UP_METERS)
      this.arrivesFromSeconds = atSeconds + MOVING_UP_SECONDS;
    this.instruction = instruction;
    this.meters = Math.max(this.meters, this.line.meters[instruction.reachedIndex] ?? 0);
    return true;
  }

  isPermittedTo(meters: number): boolean {
    return meters <= this.line.meters[this.instruction.mayLeave + 1] + BEYOND_METERS;
  }

  /** For an exact fix. */
  moveTo(meters: number): void {
    this.meters = Math.max(this.meters, meters);
    const index = this.line.indexAt(this.meters);
    if (this.line.meters[index] === meters && index <= this.instruction.mayReach) this.standIndex = index;
  }

  add(sample: RouteSample, agreeing: number): ProvenPlace {
    const bothMeters = Math.min(
      sample.meters,
      agreeing === 1 ? Infinity : (this.samples.at(-1)?.meters ?? Infinity),
    );
    this.furthestMeters = Math.max(this.furthestMeters, bothMeters);
    if (this.samples.push(sample) > 2 * MOST_SAMPLES) this.samples = this.samples.slice(-MOST_SAMPLES);
    return agreeing === 1
      ? this.trustAlone(sample)
      : this.prove(provenMeters(this.samples, agreeing, this.meters), sample);
  }

  /** For a fix that no other will bear out. It is at a node where it most likely is. */
  trustAlone(sample: RouteSample): ProvenPlace {
    const { line, instruction } = this;
    const index = line.indexAt(sample.meters + arrivalMeters(sample.sigmaMeters));
    const isAimed =
      Math.abs(line.meters[index] - sample.meters) <= ON_NODE_METERS && index <= instruction.mayReach;
    if (sample.sigmaMeters <= LONE_SIGMA_METERS && (isAimed || this.standsAt(index))) this.arrive(index);
    return this.prove(
      Math.max(provenMeters(this.samples, 2), sample.meters - SURE_SIGMAS * sample.sigmaMeters),
      sample,
    );
  }

  private prove(leastMeters: number, last: RouteSample): ProvenPlace {
    const { line } = this;
    const { mayLeave, mayReach, stopLineMeters } = this.instruction;
    const endsAtStopLine = mayLeave >= mayReach;
    const limitMeters = line.meters[endsAtStopLine ? mayReach + 1 : mayReach];
    // One that stands for long is tested again and again, and would now and then pass by luck.
    const sureMeters = Math.max(this.meters, leastMeters - last.sigmaMeters / 2);
    const isBeyond = sureMeters > limitMeters + BEYOND_METERS;
    this.meters = Math.max(this.meters, isBeyond ? sureMeters : Math.min(limitMeters, sureMeters));

    const next = line.indexAt(
      Math.max(this.meters, Math.min(limitMeters, leastMeters)) + arrivalMeters(last.sigmaMeters),
    );
    if (this.standsAt(next) && last.atSeconds >= this.arrivesFromSeconds) this.arrive(next);

    const standsMeters = (this.standsMeters = standingMeters(this.samples, this.standsMeters));
    const mostMeters = last.meters + SURE_SIGMAS * last.sigmaMeters;
    const aheadMeters = Math.max(0, mostMeters - this.meters);
    const standing = standsMeters !== undefined;
    let index = line.indexAt(this.meters);
    const isAtNode = this.meters - line.meters[index] <= arrivalMeters(last.sigmaMeters);
    if (isAtNode && index === this.standIndex)
      return { place: { node: line.route[index] }, aheadMeters, standing };
    if (isBeyond && index === line.segments.length)
      return { place: { node: line.route[index] }, aheadMeters, standing };
    // Coordinates can't tell a node from the very end of the segment before it.
    if (this.meters === line.meters[index] && index > Math.max(0, this.instruction.reachedIndex)) index--;
    index = Math.min(index, line.segments.length - 1);
    const isAtStopLine =
      endsAtStopLine &&
      index === mayReach &&
      (standsMeters ?? -Infinity) >= limitMeters - stopLineMeters - 2 * last.sigmaMeters - 1;
    if (isAtStopLine) return { place: line.onSegment(index, Infinity), aheadMeters: 0, standing: true };
    return { place: line.onSegment(index, this.meters), aheadMeters, standing };
  }

  /** Whether its instruction has it come to rest at a node. */
  private standsAt(index: number): boolean {
    const { mayLeave, mayReach, stops } = this.instruction;
    return index <= mayReach && (index > mayLeave || stops.some((stop) => stop.index === index));
  }

  private arrive(index: number): void {
    this.standIndex = Math.max(this.standIndex, index);
    this.meters = Math.max(this.meters, this.line.meters[index]);
  }
}
