// Weighs one vehicle's fixes, each against the last that was believed and against its instruction.
import type { Fix, Report } from '../../dispatch/inputs';
import type { Instruction, VehicleState } from '../../dispatch/outputs';
import type { Place } from '../../model/place';
import type { Atlas } from '../atlas';
import { isTooCoarse } from '../fix';
import { Anchor } from './anchor';
import { isSamePlace, metersBetween, offsetOf, type Claim } from './claim';
import { Doubts } from './doubts';
import { Habits } from './habits';
import { HeldTaps } from './held-taps';
import { BEHIND_METERS, isPossible, isStale, MOST_SPEED_FACTOR, type ClaimedMove } from './possible';
import { SURE_SIGMAS } from './proof';
import { RouteProgress, type ProvenPlace } from './route-progress';
import { gateMeters, sampleOf } from './sampling';

/** A reader that has not seen a passing vehicle again for this long has seen its tail go by. */
const READER_QUIET_SECONDS = 4;
/** One that has no route has stood once it has kept its place for this long. */
const STANDING_SECONDS = 10;

/** The top speed of a vehicle that the fleet lacks. */
const VISITOR_KPH = 40;

interface Believed {
  place: Place;
  atSeconds: number;
  /** When that fix came. */
  heardSeconds: number;
  /** Since when it has been reported at this very place. */
  sinceSeconds: number;
  /** Where it was measured, if that was off its route. */
  anchor?: Anchor;
}

export class Witness {
  readonly taps = new HeldTaps();
  private readonly doubts = new Doubts();
  private readonly habits = new Habits();
  private readonly topMetersPerSecond: number;
  private believed?: Believed;
  private progress?: RouteProgress;
  /** At its last read it was driving past the reader, and not standing there. */
  private isPassing = false;
  /** Unknown at first, as the dispatcher may have been told before a restart. */
  private isInDoubt?: boolean;
  /** What is concluded if no other fix comes. */
  private afterSilence?: { seconds: number; conclude: () => Report[] };

  constructor(
    private readonly atlas: Atlas,
    private readonly vehicleId: string,
    private readonly dispatch: { instruction(): Instruction | undefined; state(): VehicleState | undefined },
  ) {
    const { speedKph = VISITOR_KPH, loadedSpeedKph = 0 } = atlas.vehicles.get(vehicleId) ?? {};
    this.topMetersPerSecond = Math.max(speedKph, loadedSpeedKph) / 3.6;
    const { place, lastFixSeconds: atSeconds } = dispatch.state() ?? {};
    // It may have been repeating that place for long.
    if (place && atSeconds !== undefined)
      this.believed = { place, atSeconds, heardSeconds: Infinity, sinceSeconds: -Infinity };
  }

  get dueSeconds(): number {
    return Math.min(this.taps.dueSeconds, this.afterSilence?.seconds ?? Infinity);
  }

  hear(claim: Claim): Report[] {
    if (claim.source === 'hand' && claim.place) {
      this.taps.clear();
      this.progress = this.afterSilence = undefined;
      return this.believe(claim, { place: claim.place, byHand: true });
    }
    if (claim.source !== 'tap') return this.weigh(claim);
    const start = this.dispatch.instruction()?.route[0];
    this.taps.add(claim, this.believed?.place ?? (start === undefined ? undefined : { node: start }));
    return [];
  }

  due(nowSeconds: number): Report[] {
    const reports = this.taps.release(nowSeconds).flatMap((claim) => this.weigh(claim));
    const { afterSilence } = this;
    if (!afterSilence || afterSilence.seconds > nowSeconds) return reports;
    this.afterSilence = undefined;
    return [...reports, ...afterSilence.conclude()];
  }

  private weigh(claim: Claim): Report[] {
    const { atSeconds, place, point, accuracyMeters } = claim;
    if (atSeconds < (this.believed?.atSeconds ?? -Infinity)) return [];
    if (isTooCoarse(claim)) {
      this.doubts.add({ atSeconds, heardSeconds: claim.heardSeconds }, true);
      return this.doubt(claim, `Its fixes may be ${Math.round(accuracyMeters ?? 0)} m out`);
    }
    this.afterSilence = undefined;
    this.followInstruction(atSeconds);
    const isExact = !point && (!accuracyMeters || claim.source !== undefined);
    if (!isExact) return this.weighMeasured(claim);
    return place ? this.weighExact(claim, place) : this.offNetwork(claim);
  }

