import { nearestStep } from '../model/driving';
import type { Network } from '../model/network';
import { compile, type Problem } from '../model/problem/problem';
import { holdsAt, type Restriction } from '../model/restriction';
import type { Demand, Scenario, SegmentEnds, Vehicle } from '../model/scenario';
import { currentJourney, isUnderWay, newVehicle, type FleetVehicle, type VehicleFacts } from './fleet';
import type { DispatchPolicy } from './inputs';
import { isCutShort, isFinished, isOver, isPermitted, NO_PROGRESS, type Journey, type Move } from './journey';
import type { Ground } from './order/ground';
import { Order } from './order/order';
import { Paths, type Waypoint } from './order/paths';
import type { Resource } from './order/resources';
import { Roadway } from './order/roadway';
import type { Slot } from './order/slot';
import type { RevisionCause } from './outputs';
import { ShiftPace } from './pace';
import { yardsOf } from './yards';

export interface Evacuation {
  sinceSeconds: number;
  reason?: string;
  zone?: SegmentEnds[];
  refuges: string[];
  rescueVehicleId?: string;
  /** Those that had to come out. */
  vehicleIds: string[];
}

/** What a controller has laid down for the whole shift. */
export interface Directions {
  readonly staysOpen: boolean;
  readonly allStopped: boolean;
  /** Ended ones too. */
  readonly restrictions: readonly Restriction[];
  readonly demands: readonly { demand: Demand; closed: boolean }[];
  /** Trips that were cancelled before they began, and have left the shift. */
  readonly droppedTripIds: readonly string[];
  readonly evacuation?: Evacuation;
}

/** What the input in hand has changed. */
/** Where no fix has ever been newer than this, fixes keep a time of their own. */
const PLAYED_BACK_SECONDS = 60;

export interface Unsaved {
  vehicles: Set<FleetVehicle>;
  plan: boolean;
}

/** Each fix changes these, and the fixes themselves are stored. So only their coming and going is worth a save. */
const FOLLOWS_FIXES = new Set<string>(['place', 'lastFixSeconds', 'still', 'aheadMeters']);

/**
 * The one owner of a running shift's state. All that is saved is read-only outside this class, and each method that
 * changes it notes what has to be saved. So no save can be forgotten.
 */
export class Shift implements Ground {
  readonly network: Network;
  readonly timeStepSeconds: number;
  readonly vehicles: ReadonlyMap<string, FleetVehicle> = new Map();
  /** Finished ones too. */
  readonly journeys: readonly Journey[] = [];
  readonly activities: readonly Journey[] = [];
  /** The moves that were seen, as they were learnt of. Those of trips that ended a while ago are dropped. */
  readonly history: readonly Move[] = [];
  readonly directions: Directions;
  readonly roadway!: Roadway;
  readonly order: Order;

  // These are not saved.
  readonly pace = new ShiftPace();
  timesAreStale = true;
  /** A milestone makes a revision even where no trip has changed. */
  news?: { cause: RevisionCause; reason: string; isMilestone?: boolean };
  /** Something has happened since the last search for a better order. */
  disturbed = false;
  /** The order no longer fits, and a new one is made before anything is permitted. */
  needsOrder = false;
  /** The least that any fix has been behind the clock. It stays large only where a past shift is played back. */
  lagSeconds = Infinity;
  /** How far `nowSeconds` is behind the wall clock. Above 0 only while a past shift is played back on its own time. */
  behindSeconds = 0;

  private unsaved: Unsaved = { vehicles: new Set(), plan: false };
  private undoings?: (() => void)[];
  private paths!: Paths;
  private readonly compiled: Problem;
  private readonly yards: ReadonlySet<string>;

