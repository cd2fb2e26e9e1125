// A vehicle as it truly is: it has a length, needs room to brake, and obeys the last instruction that it heard.
import type { Arc } from '../../model/network';
import type { Place } from '../../model/place';
import { DEFAULT_STOP_LINE_METERS } from '../../model/fields/rules';
import type { Vehicle } from '../../model/scenario';
import type { Movement, Visit } from '../../model/schedule';
import { driveOf, movementFor, stopAt, type Orders, type Tunnel } from '../orders';

const GAP_METERS = 2;
const BACKING_METERS = 20;

export class Truck {
  readonly driven: Movement[] = [];
  readonly lengthMeters: number;
  orders?: Orders;
  /** The node that it stands at, or last passed, and its index in the route: −1 where the route does not lead there. */
  node?: string;
  index = 0;
  /** Absent at a node. */
  arc?: Arc;
  offsetMeters = 0;
  /** The arcs that it came by since it last stood off the road, the latest first. Its tail may be on them. */
  trail: Arc[] = [];
  /** The nodes that it reached in the last second. */
  reached: string[] = [];
  isMoving = false;
  metersPerSecond = 0;
  private visits?: Visit[];
  private dwellLeftSeconds = 0;
  /** Up to here it can't stop. */
  private rollsToMeters = 0;
  /** Orders that it can follow only once it has reached the node ahead. */
  private deferred?: Orders;

  constructor(
    readonly vehicle: Vehicle,
    private readonly tunnel: Tunnel<Truck>,
    private readonly appearsSeconds: number,
  ) {
    this.lengthMeters = vehicle.lengthMeters ?? 0;
  }

  get place(): Place | undefined {
    const { arc, node, offsetMeters } = this;
    return arc ? { from: arc.from, to: arc.to, offsetMeters } : node === undefined ? undefined : { node };
  }

  get leftMeters(): number {
    return (this.arc?.segment.lengthMeters ?? 0) - this.offsetMeters;
  }

  get mayReachNext(): boolean {
    return this.orders !== undefined && this.index >= 0 && this.index < this.orders.mayReach;
  }

  /** Whether its orders have it come to rest at the node ahead. */
  get standsNext(): boolean {
    const { orders, index } = this;
    return (
      orders !== undefined &&
      this.mayReachNext &&
      (index + 1 > orders.mayLeave || stopAt(orders, index + 1) !== undefined)
    );
  }

  /** It has to wait, and is at the stop line or in the queue there. */
  get isAtStopLine(): boolean {
    if (!this.arc || this.mayReachNext) return false;
    let frontMeters = this.stopLineMeters(this.arc);
    for (const truck of this.tunnel.queues[this.arc.index]) {
      if (truck.offsetMeters < frontMeters) return false;
      if (truck === this) break;
      frontMeters = Math.min(frontMeters, truck.offsetMeters - truck.lengthMeters - GAP_METERS);
    }
    return true;
  }

  /** Those ahead of it must be in their places. */
  putAt(place: Place): void {
    if ('node' in place) return void (this.node = place.node);
    this.node = place.from;
    this.offsetMeters = place.offsetMeters;
    this.arc = this.tunnel.problem.network.arcBetween(place.from, place.to);
    if (!this.arc) return;
    const queue = this.tunnel.queues[this.arc.index];
    queue.push(this);
    queue.sort((a, b) => b.offsetMeters - a.offsetMeters);
  }

  hear(orders: Orders, nowSeconds: number): void {
    const { arc, orders: old } = this;
    // Dispatch takes a trip to be over a few metres before its end, and its last permission may never have been heard.
    if (
      arc &&
      old &&
      orders.tripId !== old.tripId &&
      this.index === old.route.length - 2 &&
      orders.route[0] !== arc.from
    ) {
      this.orders = { ...old, mayReach: this.index + 1 };
      return void (this.deferred = orders);
    }
    if (arc && this.mayReachNext) {
      const brakingMeters = this.isMoving ? (this.vehicle.brakingMeters ?? 0) : 0;
      this.rollsToMeters = this.offsetMeters + brakingMeters;
      if (brakingMeters > this.leftMeters) return void (this.deferred = orders);
    }
    this.follow(orders, nowSeconds);
  }

