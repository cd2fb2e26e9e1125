// A driver's choice of road: the quickest, given what the radio says of closures, breakdowns and oncoming traffic.
import { MinHeap } from '../../model/min-heap';
import type { Arc } from '../../model/network';
import type { TaskLeg } from '../../model/problem/tasks';
import type { Mishaps } from '../mishaps';
import type { Closures } from './closures';
import { nodeAhead, type Outing, type Hop } from './outing';
import type { RoadState } from './road-state';

/** How long a vehicle that has broken down is taken to stay. */
const BREAKDOWN_SECONDS = 300;
/** Two that are expected on a lane within this of each other may well meet there. */
const MEETING_SECONDS = 120;

export class Routes {
  private readonly open = new MinHeap();
  private readonly arrivals: Float64Array;
  private readonly cameBy: Int32Array;

  constructor(
    private readonly roads: RoadState,
    private readonly closures: Closures,
    private readonly mishaps: Mishaps,
  ) {
    this.arrivals = new Float64Array(roads.network.nodes.length);
    this.cameBy = new Int32Array(roads.network.nodes.length);
  }

  /** The best route from the node ahead, if there is any. Only a closure makes a driver turn back. */
  choose(outing: Outing, nowSeconds: number): Hop[] | undefined {
    const { task, hops } = outing;
    const kept = nodeAhead(outing.place);
    const firstLeg = hops.at(kept)?.leg ?? 0;
    const behind = this.meetsClosure(outing, nowSeconds)
      ? []
      : hops.slice(0, kept).filter(({ leg }) => leg === firstLeg);
    const legs: Arc[][] = [];
    let seconds = nowSeconds;
    for (let at = firstLeg; at < task.legs.length; at++) {
      const leg =
        at === firstLeg && kept > 0 ? { ...task.legs[at], from: hops[kept].arc.from } : task.legs[at];
      const arcs = this.search(outing, leg, at === firstLeg ? behind : [], seconds, nowSeconds);
      if (!arcs) return undefined;
      legs.push(arcs);
      seconds = arcs.reduce((sum, arc) => sum + leg.profile.seconds[arc.index], seconds);
      seconds += task.stops.at(at)?.dwellSeconds ?? 0;
    }
    return outing.routed(kept, legs);
  }

  meetsClosure({ hops, place }: Outing, nowSeconds: number): boolean {
    return hops.slice(nodeAhead(place)).some(({ arc }) => this.closures.expectedOpen(arc, nowSeconds) > 0);
  }

  /** A*, guided by the times on empty roads. */
  private search(
    outing: Outing,
    { from, to, profile }: TaskLeg,
    behind: readonly Hop[],
    startSeconds: number,
    nowSeconds: number,
  ): Arc[] | undefined {
    const { open, arrivals, cameBy } = this;
    const { network } = this.roads;
    const { costs } = profile.routesTo(to);
    const [start, target] = [network.nodeIndex(from), network.nodeIndex(to)];
    arrivals.fill(Infinity);
    for (const { arc } of behind) arrivals[arc.fromIndex] = -Infinity;
    arrivals[start] = startSeconds;
    open.clear();
    open.push(startSeconds + costs[start], start);
    while (open.size > 0) {
      const key = open.leastKey();
      const node = open.pop();
      if (node === target) break;
      if (key > arrivals[node] + costs[node]) continue;
      for (const arc of network.exits(network.nodes[node].id)) {
        const driveSeconds = profile.seconds[arc.index];
        if (!profile.mayDrive(arc) || arrivals[node] + driveSeconds >= arrivals[arc.toIndex]) continue;
        const entrySeconds = Math.max(arrivals[node], this.closures.expectedOpen(arc, nowSeconds));
        const seconds =
          entrySeconds +
          driveSeconds +
          this.delaySeconds(outing, arc, entrySeconds, driveSeconds, nowSeconds);
        if (seconds >= arrivals[arc.toIndex] || costs[arc.toIndex] === Infinity) continue;
        arrivals[arc.toIndex] = seconds;
        cameBy[arc.toIndex] = arc.index;
        open.push(seconds + costs[arc.toIndex], arc.toIndex);
      }
    }
    if (!Number.isFinite(arrivals[target])) return undefined;
    const arcs: Arc[] = [];
    for (let node = target; node !== start; node = arcs.at(-1)!.fromIndex)
      arcs.push(network.arcs[cameBy[node]]);
    return arcs.reverse();
  }

  /** What the others may cost a vehicle on an arc. */
  private delaySeconds(
    outing: Outing,
    arc: Arc,
    entrySeconds: number,
    driveSeconds: number,
    nowSeconds: number,
  ): number {
    const { roads } = this;
    const isDown = (one: Outing): boolean =>
      one !== outing && this.mishaps.isStopped(one.task.vehicle.id, nowSeconds);
    const isSingle = roads.isSingleLane(arc);
    const isBlocked = roads.on(arc.index).some(isDown) || (isSingle && roads.on(arc.index ^ 1).some(isDown));
    let seconds = isBlocked ? Math.max(0, nowSeconds + BREAKDOWN_SECONDS - entrySeconds) : 0;
    // Beside a bay two pass each other with little loss, and a way round would only crowd another road.
    if (!isSingle || roads.isBay[arc.fromIndex] || roads.isBay[arc.toIndex]) return seconds;
    for (const hop of roads.coming[arc.index ^ 1]) {
      if (hop.outing === outing) continue;
      const baseSeconds = hop.outing.baseSeconds(nowSeconds);
      const apartSeconds = Math.max(
        baseSeconds + hop.startSeconds - (entrySeconds + driveSeconds),
        entrySeconds - (baseSeconds + hop.endSeconds),
      );
      if (apartSeconds < MEETING_SECONDS) seconds += driveSeconds;
    }
    return seconds;
  }
}
