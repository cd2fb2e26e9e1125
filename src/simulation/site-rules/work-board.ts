// The shift boss's board: which work is left, which may begin, and which load a free truck takes.
import { groupBy } from '../../model/collections';
import { breaksOf, firstFreeSeconds } from '../../model/problem/calendar';
import type { Problem } from '../../model/problem/problem';
import { legSeconds, taskSeconds, type Task } from '../../model/problem/tasks';
import type { Demand, Trip, Vehicle } from '../../model/scenario';
import { meetsDemand, tripForDemand } from '../../model/trips';
import type { Foreman } from '../foreman';
import { atNode, Outing, waitUntil, type Holdup } from './outing';
import { tailsOf } from './tails';

/** Of the drive to a stop: the delay that a driver allows for. */
const SHARE_IN_HAND = 0.25;

interface Haul {
  demand: Demand;
  carried: number;
  /** Its trips that were begun. */
  outings: Outing[];
}

export class WorkBoard {
  private readonly listedLeft: Map<string, Trip[]>;
  private readonly hauls: Map<string, Haul>;
  private readonly begun = new Map<string, Outing>();
  private readonly listedIds: Set<string>;
  private readonly activitySeconds: Map<string, number>;
  /** The least time from the end of each job to the end of all that comes after it. */
  private readonly tails: Map<string, number>;
  /** Where each vehicle's last trip for a demand ended. */
  private readonly haulEnds = new Map<Vehicle, string>();
  /** By node: the trips that have a stop there. */
  private readonly bound = new Map<string, Outing[]>();
  /** How many times as long as on empty roads each vehicle's last trip took. */
  private readonly paces = new Map<Vehicle, number>();

  constructor(
    private readonly problem: Problem,
    private readonly foreman: Foreman,
  ) {
    this.listedLeft = groupBy(problem.trips, ({ vehicle }) => vehicle);
    this.listedIds = new Set(problem.trips.map(({ id }) => id));
    this.hauls = new Map(problem.demands.map((demand) => [demand.id, { demand, carried: 0, outings: [] }]));
    this.activitySeconds = new Map(
      problem.activities.map(({ id, durationSeconds }) => [id, durationSeconds]),
    );
    this.tails = tailsOf(problem);
  }

  /** The trips that a vehicle might make next, the most pressing first. They have no route yet. */
  offersFor(vehicle: Vehicle): Outing[] {
    const listed = this.listedLeft.get(vehicle.id)?.at(0);
    if (listed) return [new Outing(this.problem.taskOf(listed))];
    return [...this.hauls.values()]
      .flatMap((haul) => {
        const { demand, carried } = haul;
        if (meetsDemand(demand, carried)) return [];
        const trip = tripForDemand(
          this.problem,
          demand,
          vehicle,
          this.nextId(haul),
          this.haulEnds.get(vehicle),
        );
        const task = trip && this.problem.taskOf(trip);
        return task && taskSeconds(task) < Infinity
          ? [{ task, demand, urgency: this.urgencyOf(haul, task) }]
          : [];
      })
      .sort((a, b) => b.urgency - a.urgency)
      .map(({ task, demand }) => new Outing(task, demand.id));
  }

  /** How much work hangs on a vehicle's listed trips, in seconds. */
  workLeft({ id }: Vehicle): number {
    const trips = this.listedLeft.get(id) ?? [];
    return trips.length > 0 ? taskSeconds(this.problem.taskOf(trips[0])) + this.tails.get(trips[0].id)! : 0;
  }

  isLastListed(trip: Trip): boolean {
    return this.listedLeft.get(trip.vehicle)?.at(-1) === trip;
  }

  /** Why a trip should not set out now, if there is a reason. Where there is none, it is told whom it comes after. */
  waitToStart(outing: Outing, nowSeconds: number): Holdup | undefined {
    const { task } = outing;
    const { earliestStartSeconds, after = [] } = task.trip;
    if (nowSeconds < earliestStartSeconds) return waitUntil(earliestStartSeconds);
    const expectedSeconds = taskSeconds(task) * (this.paces.get(task.vehicle) ?? 1);
    const onDutySeconds = firstFreeSeconds(breaksOf(task.vehicle), nowSeconds, expectedSeconds);
    if (onDutySeconds > nowSeconds) return waitUntil(onDutySeconds);

    const open = after.filter((id) => !this.isOver(id, nowSeconds));
    outing.awaited = open.flatMap((id) => this.outingsOf(id));
    const [stop] = task.stops;
    if (open.some((id) => !stop || !this.isUnderWay(id))) return { others: outing.awaited };
    if (!stop) return undefined;

    const driveSeconds = legSeconds(task.legs[0]);
    const beginsSeconds = Math.max(
      0,
      ...outing.awaited.filter(({ isOver }) => !isOver).map((one) => overSeconds(one, nowSeconds)),
      ...open.map(
        (id) => (this.foreman.done.get(id)?.startSeconds ?? 0) + (this.activitySeconds.get(id) ?? 0),
      ),
    );
    // It queues in the yard and not in the tunnel, but has enough time in hand that the face won't wait for it.
    const inHandSeconds = SHARE_IN_HAND * driveSeconds + Math.min(stop.dwellSeconds, driveSeconds);
    const turnSeconds = this.freeSeconds(stop.node, nowSeconds) - driveSeconds - inHandSeconds;
    const dueSeconds = Math.min(task.trip.dueSeconds ?? Infinity, ...task.stops.map((one) => one.dueSeconds));
    const leaveSeconds = Math.max(
      beginsSeconds - driveSeconds,
      Math.min(turnSeconds, dueSeconds - expectedSeconds),
    );
    return leaveSeconds > nowSeconds ? waitUntil(leaveSeconds) : undefined;
  }