  /** Drives for the second that ends at `nowSeconds`. */
  drive(nowSeconds: number): void {
    this.isMoving = false;
    if (this.reached.length > 0) this.reached = [];
    if (this.tunnel.mishaps.isStopped(this.vehicle.id, nowSeconds - 1)) return;
    if (this.dwellLeftSeconds > 0) return void this.dwellLeftSeconds--;
    if (!this.arc && !this.setOff(nowSeconds - 1)) return;
    for (let seconds = 1; this.arc && seconds > 0;) {
      const meters = Math.min(
        seconds * this.metersPerSecond,
        this.limitMeters(this.arc, nowSeconds) - this.offsetMeters,
      );
      if (meters > 0)
        [this.offsetMeters, seconds, this.isMoving] = [
          this.offsetMeters + meters,
          seconds - meters / this.metersPerSecond,
          true,
        ];
      if (this.leftMeters > 1e-9 || !this.mayArrive(this.arc, nowSeconds)) return;
      this.arrive(this.arc, nowSeconds);
      if (!this.arc && this.dwellLeftSeconds === 0) this.setOff(nowSeconds);
      if (!this.arc && this.tunnel.problem.network.node(this.node!).kind !== 'plain') this.trail = [];
    }
  }

  /** Whether it has something to do that no instruction holds it back from. */
  isBusy(nowSeconds: number): boolean {
    const { orders, index } = this;
    if (!orders) return false;
    const waitsForClock =
      (orders.timetable?.at(index + 1)?.arrive ?? 0) >= nowSeconds ||
      (stopAt(orders, index)?.notBeforeSeconds ?? 0) >= nowSeconds;
    const meetsClosure =
      orders.timetable &&
      this.tunnel.mishaps.roadEvents.some(({ untilSeconds }) => untilSeconds >= nowSeconds - 1);
    return (
      this.isMoving ||
      this.dwellLeftSeconds > 0 ||
      waitsForClock ||
      meetsClosure ||
      this.tunnel.mishaps.isStopped(this.vehicle.id, nowSeconds - 1)
    );
  }

  private follow(orders: Orders, nowSeconds: number): void {
    this.deferred = undefined;
    if (!this.visits && orders.tripId === this.driven.at(-1)?.id) return;
    const old = this.orders;
    const isNewTrip = orders.tripId !== old?.tripId;
    // One that starts from another portal gets there above ground.
    const isInYard =
      !this.arc && (this.node === undefined || this.tunnel.problem.network.node(this.node).kind === 'portal');
    if (isNewTrip) this.visits = undefined;
    if (!this.visits && (isInYard || orders.timetable)) this.node = orders.route[0];
    if (old && stopAt(old, this.index) && (isNewTrip || !stopAt(orders, this.index)))
      this.dwellLeftSeconds = 0;
    this.orders = orders;
    const wasOnRoute =
      !isNewTrip &&
      this.index >= 0 &&
      (this.index >= (orders.reachedIndex ?? 0) || this.findIndex(orders) < 0);
    if (wasOnRoute && this.arc && this.index > orders.mayLeave) this.backUp(this.arc, orders);
    if (
      wasOnRoute &&
      this.fits(this.index) &&
      old.route.every((node, at) => at > this.index || node === orders.route[at])
    )
      return;
    this.index = this.findIndex(orders);
    if (this.index < 0 && this.arc && old) this.backUp(this.arc, orders);
    if (this.index < 0 && this.arc && isNewTrip && !old) this.turnRound(this.arc, orders);
    if (this.index < 0 || !this.arc) return;
    this.visits ??= this.begin(orders, nowSeconds);
    this.chooseSpeed(orders);
  }

  private fits(index: number): boolean {
    const route = this.orders?.route ?? [];
    return route[index] === this.node && (!this.arc || route[index + 1] === this.arc.to);
  }

  private findIndex({ route, reachedIndex = 0 }: Orders): number {
    return route.findIndex((_, index) => index >= reachedIndex && this.fits(index));
  }

  /** One that has only just pulled out of a bay or a site, and is then sent another way, backs in again. */
  private backUp(arc: Arc, orders: Orders): void {
    const queue = this.tunnel.queues[arc.index];
    const isOffRoad = this.tunnel.problem.network.node(arc.from).kind !== 'plain';
    const isExpectedThere =
      orders.route[Math.max(0, orders.reachedIndex ?? 0)] === arc.from && this.trail.length === 0;
    if (!isOffRoad || !isExpectedThere || this.offsetMeters > BACKING_METERS || queue.at(-1) !== this) return;
    queue.pop();
    [this.arc, this.offsetMeters, this.rollsToMeters] = [undefined, 0, 0];
    this.index = this.findIndex(orders);
  }

  /** Nobody knows which way a vehicle faces that has not moved, so it may be sent out either way. */
  private turnRound(arc: Arc, orders: Orders): void {
    const queue = this.tunnel.queues[arc.index];
    queue.splice(queue.indexOf(this), 1);
    this.putAt({ from: arc.to, to: arc.from, offsetMeters: this.leftMeters });
    this.index = this.findIndex(orders);
  }

  private begin(orders: Orders, nowSeconds: number): Visit[] {
    // One that has stood on a segment all along is not passing the node behind it now.
    const seconds = this.arc && this.driven.length === 0 ? this.appearsSeconds : nowSeconds;
    const visits = [{ node: orders.route[this.index], arrive: seconds, depart: seconds }];
    this.driven.push(movementFor(orders, visits));
    return visits;
  }

