// A trip under way: its route, how far it has come, and when it is expected further on.
import type { Arc } from '../../model/network';
import type { Task, TaskStop } from '../../model/problem/tasks';
import type { Visit } from '../../model/schedule';

/** One segment of a route. Hop `i` leads from node `i` of the route to node `i + 1`. */
export interface Hop {
  outing: Outing;
  index: number;
  arc: Arc;
  leg: number;
  /** Of two that meet, the higher has the right of way. */
  rank: number;
  /** From the trip's start, on empty roads. */
  startSeconds: number;
  endSeconds: number;
  /** The stop at its end. */
  stop?: TaskStop;
}

/** Why a vehicle doesn't move: it waits for others to move, or for a time. */
export interface Holdup {
  others: readonly Outing[];
  untilSeconds?: number;
}

/** Places count along a route: 0 is before the start, then each hop and each node in turn. */
export const onHop = (index: number): number => 2 * index + 1;
export const atNode = (index: number): number => 2 * index;
export const isOnHop = (place: number): boolean => place % 2 === 1;
/** The node that a vehicle stands at or drives to, and so the hop that it takes next. */
export const nodeAhead = (place: number): number => (place + 1) >> 1;

export const waitUntil = (untilSeconds: number): Holdup => ({ others: [], untilSeconds });

const LOADED_RANK = 2;
const UPHILL_RANK = 1;

export class Outing {
  hops: Hop[] = [];
  /** The node of the route at which it makes each stop. */
  stopAt: number[] = [];
  place = 0;
  readonly visits: Visit[] = [];
  /** When the drive or the dwell in hand would end with no delay. Only this is known to the others. */
  expectedSeconds = 0;
  /** When it truly ends. */
  readySeconds = 0;
  wait?: Holdup;
  /** The trips under way that must be over before it begins. */
  awaited: readonly Outing[] = [];
  /** The passing place that it has called as its own, and whether that is a place to stand. */
  called?: { place: number; node?: number };

  constructor(
    readonly task: Task,
    readonly demand?: string,
  ) {}

  get endPlace(): number {
    return atNode(this.hops.length);
  }

  /** It has left its last stop; a transfer, it has arrived. */
  get isOver(): boolean {
    const last = this.stopAt.at(-1);
    return last === undefined ? this.place === this.endPlace : this.place > atNode(last);
  }

  /** Keeps the first `kept` hops, and goes on by the arcs of each leg that is left. */
  routed(kept: number, legs: readonly Arc[][]): Hop[] {
    const hops = this.hops.slice(0, kept);
    const firstLeg = this.task.legs.length - legs.length;
    legs.forEach((arcs, at) => {
      const leg = firstLeg + at;
      const { loaded, profile } = this.task.legs[leg];
      for (const arc of arcs) {
        const before = hops.at(-1);
        const startSeconds = before ? before.endSeconds + (before.stop?.dwellSeconds ?? 0) : 0;
        hops.push({
          outing: this,
          index: hops.length,
          arc,
          leg,
          rank: (loaded ? LOADED_RANK : 0) + (isUphill(arc) ? UPHILL_RANK : 0),
          startSeconds,
          endSeconds: startSeconds + profile.seconds[arc.index],
          stop: arc === arcs.at(-1) ? this.task.stops[leg] : undefined,
        });
      }
    });
    return hops;
  }

  take(hops: Hop[]): void {
    this.hops = hops;
    this.stopAt = hops.filter(({ stop }) => stop).map(({ index }) => index + 1);
  }

  /** When its trip would have started, had it come to where it is with no delay. Add a hop's times to it. */
  baseSeconds(nowSeconds: number): number {
    const hop = this.hops[this.place >> 1];
    const readySeconds = Math.max(nowSeconds, this.expectedSeconds, this.wait?.untilSeconds ?? 0);
    return readySeconds - (isOnHop(this.place) ? hop.endSeconds : hop.startSeconds);
  }

  /** Whether it waits for the other, itself or by way of those that it waits for. */
  waitsFor(other: Outing, seen = new Set<Outing>()): boolean {
    if (!this.wait || seen.has(this)) return false;
    seen.add(this);
    return this.wait.others.some((one) => one === other || one.waitsFor(other, seen));
  }
}

function isUphill({ from, segment }: Arc): boolean {
  return (segment.gradientPercent ?? 0) * (from === segment.from ? 1 : -1) > 0;
}
