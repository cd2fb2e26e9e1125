// Closed roads and the zones of activities, as far as drivers know of them, and the foreman who starts each activity.
import { append } from '../../model/collections';
import type { Arc } from '../../model/network';
import type { Problem } from '../../model/problem/problem';
import { zoneOf } from '../../model/problem/zones';
import { holdsAt } from '../../model/restriction';
import type { Activity } from '../../model/scenario';
import { isYard } from '../../model/stays';
import type { DoneActivity, Foreman } from '../foreman';
import { atNode, nodeAhead, waitUntil, type Outing, type Holdup } from './outing';
import type { RoadState } from './road-state';

interface Zone {
  activity: Activity;
  arcs: Set<number>;
  nodes: number[];
  /** Those of its nodes at which a vehicle is in it between trips too. */
  underground: number[];
  /** When it is to start if its zone is clear; Infinity while a job before it is not over. */
  dueSeconds: number;
  done?: DoneActivity;
}

export class Closures {
  private readonly zones: Zone[];
  private readonly zonesByArc = new Map<number, Zone[]>();
  /** Whether the shift has anything that closes a road. */
  private readonly hasAny: boolean;

  constructor(
    private readonly problem: Problem,
    private readonly roads: RoadState,
    private readonly foreman: Foreman,
  ) {
    const { network } = problem;
    this.zones = problem.activities.map((activity) => {
      const { segments, nodes } = zoneOf(network, activity.durationSeconds > 0 ? activity : {});
      return {
        activity,
        arcs: new Set(network.arcs.filter(({ segment }) => segments.has(segment)).map(({ index }) => index)),
        nodes: [...nodes].map((id) => network.nodeIndex(id)),
        underground: [...nodes].filter((id) => !isYard(network, id)).map((id) => network.nodeIndex(id)),
        dueSeconds: Infinity,
      };
    });
    for (const zone of this.zones) for (const arc of zone.arcs) append(this.zonesByArc, arc, zone);
    this.hasAny = this.zonesByArc.size + problem.calendar.restrictions.length > 0;
  }

  /** Starts an activity that is due and whose zone is clear, and says whether there was one. */
  startNext(nowSeconds: number, isOver: (id: string) => boolean, despiteParked = false): boolean {
    for (const zone of this.zones) {
      const { after = [], startSeconds, earliestStartSeconds = 0 } = zone.activity;
      if (zone.done || !after.every(isOver)) continue;
      zone.dueSeconds = startSeconds ?? this.problem.onStep(earliestStartSeconds);
      if (zone.dueSeconds > nowSeconds || this.inside(zone).length > 0) continue;
      if (this.hasParked(zone) && !despiteParked) continue;
      zone.done = this.foreman.begin(zone.activity, nowSeconds);
      return true;
    }
    return false;
  }

  /** When a road next closes, narrows or opens, or an activity is due or ends. */
  nextChangeSeconds(nowSeconds: number): number {
    const times = [
      ...this.zones.map(({ done, dueSeconds }) => done?.endSeconds ?? dueSeconds),
      ...this.problem.calendar.restrictions.flatMap((one) => [
        one.sinceSeconds,
        one.untilSeconds ?? Infinity,
      ]),
    ];
    return times.reduce((next, seconds) => (seconds > nowSeconds ? Math.min(next, seconds) : next), Infinity);
  }

  /** Until when an arc is truly closed; 0 if it is open. */
  closedUntil(arc: Arc, nowSeconds: number): number {
    return this.until(arc, nowSeconds, ({ done }) => done!.endSeconds);
  }

  /** The same as drivers are told it: they don't know by how much an activity will overrun. */
  expectedOpen(arc: Arc, nowSeconds: number): number {
    return this.until(arc, nowSeconds, ({ done, activity }) =>
      Math.max(nowSeconds, done!.startSeconds + activity.durationSeconds),
    );
  }

  /** Keeps a vehicle from hops that will be closed as it comes to them, or that it would not be out of by an activity's start. */
  waitBefore(outing: Outing, untilHop: number, nowSeconds: number): Holdup | undefined {
    if (!this.hasAny) return undefined;
    const baseSeconds = outing.baseSeconds(nowSeconds);
    for (const { arc, index, startSeconds } of outing.hops.slice(nodeAhead(outing.place), untilHop)) {
      const earlySeconds = this.expectedOpen(arc, nowSeconds) - (baseSeconds + startSeconds);
      if (earlySeconds > 0) return waitUntil(nowSeconds + earlySeconds);
      for (const zone of this.zonesByArc.get(arc.index) ?? []) {
        const wait = this.keepOut(zone, outing, index, nowSeconds);
        if (wait) return wait;
      }
    }
    return undefined;
  }

  /** Whether a vehicle that stays at a node would keep an activity from starting. */
  isNeededClear(node: number): boolean {
    return this.zones.some(({ done, underground }) => !done && underground.includes(node));
  }

  private keepOut(zone: Zone, outing: Outing, entry: number, nowSeconds: number): Holdup | undefined {
    if (zone.done || zone.dueSeconds === Infinity || this.hasParked(zone)) return undefined;
    const others = this.inside(zone);
    if (others.includes(outing) || others.some((one) => one.waitsFor(outing))) return undefined;
    const clearSeconds = others.map((one) => leavesSeconds(zone, one, nodeAhead(one.place), nowSeconds));
    const startSeconds = Math.max(nowSeconds, zone.dueSeconds, ...clearSeconds);
    if (leavesSeconds(zone, outing, entry, nowSeconds) <= startSeconds) return undefined;
    const entersSeconds = outing.baseSeconds(nowSeconds) + outing.hops[entry].startSeconds;
    const earlySeconds = startSeconds + zone.activity.durationSeconds - entersSeconds;
    if (earlySeconds <= 0) return undefined;
    if (zone.dueSeconds <= nowSeconds) return { others };
    return waitUntil(Math.min(zone.dueSeconds, nowSeconds + earlySeconds));
  }

  private until(arc: Arc, nowSeconds: number, endOf: (zone: Zone) => number): number {
    if (!this.hasAny) return 0;
    let seconds = 0;
    for (const closure of this.problem.calendar.closures(arc))
      if (holdsAt(closure, nowSeconds)) seconds = Math.max(seconds, closure.untilSeconds);
    for (const zone of this.zonesByArc.get(arc.index) ?? [])
      if (zone.done && nowSeconds < zone.done.endSeconds) seconds = Math.max(seconds, endOf(zone));
    return seconds;
  }

  private inside({ arcs, nodes }: Zone): Outing[] {
    return [
      ...[...arcs].flatMap((arc) => this.roads.on(arc)),
      ...nodes.flatMap((node) => this.roads.standingAt(node)),
    ];
  }

  private hasParked({ underground }: Zone): boolean {
    return underground.some((node) => this.roads.parked[node] > 0);
  }
}

/** When a vehicle is expected to be out of a zone that it is in at a node of its route. */
function leavesSeconds({ arcs }: Zone, outing: Outing, node: number, nowSeconds: number): number {
  const { hops } = outing;
  let last = node;
  while (atNode(last) < outing.endPlace && arcs.has(hops[last].arc.index)) last++;
  return outing.baseSeconds(nowSeconds) + hops[last - 1].endSeconds;
}