  constructor(
    readonly scenario: Scenario,
    readonly policy: DispatchPolicy,
    public nowSeconds: number,
  ) {
    this.compiled = compile(scenario);
    this.network = this.compiled.network;
    this.timeStepSeconds = scenario.rules.timeStepSeconds;
    this.yards = yardsOf(scenario);
    const demands = scenario.demands.map((demand) => ({ demand, closed: false }));
    this.directions = { staysOpen: false, allStopped: false, restrictions: [], demands, droppedTripIds: [] };
    this.layRoadway();
    this.order = new Order(this, []);
  }

  /** With the shift's own fleet, and the restrictions in force. */
  get problem(): Problem {
    return this.roadway.problem;
  }

  /** What is planned goes by `nowSeconds`. What drivers are told, and when they are missed, goes by this. */
  get wallSeconds(): number {
    return this.nowSeconds + this.behindSeconds;
  }

  /** A shift's own time catches up with what is heard, and never falls back. */
  catchUp(wallSeconds: number, heardSeconds = -Infinity): void {
    const behindSeconds = Math.min(this.behindSeconds, wallSeconds - heardSeconds);
    this.behindSeconds = behindSeconds > PLAYED_BACK_SECONDS ? behindSeconds : 0;
    this.nowSeconds = Math.max(this.nowSeconds, wallSeconds - this.behindSeconds);
  }

  get isPlayedBack(): boolean {
    return this.behindSeconds > 0 || this.lagSeconds > PLAYED_BACK_SECONDS;
  }

  get planChanged(): boolean {
    return this.unsaved.plan;
  }

  updateVehicle(vehicle: FleetVehicle, changes: Partial<FleetVehicle>): void {
    this.change(vehicle, changes, (field, old) => {
      const isMoved = FOLLOWS_FIXES.has(field) && old !== undefined && vehicle[field] !== undefined;
      if (!isMoved) this.unsaved.vehicles.add(vehicle);
      if (field === 'spec') this.unsaved.plan = true;
    });
  }

  /** The progress of a trip is saved with its vehicle until the trip is finished. All else is in the plan. */
  updateJourney(journey: Journey, changes: Partial<Journey>): void {
    const isAnyFinished =
      isFinished(journey) ||
      isFinished({ seen: changes.seen ?? journey.seen, course: changes.course ?? journey.course });
    this.change(journey, changes, (field) => {
      const isOwn = field in NO_PROGRESS && !journey.activity && !isAnyFinished;
      if (isOwn) this.unsaved.vehicles.add(this.vehicleOf(journey));
      else this.unsaved.plan = true;
    });
  }

  direct(changes: Partial<Directions>): void {
    this.changePlan({ directions: { ...this.directions, ...changes } });
  }

  /** Lay the roadway anew afterwards. */
  addVehicle(spec: Vehicle, facts: Partial<VehicleFacts> = {}): FleetVehicle {
    const vehicle = Object.assign(newVehicle(spec), facts);
    this.changePlan({ vehicles: new Map(this.vehicles).set(spec.id, vehicle) });
    this.unsaved.vehicles.add(vehicle);
    return vehicle;
  }

  changePlan(
    changes: Partial<
      Pick<Shift, 'vehicles' | 'journeys' | 'activities' | 'history' | 'directions' | 'order'>
    >,
  ): void {
    this.change<Shift>(this, changes, () => (this.unsaved.plan = true));
  }

  /** For moves that have their slots in the saved order already. */
  extendHistory(moves: readonly Move[]): void {
    for (const { journey, event, end } of moves) (this.history as Move[]).push({ journey, event, end });
  }

  adopt(order: Order): void {
    this.changePlan({ order });
    this.timesAreStale = true;
    this.needsOrder = false;
  }

  /** Keeps what `work` changes only if it says so. It must not extend the history. */
  attempt(work: () => boolean): boolean {
    const before = { ...this.unsaved, vehicles: new Set(this.unsaved.vehicles) };
    const undoings: (() => void)[] = (this.undoings = []);
    const isKept = work();
    this.undoings = undefined;
    if (isKept) return true;
    for (const undo of undoings.reverse()) undo();
    this.unsaved = before;
    return false;
  }