  /** When the last of the running activities that a trip comes after truly ends. */
  activitiesEndSeconds({ task }: Outing): number {
    return Math.max(0, ...(task.trip.after ?? []).map((id) => this.foreman.done.get(id)?.endSeconds ?? 0));
  }

  begin(outing: Outing): void {
    const { trip, vehicle, stops } = outing.task;
    const haul = outing.demand === undefined ? undefined : this.hauls.get(outing.demand);
    if (haul) {
      haul.carried += vehicle.capacity!;
      haul.outings.push(outing);
      this.haulEnds.set(vehicle, trip.to);
    } else this.listedLeft.get(vehicle.id)!.shift();
    this.begun.set(trip.id, outing);
    for (const node of new Set(stops.map((stop) => stop.node)))
      this.bound.set(node, [...(this.bound.get(node) ?? []).filter(({ isOver }) => !isOver), outing]);
  }

  end({ task, visits }: Outing): void {
    this.paces.set(task.vehicle, (visits.at(-1)!.arrive - visits[0].depart) / taskSeconds(task));
  }

  isOver(id: string, nowSeconds: number): boolean {
    if (this.activitySeconds.has(id))
      return nowSeconds >= (this.foreman.done.get(id)?.endSeconds ?? Infinity);
    return this.isUnderWay(id) && this.outingsOf(id).every(({ isOver }) => isOver);
  }

  /** Listed trips that have not ended, and the next trip of each demand that is not met. */
  unfinishedTripIds(): string[] {
    return [
      ...[...this.begun].filter(([, { place, endPlace }]) => place < endPlace).map(([id]) => id),
      ...[...this.listedLeft.values()].flat().map(({ id }) => id),
      ...[...this.hauls.values()]
        .filter(({ demand }) => !this.isUnderWay(demand.id))
        .map((haul) => this.nextId(haul)),
    ];
  }

  /** All of it has at least begun, so it will be over whatever else waits. */
  private isUnderWay(id: string): boolean {
    const haul = this.hauls.get(id);
    return haul ? meetsDemand(haul.demand, haul.carried) : this.begun.has(id) || this.foreman.done.has(id);
  }

  private outingsOf(id: string): Outing[] {
    const listed = this.listedIds.has(id) && this.begun.get(id);
    return listed ? [listed] : (this.hauls.get(id)?.outings ?? []);
  }

  /** As the planner numbers them, so that the same load meets the same delays under every policy. */
  private nextId({ demand, outings }: Haul): string {
    for (let number = outings.length + 1; ; number++) {
      const id = `${demand.id}/${number}`;
      if (!this.listedIds.has(id) && !this.begun.has(id)) return id;
    }
  }

  /** A pour that has begun goes first, then a deadline, the earliest first, and then the most work still to come. */
  private urgencyOf({ demand, carried, outings }: Haul, { vehicle, stops }: Task): number {
    const loads = (demand.quantity - carried) / vehicle.capacity!;
    const faceSeconds =
      (loads * stops[0].dwellSeconds) / Math.min(loads, this.problem.network.standingCapacity(demand.site));
    if (demand.maxGapSeconds !== undefined && outings.length > 0) return Number.MAX_SAFE_INTEGER;
    if (demand.dueSeconds !== undefined) return Number.MAX_SAFE_INTEGER - 1 - demand.dueSeconds;
    return faceSeconds + this.tails.get(demand.id)!;
  }

  /** When a place will be free at a stop, once all who are bound for it have had their turn. */
  private freeSeconds(node: string, nowSeconds: number): number {
    const turns = (this.bound.get(node) ?? [])
      .flatMap((one) =>
        one.task.stops.flatMap((stop, at) =>
          stop.node === node && one.place <= atNode(one.stopAt[at])
            ? [{ leavesSeconds: leavesStopSeconds(one, at, nowSeconds), dwellSeconds: stop.dwellSeconds }]
            : [],
        ),
      )
      .sort((a, b) => a.leavesSeconds - b.leavesSeconds);
    const capacity = this.problem.network.standingCapacity(node);
    if (turns.length < capacity) return 0;
    const ends: number[] = [];
    for (const { leavesSeconds, dwellSeconds } of turns)
      ends.push(Math.max(leavesSeconds, (ends.at(-capacity) ?? -Infinity) + dwellSeconds));
    return ends.at(-capacity)!;
  }
}

function leavesStopSeconds(outing: Outing, stop: number, nowSeconds: number): number {
  return outing.baseSeconds(nowSeconds) + outing.hops[outing.stopAt[stop]].startSeconds;
}

function overSeconds(outing: Outing, nowSeconds: number): number {
  const { hops, stopAt } = outing;
  if (stopAt.length > 0) return leavesStopSeconds(outing, stopAt.length - 1, nowSeconds);
  return outing.baseSeconds(nowSeconds) + hops.at(-1)!.endSeconds;
}
