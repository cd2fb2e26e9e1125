// An ideal driver: a point that stops dead, and hears at once. It knows its own orders and the vehicle ahead, and nothing else.
import type { VehicleState } from '../dispatch/outputs';
import type { Place } from '../model/place';
import type { Vehicle } from '../model/scenario';
import type { Movement, Visit } from '../model/schedule';
import { driveOf, movementFor, stopAt, type Orders, type Tunnel } from './orders';

const QUEUE_SPACING_METERS = 10;

/** `stopped` is by an event. One that is `waiting` has done its drive or dwell, and may not go on. */
export type Doing = 'betweenTrips' | 'stopped' | 'driving' | 'dwelling' | 'waiting';

interface Drive {
  from: string;
  to: string;
  lengthMeters: number;
  queue: Driver[];
}

export class Driver {
  /** The trips that it has begun, as far as it has driven them. */
  readonly driven: Movement[] = [];
  orders?: Orders;
  /** Absent between trips. */
  private visits?: Visit[];
  /** Absent at a node. */
  private drive?: Drive;
  /** The drive or the dwell in hand. */
  /** Its next move, as last worked out; NaN once its orders or its place have changed. */
  private dueSeconds = NaN;
  private work = { sinceSeconds: 0, seconds: 0, doneSeconds: -Infinity };

  constructor(
    readonly vehicle: Vehicle,
    private readonly tunnel: Tunnel<Driver>,
  ) {}

  instruct(orders: Orders | undefined, nowSeconds: number): void {
    this.dueSeconds = NaN;
    // A trip can end where the vehicle stands, when the rest of it is called off.
    if (orders?.tripId !== this.orders?.tripId && !this.drive) this.visits = undefined;
    const isDone = !this.visits && orders?.tripId === this.driven.at(-1)?.id;
    const isCalledAway =
      orders &&
      this.orders &&
      !this.drive &&
      stopAt(this.orders, this.nextIndex()) &&
      !stopAt(orders, this.nextIndex());
    if (isCalledAway) this.begin(nowSeconds, 0);
    this.orders = isDone ? undefined : orders;
  }

  /** Puts it where the dispatcher last saw it. It must have its orders, and those ahead of it must be in their places. */
  resume({ place, routeIndex }: VehicleState, nowSeconds: number): void {
    if (!this.orders || !place || routeIndex === undefined) return;
    this.dueSeconds = NaN;
    const { route, mayLeave } = this.orders;
    this.visits = route
      .slice(0, routeIndex + 1)
      .map((node) => ({ node, arrive: nowSeconds, depart: nowSeconds }));
    this.driven.push(movementFor(this.orders, this.visits));
    if ('node' in place || mayLeave < routeIndex) this.stand(this.orders, routeIndex, nowSeconds);
    else this.setOff(this.orders, routeIndex, nowSeconds, place.offsetMeters);
  }

  /** When it will next arrive or depart, as things stand; Infinity while it waits for a permission or a leader. */
  nextMoveSeconds(nowSeconds: number): number {
    if (this.drive && this.drive.queue[0] !== this) return Infinity;
    if (!(this.dueSeconds >= nowSeconds)) this.dueSeconds = this.findNextMove(nowSeconds);
    return this.dueSeconds;
  }

  private findNextMove(nowSeconds: number): number {
    const { orders, drive, tunnel } = this;
    if (!orders) return Infinity;
    const index = this.nextIndex();
    if (index > (drive ? orders.mayReach : orders.mayLeave)) return Infinity;
    const planned = orders.timetable?.[index];
    let seconds = Math.max(
      nowSeconds,
      this.work.doneSeconds,
      (drive ? undefined : stopAt(orders, index)?.notBeforeSeconds) ?? -Infinity,
      (drive ? planned?.arrive : planned?.depart) ?? -Infinity,
    );
    const stopsHere =
      stopAt(orders, index) || index === orders.route.length - 1 || planned?.depart !== planned?.arrive;
    for (;;) {
      seconds = tunnel.mishaps.afterWorking(this.vehicle.id, seconds, 0);
      if (!planned || (drive && stopsHere)) return seconds;
      const openSeconds = tunnel.mishaps.whenOpen(orders.route[index], orders.route[index + 1], seconds);
      if (openSeconds === seconds) return seconds;
      seconds = openSeconds;
    }
  }