  private chooseSpeed(orders: Orders): Arc {
    const { arc, seconds } = driveOf(this.tunnel, this.vehicle, orders, this.index);
    const savedShare = this.tunnel.mishaps.savedShare(orders.tripId, arc.from, arc.to);
    this.metersPerSecond = arc.segment.lengthMeters / (seconds * (1 - savedShare));
    return arc;
  }

  private setOff(nowSeconds: number): boolean {
    const { orders, index, tunnel } = this;
    if (!orders || index < 0 || index > orders.mayLeave) return false;
    const [from, to] = [orders.route[index], orders.route[index + 1]];
    const dueSeconds = Math.max(
      stopAt(orders, index)?.notBeforeSeconds ?? 0,
      orders.timetable?.[index].depart ?? 0,
    );
    if (
      nowSeconds < dueSeconds ||
      (orders.timetable && tunnel.mishaps.whenOpen(from, to, nowSeconds) > nowSeconds)
    )
      return false;
    if (this.roomBeyond(index) < 0) return false;
    this.visits ??= this.begin(orders, nowSeconds);
    this.visits[this.visits.length - 1].depart = nowSeconds;
    this.arc = this.chooseSpeed(orders);
    this.offsetMeters = 0;
    tunnel.queues[this.arc.index].push(this);
    return true;
  }

  private arrive(arc: Arc, nowSeconds: number): void {
    const orders = this.orders!;
    this.tunnel.queues[arc.index].shift();
    this.rollsToMeters -= arc.segment.lengthMeters;
    [this.arc, this.node, this.offsetMeters] = [undefined, arc.to, 0];
    this.trail = [arc, ...this.trail.slice(0, 8)];
    this.reached.push(arc.to);
    this.visits?.push({ node: arc.to, arrive: nowSeconds, depart: nowSeconds });
    const stop = stopAt(orders, ++this.index);
    if (stop) this.dwellLeftSeconds = this.tunnel.mishaps.stopSeconds(this.vehicle, orders.tripId, stop);
    // It turns round off the road.
    if (orders.route[this.index + 1] === arc.from) this.trail = [];
    if (this.index === orders.route.length - 1) this.visits = this.orders = undefined;
    const { deferred } = this;
    if (!deferred) return;
    if (this.orders && !stop && this.rollsToMeters > 0) this.setOff(nowSeconds);
    this.follow(deferred, nowSeconds);
  }

  private mayArrive(arc: Arc, nowSeconds: number): boolean {
    const isDue = nowSeconds >= (this.orders?.timetable?.[this.index + 1].arrive ?? 0);
    return isDue && this.mayReachNext && this.tunnel.queues[arc.index][0] === this;
  }

  /** How far along its arc it may go, by its orders and by what it sees ahead. */
  private limitMeters(arc: Arc, nowSeconds: number): number {
    const { orders, index } = this;
    const { lengthMeters } = arc.segment;
    const queue = this.tunnel.queues[arc.index];
    const leader: Truck | undefined = queue[queue.indexOf(this) - 1];
    const sightMeters = leader ? leader.offsetMeters - leader.lengthMeters - GAP_METERS : lengthMeters;
    if (orders && this.mayReachNext && nowSeconds >= (orders.timetable?.[index + 1].arrive ?? 0) - 2) {
      return Math.min(
        sightMeters,
        lengthMeters + (this.standsNext ? 0 : Math.min(0, this.roomBeyond(index + 1))),
      );
    }
    // One that finds itself where it may not be stops as soon as it can.
    const isAllowed = orders && index >= 0 && index <= orders.mayLeave;
    return Math.min(sightMeters, Math.max(this.rollsToMeters, isAllowed ? this.stopLineMeters(arc) : 0));
  }

  /** How far past a node of its route it can go before it reaches the tail of the vehicle ahead. */
  private roomBeyond(index: number): number {
    const { route } = this.orders!;
    const arc = this.tunnel.problem.network.arcBetween(route[index], route[index + 1]);
    const last = arc && this.tunnel.queues[arc.index].at(-1);
    return last && last !== this && last.lengthMeters > 0
      ? last.offsetMeters - last.lengthMeters - GAP_METERS
      : Infinity;
  }

  /** It draws further up where those on the segment would not fit behind the line. */
  private stopLineMeters({ index, segment: { lengthMeters } }: Arc): number {
    const backMeters = this.orders?.stopLineMeters ?? DEFAULT_STOP_LINE_METERS;
    const queueMeters = this.tunnel.queues[index].reduce(
      (sum, one) => sum + one.lengthMeters + GAP_METERS,
      -GAP_METERS,
    );
    return Math.min(lengthMeters, Math.max(lengthMeters - backMeters, lengthMeters / 2, queueMeters));
  }
}
