// New orders that time alone calls for. Breaks and fixed activities stay where they are in the day, however late the order
// has become, and work that was given up is tried again.
import { breaksOf, firstFreeSeconds } from '../../model/problem/calendar';
import { currentJourney, type FleetVehicle } from '../fleet';
import type { Journey } from '../journey';
import type { Slot } from '../order/slot';
import type { Obstacle } from '../permissions';
import type { Shift } from '../shift';
import { giveBackReserved, pullIn } from './out-of-turn';
import { isAnyGivenUp, rearrange } from './rearrange';

/** A move is looked at from this long before it is expected, which is before it can be permitted. */
const WATCH_SECONDS = 90;
/** Where a new order does not help, as those who delay an activity are what it waits for, it is not tried again sooner. */
const RETRY_SECONDS = 20;

const GIVEN_UP_SECONDS = 120;
const UNLOCK_SECONDS = 2;

export class OrderWatch {
  private triedSeconds = -Infinity;
  private unlockedSeconds = -Infinity;
  private lookedSeconds = -Infinity;

  constructor(private readonly shift: Shift) {}

  /** Call it with fresh times, and before anything is permitted. */
  keep(): void {
    const { shift } = this;
    if (shift.nowSeconds - this.lookedSeconds >= GIVEN_UP_SECONDS) {
      const wasLooking = this.lookedSeconds > -Infinity;
      this.lookedSeconds = shift.nowSeconds;
      if (wasLooking && isAnyGivenUp(shift)) {
        rearrange(shift, { quickly: true });
        if (!isAnyGivenUp(shift)) shift.tell('replan', 'A way was found for work that had none.');
      }
    }
    for (const vehicle of shift.vehicles.values())
      if (pullIn(shift, vehicle)) rearrange(shift, { quickly: true });
    const mayRetry = shift.nowSeconds - this.triedSeconds >= RETRY_SECONDS;
    const isDelayed = mayRetry && shift.activities.some((activity) => this.wouldBeDelayed(activity));
    if (isDelayed) this.triedSeconds = shift.nowSeconds;
    if (isDelayed) rearrange(shift, { quickly: true });
    // Each new order can move other trips into their breaks, but a trip is put off once for each break at most.
    while (this.putOffForBreaks()) rearrange(shift);
  }

  /** Call it with what permitting has just run into. Gives whether more can be permitted now. */
  unlock(obstacles: ReadonlyMap<FleetVehicle, Obstacle>): boolean {
    const { shift } = this;
    let isAnyReserved = false;
    for (const { reason } of obstacles.values()) isAnyReserved ||= reason === 'reserved';
    const isNews = shift.news !== undefined || shift.nowSeconds - this.unlockedSeconds >= UNLOCK_SECONDS;
    if (!isAnyReserved || !isNews) return false;
    this.unlockedSeconds = shift.nowSeconds;
    if (!giveBackReserved(shift, obstacles)) return false;
    shift.tell('replan', 'A vehicle goes first on the road that was kept for it.');
    return true;
  }

  private putOffForBreaks(): boolean {
    const { shift } = this;
    let isAnyPutOff = false;
    for (const vehicle of shift.vehicles.values()) {
      const journey = vehicle.spec.offDuty && currentJourney(vehicle);
      if (!journey || journey.permitted > 0 || journey.purpose !== 'work' || !shift.order.completes(journey))
        continue;
      const slots = shift.order.slotsOf(journey);
      if (!this.isNear(slots[0])) continue;
      const [startSeconds, endSeconds] = [slots[0].seconds, slots[slots.length - 1].seconds];
      const spanSeconds = endSeconds - startSeconds + shift.pace.slackSeconds(endSeconds - startSeconds);
      const freeSeconds = firstFreeSeconds(breaksOf(vehicle.spec), startSeconds, spanSeconds);
      if (freeSeconds <= startSeconds) continue;
      shift.updateJourney(journey, { offDutyUntilSeconds: freeSeconds });
      shift.tell(
        'delay',
        `Trip ${journey.trip.id} now starts after the break of vehicle ${vehicle.spec.id}.`,
      );
      isAnyPutOff = true;
    }
    return isAnyPutOff;
  }

  /** Whether a vehicle is about to be let into its zone that will not be out by its fixed start. */
  private wouldBeDelayed(journey: Journey): boolean {
    const { order, roadway, pace, nowSeconds } = this.shift;
    const fixedSeconds = journey.activity?.startSeconds;
    if (fixedSeconds === undefined || journey.seen > 0) return false;
    const start = order.slotsOf(journey).at(0);
    const traffic = roadway.zones.get(journey.trip.id)?.traffic;
    if (!start || !traffic) return false;
    return start.waits.some(({ slot: exit, resource }) => {
      if (resource.kind !== 'zone' || exit.event <= exit.journey.permitted) return false;
      const slots = order.slotsOf(exit.journey);
      if (!this.isNear(slots[exit.journey.permitted])) return false;
      const entry = slots
        .slice(exit.journey.permitted, exit.event)
        .find(({ claims }) => claims.takes.includes(traffic));
      if (!entry || !this.isNear(entry)) return false;
      const outSeconds = exit.seconds + pace.slackSeconds(exit.seconds - entry.seconds);
      return outSeconds > Math.max(fixedSeconds, nowSeconds);
    });
  }

  private isNear(slot: Slot): boolean {
    const { order, nowSeconds } = this.shift;
    return order.timeline.isBy(slot, nowSeconds + WATCH_SECONDS);
  }
}
