import { Network } from '../model/network';
import { holdsAt, type Restriction } from '../model/restriction';
import type { Scenario } from '../model/scenario';
import { currentJourney, type FleetVehicle } from './fleet';
import type { DispatchPolicy } from './inputs';
import { isFinished, isPermitted, type Journey, type Move } from './journey';
import { nearestStep, Order, type Ground } from './order/order';
import { Roadway, type Waypoint } from './order/roadway';
import type { Slot } from './order/slot';
import type { RevisionCause } from './outputs';

/** The state of a running shift, which the rest of this folder works on. */
export class Shift implements Ground {
  readonly network: Network;
  readonly timeStepSeconds: number;
  readonly vehicles = new Map<string, FleetVehicle>();
  /** Finished ones too. */
  journeys: Journey[] = [];
  /** The moves that were seen, as they were learnt of. Those of trips that ended a while ago are dropped. */
  history: Move[] = [];
  /** Ended ones too. */
  restrictions: Restriction[] = [];
  allStopped = false;
  roadway: Roadway;
  order: Order;

  /** What the input in hand has changed. */
  readonly unsavedVehicles = new Set<FleetVehicle>();
  planChanged = false;
  timesAreStale = true;
  news?: { cause: RevisionCause; reason: string };
  /** Something has happened since the last search for a better order. */
  disturbed = false;

  constructor(
    readonly scenario: Scenario,
    readonly policy: DispatchPolicy,
    public nowSeconds: number,
  ) {
    this.network = new Network(scenario);
    this.timeStepSeconds = scenario.rules.timeStepSeconds;
    this.roadway = new Roadway(this.network, scenario.rules, []);
    this.order = new Order(this, []);
  }

  vehicleOf({ trip }: Pick<Journey, 'trip'>): FleetVehicle {
    const vehicle = this.vehicles.get(trip.vehicle);
    if (!vehicle) throw new Error(`The shift has no vehicle "${trip.vehicle}".`);
    return vehicle;
  }

  pathOf(journey: Pick<Journey, 'course' | 'trip'>): Waypoint[] {
    return this.roadway.pathOf(journey, this.vehicleOf(journey).spec);
  }

  onStep(seconds: number): number {
    return nearestStep(seconds, this.timeStepSeconds);
  }

  /** The slot that a vehicle will be seen to make next. */
  nextSlot(vehicle: FleetVehicle): Slot | undefined {
    const journey = currentJourney(vehicle);
    return journey && this.order.slotsOf(journey)[journey.seen];
  }

  /** The slots that a driver may make and has not been seen to. */
  openPermits(journey: Journey): Slot[] {
    const slots = this.order.slotsOf(journey).slice(journey.seen, journey.permitted);
    return slots.filter((slot, at) => slot !== slots[at - 1]);
  }

  /** What no new order can change. Permitted moves wait for nothing that is unseen, so any order of them will do. */
  committedMoves(): Move[] {
    const permits = [...this.vehicles.values()].flatMap(({ journeys }) =>
      journeys.length > 0 ? this.openPermits(journeys[0]) : [],
    );
    return [...this.history, ...permits];
  }

  /** The order's moves that are not yet permitted. */
  openMoves(): Move[] {
    return this.order.slots.filter((slot) => !isPermitted(slot));
  }

  adopt(order: Order): void {
    this.order = order;
    this.planChanged = this.timesAreStale = true;
  }

  /** Call it when the restrictions in force have changed, and then make a new order. */
  layRoadway(): void {
    const inForce = this.restrictions.filter((restriction) => holdsAt(restriction, this.nowSeconds));
    this.roadway = new Roadway(this.network, this.scenario.rules, inForce);
  }

  forgetOldHistory(): void {
    const { junctionClearanceSeconds, opposingClearanceSeconds, followingGapSeconds } = this.scenario.rules;
    const longestSeconds = Math.max(junctionClearanceSeconds, opposingClearanceSeconds, followingGapSeconds);
    const sinceSeconds = this.nowSeconds - longestSeconds - this.timeStepSeconds;
    this.history = this.history.filter(
      ({ journey }) => !isFinished(journey) || journey.provenSeconds[journey.seen - 1] > sinceSeconds,
    );
  }

  /** The first reason given for an input is the one that its revision carries. */
  tell(cause: RevisionCause, reason: string): void {
    this.news ??= { cause, reason };
  }

  forgetChanges(): void {
    this.unsavedVehicles.clear();
    this.planChanged = this.timesAreStale = false;
    this.news = undefined;
  }

  /** A trip that was not in the schedule counts as planned to end when it is first expected to. */
  notePlannedEnds(): void {
    for (const journey of this.journeys) {
      if (this.order.completes(journey))
        journey.plannedEndSeconds ??= this.order.slotsOf(journey).at(-1)?.seconds;
    }
  }

  /** An id for another run of a trip's work. */
  freeTripId(base: string): string {
    const taken = new Set(this.journeys.map(({ trip }) => trip.id));
    let id = base;
    for (let count = 2; taken.has(id); count++) id = `${base} (${count})`;
    return id;
  }
}
