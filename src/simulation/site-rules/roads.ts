// Who is where, and who is in whose way. A move that nobody is in the way of makes no conflict, if it keeps its clearances.
import type { Arc, Network } from '../../model/network';
import type { Problem } from '../../model/problem/problem';
import { atNode, isOnStep, nodeAhead, type Journey, type Step } from './journey';

/** Those in the way. It is empty where only parked vehicles are. */
export type Blockers = readonly Journey[] | undefined;

const NOBODY: readonly Journey[] = [];

export class Roads {
  /** By arc: the steps that vehicles under way have yet to finish on it. */
  readonly coming: Step[][];
  /** By node: the vehicles that stand there between trips. */
  readonly parked: number[];
  /** By arc: the arcs that come the other way through its single lane, as the roads are now. */
  oncoming: number[][] = [];
  readonly network: Network;
  readonly isJunction: boolean[];
  readonly isBay: boolean[];
  /** Each arc, the leader first, and then each node. A list is replaced, and never changed. */
  private readonly spots: (readonly Journey[])[];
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

  /** The steps that a vehicle at a place may be in the way of, its own among them. */
  stepsThrough({ steps }: Journey, place: number): Step[] {
    const { index, to, toIndex, segment } = steps[(place - 1) >> 1].arc;
    const arcs = isOnStep(place) ? [] : this.network.entries(to).map((arc) => arc.index);
    if (isOnStep(place) || this.isInLane[toIndex]) {
      arcs.push(index, ...this.oncoming[index]);
      if (this.hasLoners || segment.capacity !== undefined) arcs.push(index ^ 1);
    }
    const found: Step[] = [];
    for (const arc of arcs) found.push(...this.coming[arc]);
    return found;
  }

  /** The leader first. */
  on(arcIndex: number): readonly Journey[] {
    return this.spots[arcIndex];
  }

  standingAt(node: number): readonly Journey[] {
    return this.spots[this.network.arcs.length + node];
  }

  /** How many more may stand at a node. */
  roomAt(node: number): number {
    return this.capacities[node] - this.standingAt(node).length - this.parkedAt(node);
  }

  isLimitedParking(node: number): boolean {
    return this.capacities[node] < Infinity && this.network.nodes[node].kind === 'parking';
  }

  /** Whether a vehicle on this step is clear of oncoming ones: it has a lane of its own, or nobody is to come the other way. */
  isClearOfOncoming({ journey, arc }: Step): boolean {
    return this.oncoming[arc.index].every((other) =>
      this.coming[other].every((step) => step.journey === journey),
    );
  }

  /** Gives what puts it back. */
  put(journey: Journey, place: number): () => void {
    const { spots, parked } = this;
    const before = journey.place;
    const [from, to] = [this.spotOf(journey, before), this.spotOf(journey, place)];
    const [left, joined] = [spots[from], spots[to]];
    const end = place === journey.endPlace ? journey.steps.at(-1)!.arc.toIndex : -1;
    if (from !== to && from >= 0)
      spots[from] = left.length === 1 ? NOBODY : left.filter((one) => one !== journey);
    if (from !== to && to >= 0) spots[to] = [...joined, journey];
    if (end >= 0) parked[end]++;
    journey.place = place;
    return () => {
      if (from >= 0) spots[from] = left;
      if (to >= 0) spots[to] = joined;
      if (end >= 0) parked[end]--;
      journey.place = before;
    };
  }

  /** Those in the way of a vehicle's next move, which is to `place`. */
  inWayOf(journey: Journey, place: number): Blockers {
    const node = nodeAhead(journey.place);
    return (
      this.aheadOf(journey) ??
      (journey.place === 0 || isOnStep(journey.place)
        ? this.inWayAt(journey, node, place === atNode(node))
        : undefined) ??
      (isOnStep(place) ? this.inWayOn(journey.steps[node]) : undefined)
    );
  }

  aheadOf(journey: Journey): Blockers {
    const spot = this.spotOf(journey, journey.place);
    if (spot < 0 || spot >= this.network.arcs.length) return undefined;
    const queue = this.spots[spot];
    return queue[0] === journey ? undefined : queue.slice(0, queue.indexOf(journey));
  }

  /** Those that keep a vehicle from passing a node of its route, or from staying there. */
  inWayAt(journey: Journey, index: number, stays: boolean): Blockers {
    const node = index === 0 ? journey.steps[0].arc.fromIndex : journey.steps[index - 1].arc.toIndex;
    const standing = this.standingAt(node);
    if (this.isJunction[node] && hasOther(standing, journey)) return standing;
    if (!stays) return undefined;
    if (index === journey.stopAt[0] && journey.awaited.some(({ isOver }) => !isOver))
      return journey.awaited.filter(({ isOver }) => !isOver);
    const takesPlace = index < journey.steps.length || this.isLimitedParking(node);
    const room = this.roomAt(node) + (standing.includes(journey) ? 1 : 0);
    return takesPlace && room <= 0 ? standing : undefined;
  }

  /** Those that keep a vehicle from entering a segment. */
  inWayOn({ journey, arc }: Step): Blockers {
    const { spots } = this;
    for (const other of this.oncoming[arc.index]) if (hasOther(spots[other], journey)) return spots[other];
    const [same, opposite] = [spots[arc.index], spots[arc.index ^ 1]];
    if (same.length + opposite.length === 0) return undefined;
    const others = [...same, ...opposite].filter((one) => one !== journey);
    const isFull =
      others.length >= (arc.segment.capacity ?? Infinity) ||
      (others.length > 0 && [journey, ...others].some(({ task }) => task.vehicle.alone));
    if (isFull) return others;
    return same.length >= this.problem.roomOn(arc.segment) && hasOther(same, journey) ? same : undefined;
  }

  /** Makes the steps known that a vehicle has yet to finish, or takes them back. */
  announce({ steps, place }: Journey): void {
    for (let at = place >> 1; at < steps.length; at++) this.coming[steps[at].arc.index].push(steps[at]);
  }

  withdraw({ steps, place }: Journey): void {
    for (let at = place >> 1; at < steps.length; at++) this.finish(steps[at]);
  }

  finish(step: Step): void {
    const list = this.coming[step.arc.index];
    list.splice(list.indexOf(step), 1);
  }

  /** The last resort, where a day's work can't be done otherwise. */
  liftCapacity(node: number): void {
    this.capacities[node]++;
  }

  private parkedAt(node: number): number {
    return this.parked[node] > 0 && this.isLimitedParking(node) ? this.parked[node] : 0;
  }

  private spotOf({ steps }: Journey, place: number): number {
    if (place === 0 || place === atNode(steps.length)) return -1;
    const { arc } = steps[(place - 1) >> 1];
    return isOnStep(place) || this.isInLane[arc.toIndex] ? arc.index : this.network.arcs.length + arc.toIndex;
  }
}

export function hasOther(journeys: readonly Journey[], journey: Journey): boolean {
  return journeys.length > 1 || (journeys.length === 1 && journeys[0] !== journey);
}