  /** Makes the move that is due. */
  move(nowSeconds: number): void {
    const { orders, drive } = this;
    if (!orders) return;
    this.dueSeconds = NaN;
    const index = this.nextIndex();
    if (!this.visits) {
      this.visits = [{ node: orders.route[0], arrive: nowSeconds, depart: nowSeconds }];
      this.driven.push(movementFor(orders, this.visits));
    }
    if (!drive) {
      this.visits[index].depart = nowSeconds;
      return this.setOff(orders, index, nowSeconds);
    }
    drive.queue.shift();
    this.drive = undefined;
    this.visits.push({ node: drive.to, arrive: nowSeconds, depart: nowSeconds });
    this.stand(orders, index, nowSeconds);
    if (index === orders.route.length - 1) this.visits = this.orders = undefined;
  }

  /** Between trips it is at the node where its next trip starts, or its last one ended. */
  place(nowSeconds: number): Place | undefined {
    const { drive, visits, orders } = this;
    if (drive) return { from: drive.from, to: drive.to, offsetMeters: this.offsetMeters(drive, nowSeconds) };
    const node = visits?.at(-1)?.node ?? orders?.route[0] ?? this.driven.at(-1)?.visits.at(-1)?.node;
    return node === undefined ? undefined : { node };
  }

  /** In the second that begins then. */
  doing(nowSeconds: number): Doing {
    if (this.tunnel.mishaps.isStopped(this.vehicle.id, nowSeconds)) return 'stopped';
    if (!this.visits) return 'betweenTrips';
    if (nowSeconds >= this.work.doneSeconds) return 'waiting';
    return this.drive ? 'driving' : 'dwelling';
  }

  /** The node that it stands at, or drives to. */
  private nextIndex(): number {
    return this.visits ? this.visits.length - (this.drive ? 0 : 1) : 0;
  }

  private offsetMeters(drive: Drive, nowSeconds: number): number {
    const worked = this.tunnel.mishaps.workedSeconds(this.vehicle.id, this.work.sinceSeconds, nowSeconds);
    const ownMeters = drive.lengthMeters * Math.min(1, worked / this.work.seconds);
    const leader: Driver | undefined = drive.queue[drive.queue.indexOf(this) - 1];
    if (!leader) return ownMeters;
    return Math.max(0, Math.min(ownMeters, leader.offsetMeters(drive, nowSeconds) - QUEUE_SPACING_METERS));
  }

  private stand(orders: Orders, index: number, nowSeconds: number): void {
    const stop = stopAt(orders, index);
    this.begin(nowSeconds, stop ? this.tunnel.mishaps.stopSeconds(this.vehicle, orders.tripId, stop) : 0);
  }

  private setOff(orders: Orders, index: number, nowSeconds: number, drivenMeters = 0): void {
    const { arc, seconds } = driveOf(this.tunnel, this.vehicle, orders, index);
    const { from, to, segment } = arc;
    this.begin(nowSeconds - (seconds * drivenMeters) / segment.lengthMeters, seconds);
    this.drive = { from, to, lengthMeters: segment.lengthMeters, queue: this.tunnel.queues[arc.index] };
    this.drive.queue.push(this);
  }

  private begin(sinceSeconds: number, seconds: number): void {
    const doneSeconds = this.tunnel.mishaps.afterWorking(this.vehicle.id, sinceSeconds, seconds);
    this.work = { sinceSeconds, seconds, doneSeconds };
  }
}