  private followInstruction(atSeconds: number): void {
    const instruction = this.dispatch.instruction();
    if (!instruction) this.progress = undefined;
    else if (!this.progress?.follow(instruction, atSeconds))
      this.progress = new RouteProgress(this.atlas, instruction, this.dispatch.state()?.place);
  }

  private weighExact(claim: Claim, place: Place): Report[] {
    const { progress } = this;
    const move = this.moveTo(claim, place);
    const isOld = move && progress && isStale(progress, move);
    if (move && (isOld || !isPossible(this.atlas, move))) {
      this.doubts.add(claim, true);
      return this.doubt(claim, isOld ? 'Its fixes name a place that it has left behind' : undefined);
    }
    const meters = progress?.line.find(place, progress.meters - BEHIND_METERS);
    if (progress && meters !== undefined && claim.source === 'reader')
      return this.read(claim, progress, meters);
    if (meters !== undefined) progress?.moveTo(meters);
    return this.believe(claim, { place });
  }

  private read(claim: Claim, progress: RouteProgress, meters: number): Report[] {
    const { line, instruction } = progress;
    const { mayLeave, mayReach, stops, hold } = instruction;
    const index = line.indexAt(meters);
    // A reader may reach as far as the stop line.
    if (hold && index === mayReach + 1 && mayLeave === mayReach)
      return this.believe(claim, { place: line.onSegment(mayReach, Infinity) });
    const isRepeat = meters <= progress.meters && index > 0;
    progress.moveTo(meters);
    const lengthMeters = this.atlas.vehicles.get(this.vehicleId)?.lengthMeters ?? 0;
    const passes = index > 0 && index <= mayLeave && !stops.some((stop) => stop.index === index);
    if (passes && lengthMeters > 0 && (!isRepeat || this.isPassing)) {
      const place = line.onSegment(index, meters + lengthMeters);
      this.afterSilence = {
        seconds: claim.heardSeconds + READER_QUIET_SECONDS,
        conclude: () => [
          {
            vehicleId: this.vehicleId,
            atSeconds: claim.atSeconds + READER_QUIET_SECONDS,
            place,
            byReader: true,
          },
        ],
      };
    }
    this.isPassing = this.afterSilence !== undefined;
    return this.believe(claim, { place: { node: line.route[index] } });
  }

  private weighMeasured(claim: Claim): Report[] {
    const { habits, progress, believed } = this;
    const { atSeconds, point } = claim;
    habits.noteTime(atSeconds);
    const sigmaMeters = habits.sigmaMeters(claim.accuracyMeters);
    const gate = gateMeters(sigmaMeters);
    const reachMeters = MOST_SPEED_FACTOR * this.topMetersPerSecond * this.secondsToGetTo(claim, gate);
    const found = progress && sampleOf(this.atlas, progress, claim, { sigmaMeters, reachMeters });
    const concludeLater = (conclude: () => Report[]): void => {
      // Where there is no link, silence says nothing.
      if (!this.isNearHole())
        this.afterSilence = { seconds: claim.heardSeconds + habits.quietSeconds, conclude };
    };

    if (progress && found) {
      if (found.acrossMeters !== undefined) habits.noteScatter(found.acrossMeters);
      const before = progress.samples.at(-1);
      const likelyMeters = before
        ? before.meters + this.topMetersPerSecond * (atSeconds - before.atSeconds) + gate
        : Infinity;
      if (habits.agreeing > 1 && found.meters <= likelyMeters)
        concludeLater(() => this.believe(claim, progress.trustAlone(found)));
      return this.believe(claim, progress.add(found, habits.agreeing));
    }
    // With no route to go by, it is where it was for as long as its fixes are.
    const resting = point && believed && !believed.anchor && !progress && this.atlas.pointAt(believed.place);
    if (resting) believed.anchor = new Anchor(this.atlas, resting);
    if (point && believed?.anchor && metersBetween(point, believed.anchor.mean) <= gate) {
      const standing = atSeconds - believed.sinceSeconds >= STANDING_SECONDS;
      const place = believed.anchor.add(point, believed.place, sigmaMeters);
      return this.believe(claim, { place, aheadMeters: gate, standing }, believed.anchor);
    }

    const { last } = this.doubts;
    const stepMeters =
      last && MOST_SPEED_FACTOR * this.topMetersPerSecond * (atSeconds - last.atSeconds) + gate;
    const fitsLast = point && last?.point ? metersBetween(point, last.point) <= (stepMeters ?? 0) : !point;
    const move = claim.place && this.moveTo(claim, claim.place, gate);
    const conclude = (): Report[] => {
      if (!claim.place) return this.offNetwork(claim);
      if (move && !isPossible(this.atlas, move, gate)) return this.doubt(claim);
      // It may only be further along its route than was looked for.
      const meters = progress?.line.find(claim.place, progress.meters);
      if (progress && meters !== undefined && meters >= progress.meters && progress.isPermittedTo(meters))
        return this.believe(claim, progress.add({ atSeconds, meters, sigmaMeters, point }, habits.agreeing));
      this.progress = undefined;
      const stretch = { place: claim.place, aheadMeters: SURE_SIGMAS * sigmaMeters, standing: false };
      return this.believe(claim, stretch, point && new Anchor(this.atlas, point));
    };
    this.doubts.add(claim, fitsLast);
    if (this.doubts.agreeing >= habits.agreeing) return conclude();
    if (!habits.isKnown || this.doubts.agreeing > 1) concludeLater(conclude);
    return this.doubt(claim);
  }

