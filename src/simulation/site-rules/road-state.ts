// Who is where, and who is in whose way. A move that nobody is in the way of makes no conflict, if it keeps its clearances.
import type { Arc, Network } from '../../model/network';
import type { Problem } from '../../model/problem/problem';
import { atNode, isOnHop, nodeAhead, type Outing, type Hop } from './outing';

/** Those in the way. It is empty where only parked vehicles are. */
export type Blockers = readonly Outing[] | undefined;

const NOBODY: readonly Outing[] = [];

export class RoadState {
  /** By arc: the hops that vehicles under way have yet to finish on it. */
  readonly coming: Hop[][];
  /** By node: the vehicles that stand there between trips. */
  readonly parked: number[];
  /** By arc: the arcs that come the other way through its single lane, as the roads are now. */
  oncoming: number[][] = [];
  readonly network: Network;
  readonly isJunction: boolean[];
  readonly isBay: boolean[];
  /** Each arc, the leader first, and then each node. A list is replaced, and never changed. */
  private readonly spots: (readonly Outing[])[];
  private readonly capacities: number[];
  /** By node: a single lane may run through it, and so one who stops there stays in that lane. */
  private readonly isInLane: boolean[];
  private readonly hasLoners: boolean;
  private layout?: Network;

  constructor(private readonly problem: Problem) {
    const { network, calendar } = problem;
    const narrowest = network.narrowed(calendar.restrictions.filter(({ type }) => type === 'narrow'));
    this.network = network;
    this.hasLoners = problem.vehicles.some(({ alone }) => alone);
    this.coming = network.arcs.map(() => []);
    this.parked = network.nodes.map(() => 0);
    this.spots = [...network.arcs, ...network.nodes].map(() => NOBODY);
    this.isJunction = network.nodes.map(({ id }) => network.isJunction(id));
    this.isBay = network.nodes.map(({ kind }) => kind === 'bay');
    this.capacities = network.nodes.map(({ id }) => network.standingCapacity(id));
    this.isInLane = network.nodes.map(
      ({ id }) => network.isThroughNode(id) && narrowest.touching(id).every(({ lanes }) => lanes === 1),
    );
  }

  setTime(nowSeconds: number): void {
    const layout = this.problem.calendar.layoutAt(nowSeconds);
    if (layout === this.layout) return;
    this.layout = layout;
    this.oncoming = layout.arcs.map(({ from, segment }) => {
      const place = layout.blockPlace(segment);
      if (!place) return [];
      const { nodes, segments } = place.block;
      const back = from === place.forwardFrom ? 1 : 0;
      return segments.map((_, at) => layout.arcBetween(nodes[at + back], nodes[at + 1 - back])!.index);
    });
  }

  isSingleLane(arc: Arc): boolean {
    return this.oncoming[arc.index].length > 0;
  }

  /** The hops that a vehicle at a place may be in the way of, its own among them. */
  hopsThrough({ hops }: Outing, place: number): Hop[] {
    const { index, to, toIndex, segment } = hops[(place - 1) >> 1].arc;
    const arcs = isOnHop(place) ? [] : this.network.entries(to).map((arc) => arc.index);
    if (isOnHop(place) || this.isInLane[toIndex]) {
      arcs.push(index, ...this.oncoming[index]);
      if (this.hasLoners || segment.capacity !== undefined) arcs.push(index ^ 1);
    }
    const found: Hop[] = [];
    for (const arc of arcs) found.push(...this.coming[arc]);
    return found;
  }

  /** The leader first. */
  on(arcIndex: number): readonly Outing[] {
    return this.spots[arcIndex];
  }

  standingAt(node: number): readonly Outing[] {
    return this.spots[this.network.arcs.length + node];
  }

  /** How many more may stand at a node. */
  roomAt(node: number): number {
    return this.capacities[node] - this.standingAt(node).length - this.parkedAt(node);
  }

  isLimitedParking(node: number): boolean {
    return this.capacities[node] < Infinity && this.network.nodes[node].kind === 'parking';
  }

  /** Whether a vehicle on this hop is clear of oncoming ones: it has a lane of its own, or nobody is to come the other way. */
  isClearOfOncoming({ outing, arc }: Hop): boolean {
    return this.oncoming[arc.index].every((other) =>
      this.coming[other].every((hop) => hop.outing === outing),
    );
  }