  /** Ends the input in hand. */
  takeUnsaved(): Unsaved {
    const { unsaved } = this;
    this.unsaved = { vehicles: new Set(), plan: false };
    this.timesAreStale = false;
    this.news = undefined;
    return unsaved;
  }

  /** Call it when the fleet, how it is seen, the activities or the restrictions in force have changed, and then make a new order. */
  layRoadway(): void {
    const problem = this.compiled.with({
      vehicles: [...this.vehicles.values()].map(({ spec }) => spec),
      activities: this.activities.flatMap(({ activity }) => activity ?? []),
      restrictions: this.directions.restrictions.filter((one) => holdsAt(one, this.nowSeconds)),
    });
    const roadway = new Roadway(problem, this.yards, this.nowSeconds);
    Object.assign(this, { roadway, paths: new Paths(roadway) });
  }

  /** A clearance that has run out binds nobody, so what is dropped here need not be saved. */
  forgetOldHistory(): void {
    const { junctionClearanceSeconds, opposingClearanceSeconds, followingGapSeconds } = this.scenario.rules;
    const longestSeconds = Math.max(junctionClearanceSeconds, opposingClearanceSeconds, followingGapSeconds);
    const sinceSeconds = this.nowSeconds - longestSeconds - this.timeStepSeconds;
    const history = this.history.filter(
      ({ journey }) => !isFinished(journey) || journey.provenSeconds[journey.seen - 1] > sinceSeconds,
    );
    Object.assign(this, { history });
  }

  /** The first reason given for an input is the one that its revision carries. */
  tell(cause: RevisionCause, reason: string): void {
    this.news ??= { cause, reason };
  }

  vehicleOf({ trip }: Pick<Journey, 'trip'>): FleetVehicle {
    const vehicle = this.vehicles.get(trip.vehicle);
    if (!vehicle) throw new Error(`The shift has no vehicle "${trip.vehicle}".`);
    return vehicle;
  }

  /** Whether nothing sees a vehicle between readers. Where the rules don't say, its own fixes tell. */
  isSeenByReaders({ onlyRead }: FleetVehicle): boolean {
    const { positioning } = this.scenario.rules;
    return positioning === undefined ? onlyRead === true : positioning === 'readers';
  }

  pathOf(journey: Pick<Journey, 'course' | 'trip' | 'activity'>): Waypoint[] {
    if (journey.activity) return this.paths.ofActivity(journey.activity);
    const vehicle = this.vehicleOf(journey);
    return this.paths.ofTrip(journey.course, vehicle.spec, this.isSeenByReaders(vehicle));
  }

  awaitedBy({ trip: { after } }: Journey): Journey[] {
    if (!after?.length) return [];
    const isAwaited = (other: Journey): boolean =>
      after.includes(other.job) && !(other.cancelled && isCutShort(other)) && !isOver(other);
    return this.journeys.filter(isAwaited).concat(this.activities.filter(isAwaited));
  }

  heldAtRest(): Map<string, Resource[]> {
    const held = new Map<string, Resource[]>();
    for (const [id, vehicle] of this.vehicles) {
      const { restsAt, spec } = vehicle;
      if (restsAt && !isUnderWay(vehicle)) held.set(id, this.roadway.heldAtRest(restsAt, spec));
    }
    return held;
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

  /** An id for another run of a trip's work. */
  freeTripId(base: string): string {
    const taken = new Set([...this.journeys, ...this.activities].map(({ trip }) => trip.id));
    let id = base;
    for (let count = 2; taken.has(id); count++) id = `${base} (${count})`;
    return id;
  }

  /** `onChange` hears of each field that differs. */
  private change<Target extends object>(
    target: Target,
    changes: Partial<Target>,
    onChange: (field: keyof Target & string, old: unknown) => void,
  ): void {
    for (const field in changes) {
      const old = target[field];
      if (old === changes[field]) continue;
      target[field] = changes[field] as typeof old;
      this.undoings?.push(() => (target[field] = old));
      onChange(field, old);
    }
  }
}