  private moveTo(claim: Claim, to: Place, withinMeters = BEHIND_METERS): ClaimedMove | undefined {
    const { believed, topMetersPerSecond } = this;
    if (!believed) return undefined;
    let seconds = this.secondsToGetTo(claim, withinMeters);
    // Some devices repeat the last node or segment until they reach the next, so they may have set off long before.
    const { place: from, sinceSeconds } = believed;
    const near = 'node' in from ? from.node : from.to;
    const next = 'node' in to ? to.node : to.from;
    const isNext = near === next || ('node' in from && this.atlas.network.segmentBetween(near, next));
    if (isNext && offsetOf(from) === 0 && !claim.point && !this.doubts.last)
      seconds = claim.atSeconds - sinceSeconds;
    return { from, to, seconds, topMetersPerSecond };
  }

  /** A tracker that is stuck on a false place must not come to be believed by waiting, so each repeat restarts the time. */
  private secondsToGetTo(
    { atSeconds, heardSeconds, place, point, source }: Claim,
    withinMeters: number,
  ): number {
    const { last } = this.doubts;
    const isRepeat =
      source !== 'tap' &&
      (point && last?.point
        ? metersBetween(point, last.point) <= withinMeters
        : place && last?.place && isSamePlace(place, last.place, withinMeters));
    const since = last && isRepeat ? last : this.believed;
    // When a clock that was ahead is put right, more time has passed than it shows.
    return since ? Math.max(atSeconds - since.atSeconds, heardSeconds - since.heardSeconds) : Infinity;
  }

  private isNearHole(): boolean {
    if (!this.progress) return false;
    const { line, meters } = this.progress;
    const index = line.indexAt(meters);
    return Boolean(line.segments[index]?.noLink) || Boolean(line.segments.at(index + 1)?.noLink);
  }

  private believe(
    { atSeconds, heardSeconds, source }: Claim,
    stretch: ProvenPlace & Pick<Fix, 'byHand'>,
    anchor?: Anchor,
  ): Report[] {
    const { believed, vehicleId } = this;
    const { place } = stretch;
    const sinceSeconds = believed && isSamePlace(believed.place, place) ? believed.sinceSeconds : atSeconds;
    this.believed = { place, atSeconds, heardSeconds, sinceSeconds, anchor };
    this.doubts.clear();
    const fix: Fix = {
      vehicleId,
      atSeconds,
      place,
      aheadMeters: stretch.aheadMeters,
      standing: stretch.standing,
    };
    if (stretch.byHand) fix.byHand = true;
    if (source === 'reader') fix.byReader = true;
    if (source === 'tap') fix.byTap = true;
    return this.isInDoubt === false ? [fix] : [...this.endDoubt(atSeconds), fix];
  }

  private offNetwork({ atSeconds }: Claim): Report[] {
    return [...this.endDoubt(atSeconds), { vehicleId: this.vehicleId, atSeconds, place: 'offNetwork' }];
  }

  private endDoubt(atSeconds: number): Report[] {
    if (this.isInDoubt === false) return [];
    this.isInDoubt = false;
    return [{ vehicleId: this.vehicleId, atSeconds, trouble: 'doubt', active: false }];
  }

  private doubt(
    { atSeconds }: Claim,
    why = 'Its fixes put it where it cannot have driven in the time',
  ): Report[] {
    if (this.isInDoubt || !this.doubts.isRun) return [];
    this.isInDoubt = true;
    return [{ vehicleId: this.vehicleId, atSeconds, trouble: 'doubt', active: true, detail: `${why}.` }];
  }
}