  /** Gives what puts it back. */
  put(outing: Outing, place: number): () => void {
    const { spots, parked } = this;
    const before = outing.place;
    const [from, to] = [this.spotOf(outing, before), this.spotOf(outing, place)];
    const [left, joined] = [spots[from], spots[to]];
    const end = place === outing.endPlace ? outing.hops.at(-1)!.arc.toIndex : -1;
    if (from !== to && from >= 0)
      spots[from] = left.length === 1 ? NOBODY : left.filter((one) => one !== outing);
    if (from !== to && to >= 0) spots[to] = [...joined, outing];
    if (end >= 0) parked[end]++;
    outing.place = place;
    return () => {
      if (from >= 0) spots[from] = left;
      if (to >= 0) spots[to] = joined;
      if (end >= 0) parked[end]--;
      outing.place = before;
    };
  }

  /** Those in the way of a vehicle's next move, which is to `place`. */
  inWayOf(outing: Outing, place: number): Blockers {
    const node = nodeAhead(outing.place);
    return (
      this.aheadOf(outing) ??
      (outing.place === 0 || isOnHop(outing.place)
        ? this.inWayAt(outing, node, place === atNode(node))
        : undefined) ??
      (isOnHop(place) ? this.inWayOn(outing.hops[node]) : undefined)
    );
  }

  aheadOf(outing: Outing): Blockers {
    const spot = this.spotOf(outing, outing.place);
    if (spot < 0 || spot >= this.network.arcs.length) return undefined;
    const queue = this.spots[spot];
    return queue[0] === outing ? undefined : queue.slice(0, queue.indexOf(outing));
  }

  /** Those that keep a vehicle from passing a node of its route, or from staying there. */
  inWayAt(outing: Outing, index: number, stays: boolean): Blockers {
    const node = index === 0 ? outing.hops[0].arc.fromIndex : outing.hops[index - 1].arc.toIndex;
    const standing = this.standingAt(node);
    if (this.isJunction[node] && hasOther(standing, outing)) return standing;
    if (!stays) return undefined;
    if (index === outing.stopAt[0] && outing.awaited.some(({ isOver }) => !isOver))
      return outing.awaited.filter(({ isOver }) => !isOver);
    const takesPlace = index < outing.hops.length || this.isLimitedParking(node);
    const room = this.roomAt(node) + (standing.includes(outing) ? 1 : 0);
    return takesPlace && room <= 0 ? standing : undefined;
  }

  /** Those that keep a vehicle from entering a segment. */
  inWayOn({ outing, arc }: Hop): Blockers {
    const { spots } = this;
    for (const other of this.oncoming[arc.index]) if (hasOther(spots[other], outing)) return spots[other];
    const [same, opposite] = [spots[arc.index], spots[arc.index ^ 1]];
    if (same.length + opposite.length === 0) return undefined;
    const others = [...same, ...opposite].filter((one) => one !== outing);
    const isFull =
      others.length >= (arc.segment.capacity ?? Infinity) ||
      (others.length > 0 && [outing, ...others].some(({ task }) => task.vehicle.alone));
    if (isFull) return others;
    return same.length >= this.problem.roomOn(arc.segment) && hasOther(same, outing) ? same : undefined;
  }

  /** Makes the hops known that a vehicle has yet to finish, or takes them back. */
  announce({ hops, place }: Outing): void {
    for (let at = place >> 1; at < hops.length; at++) this.coming[hops[at].arc.index].push(hops[at]);
  }

  withdraw({ hops, place }: Outing): void {
    for (let at = place >> 1; at < hops.length; at++) this.finish(hops[at]);
  }

  finish(hop: Hop): void {
    const list = this.coming[hop.arc.index];
    list.splice(list.indexOf(hop), 1);
  }

  /** The last resort, where a day's work can't be done otherwise. */
  liftCapacity(node: number): void {
    this.capacities[node]++;
  }

  private parkedAt(node: number): number {
    return this.parked[node] > 0 && this.isLimitedParking(node) ? this.parked[node] : 0;
  }

  private spotOf({ hops }: Outing, place: number): number {
    if (place === 0 || place === atNode(hops.length)) return -1;
    const { arc } = hops[(place - 1) >> 1];
    return isOnHop(place) || this.isInLane[arc.toIndex] ? arc.index : this.network.arcs.length + arc.toIndex;
  }
}

export function hasOther(outings: readonly Outing[], outing: Outing): boolean {
  return outings.length > 1 || (outings.length === 1 && outings[0] !== outing);
}
