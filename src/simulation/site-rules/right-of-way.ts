// Who gives way, and where. These rules only ever hold a vehicle back, so safety doesn't rest on them.
import type { Rules } from '../../model/scenario';
import type { Closures } from './closures';
import { atNode, nodeAhead, onHop, type Outing, type Hop, type Holdup } from './outing';
import type { RoadState } from './road-state';

/** The way from the node ahead to the next place where a vehicle can let others pass. */
export interface Passage {
  hops: Hop[];
  place: number;
  /** Where that place is a bay or a stop. */
  node?: number;
}

export class RightOfWay {
  /** By node: those that have called a place there as theirs. */
  private readonly callers: Outing[][];

  constructor(
    private readonly rules: Rules,
    private readonly roads: RoadState,
    private readonly closures: Closures,
    private readonly isDown: (outing: Outing) => boolean,
  ) {
    this.callers = roads.network.nodes.map(() => []);
  }

  /** Whether a node has a place that nobody else has, or has called. */
  isFree(node: number, outing: Outing): boolean {
    const callers = this.callers[node];
    return this.roads.roomAt(node) > callers.length - (callers.includes(outing) ? 1 : 0);
  }

  /** The first to come to a bay takes it, but leaves it to an oncoming vehicle that has called it. */
  mayPullIn(outing: Outing): boolean {
    const { arc } = outing.hops[outing.place >> 1];
    const oncoming = this.callers[arc.toIndex].filter(
      (one) => one.hops[(one.called!.place >> 1) - 1].arc !== arc && !one.waitsFor(outing),
    );
    return this.roads.roomAt(arc.toIndex) > oncoming.length;
  }

  passageOf(outing: Outing): Passage {
    const { roads } = this;
    const first = nodeAhead(outing.place);
    for (let index = first; ; index++) {
      const hop = outing.hops[index];
      const node = hop.arc.toIndex;
      const isClear = roads.isClearOfOncoming(hop);
      const isEnd = index + 1 === outing.hops.length;
      if (!isClear && !isEnd && !hop.stop && !(roads.isBay[node] && this.isFree(node, outing))) continue;
      const hops = outing.hops.slice(first, index + 1);
      if (isClear) return { hops, place: onHop(index) };
      return { hops, place: atNode(index + 1), node: isEnd ? undefined : node };
    }
  }

  /** Why a vehicle should not drive a passage now, if there is a reason. */
  waitBefore(outing: Outing, { hops, node }: Passage, nowSeconds: number): Holdup | undefined {
    const last = hops.at(-1)!;
    const closed = this.closures.waitBefore(outing, last.index + 1, nowSeconds);
    if (closed) return closed;
    const taken = node === undefined ? [] : this.holdersOf(node, outing, last);
    const others = [...taken, ...hops.flatMap((hop) => this.withRightOfWay(hop, hops[0], nowSeconds))].filter(
      // To give way to one that can't come until this one has moved would hold up both.
      (other) => !other.waitsFor(outing),
    );
    return others.length > 0 ? { others } : undefined;
  }

  /** One that may have to give way calls the place where it will do so. */
  call(outing: Outing, passage: Passage | undefined): void {
    const before = outing.called?.node;
    if (before !== undefined) this.callers[before] = this.callers[before].filter((one) => one !== outing);
    const needsIt =
      passage && (passage.hops.at(-1)!.stop || passage.hops.some((hop) => this.mayGiveWay(hop)));
    outing.called = needsIt ? { place: passage.place, node: passage.node } : undefined;
    if (needsIt && passage.node !== undefined) this.callers[passage.node].push(outing);
  }

  /** Those for whom a stop is not yet free. */
  private holdersOf(node: number, outing: Outing, last: Hop): readonly Outing[] {
    const awaited = last.index + 1 === outing.stopAt[0] ? outing.awaited.filter(({ isOver }) => !isOver) : [];
    if (this.isFree(node, outing)) return awaited;
    return [...awaited, ...this.roads.standingAt(node), ...this.callers[node]].filter(
      (one) => one !== outing,
    );
  }

  private mayGiveWay({ outing, arc, rank }: Hop): boolean {
    return this.roads.coming[arc.index ^ 1].some((other) => other.outing !== outing && other.rank >= rank);
  }

  /**
   * The vehicle with a higher rank that one would hold up on a hop. Where more than one is to come, each side would
   * wait for gaps that are seldom there, and the lane would stand empty. So a free lane then goes to whoever is at it.
   */
  private withRightOfWay(hop: Hop, first: Hop, nowSeconds: number): Outing[] {
    const { outing, arc, rank } = hop;
    if (!this.roads.isSingleLane(arc)) return [];
    const oncoming = this.roads.coming[arc.index ^ 1].filter((other) => other.outing !== outing);
    const [other] = oncoming;
    if (oncoming.length !== 1 || other.rank <= rank || this.isDown(other.outing)) return [];
    const aheadSeconds = other.outing.baseSeconds(nowSeconds) - (nowSeconds - first.startSeconds);
    const clearanceSeconds = this.rules.opposingClearanceSeconds;
    const wouldMeet =
      aheadSeconds + other.startSeconds < hop.endSeconds + clearanceSeconds &&
      hop.startSeconds < aheadSeconds + other.endSeconds + clearanceSeconds;
    return wouldMeet ? [other.outing] : [];
  }
}
