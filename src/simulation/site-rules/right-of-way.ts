// Who gives way, and where. These rules only ever hold a vehicle back, so safety doesn't rest on them.
import type { Rules } from '../../model/scenario';
import type { Closures } from './closures';
import { atNode, nodeAhead, onStep, type Journey, type Step, type Wait } from './journey';
import type { Roads } from './roads';

/** The way from the node ahead to the next place where a vehicle can let others pass. */
export interface Stretch {
  steps: Step[];
  place: number;
  /** Where that place is a bay or a stop. */
  node?: number;
}

export class RightOfWay {
  /** By node: those that have called a place there as theirs. */
  private readonly callers: Journey[][];

  constructor(
    private readonly rules: Rules,
    private readonly roads: Roads,
    private readonly closures: Closures,
    private readonly isDown: (journey: Journey) => boolean,
  ) {
    this.callers = roads.network.nodes.map(() => []);
  }

  /** Whether a node has a place that nobody else has, or has called. */
  isFree(node: number, journey: Journey): boolean {
    const callers = this.callers[node];
    return this.roads.roomAt(node) > callers.length - (callers.includes(journey) ? 1 : 0);
  }

  /** The first to come to a bay takes it, but leaves it to an oncoming vehicle that has called it. */
  mayPullIn(journey: Journey): boolean {
    const { arc } = journey.steps[journey.place >> 1];
    const oncoming = this.callers[arc.toIndex].filter(
      (one) => one.steps[(one.called!.place >> 1) - 1].arc !== arc && !one.waitsFor(journey),
    );
    return this.roads.roomAt(arc.toIndex) > oncoming.length;
  }

  stretchOf(journey: Journey): Stretch {
    const { roads } = this;
    const first = nodeAhead(journey.place);
    for (let index = first; ; index++) {
      const step = journey.steps[index];
      const node = step.arc.toIndex;
      const isClear = roads.isClearOfOncoming(step);
      const isEnd = index + 1 === journey.steps.length;
      if (!isClear && !isEnd && !step.stop && !(roads.isBay[node] && this.isFree(node, journey))) continue;
      const steps = journey.steps.slice(first, index + 1);
      if (isClear) return { steps, place: onStep(index) };
      return { steps, place: atNode(index + 1), node: isEnd ? undefined : node };
    }
  }

  /** Why a vehicle should not drive a stretch now, if there is a reason. */
  waitBefore(journey: Journey, { steps, node }: Stretch, nowSeconds: number): Wait | undefined {
    const last = steps.at(-1)!;
    const closed = this.closures.waitBefore(journey, last.index + 1, nowSeconds);
    if (closed) return closed;
    const taken = node === undefined ? [] : this.holdersOf(node, journey, last);
    const others = [
      ...taken,
      ...steps.flatMap((step) => this.withRightOfWay(step, steps[0], nowSeconds)),
    ].filter(
      // To give way to one that can't come until this one has moved would hold up both.
      (other) => !other.waitsFor(journey),
    );
    return others.length > 0 ? { others } : undefined;
  }

  /** One that may have to give way calls the place where it will do so. */
  call(journey: Journey, stretch: Stretch | undefined): void {
    const before = journey.called?.node;
    if (before !== undefined) this.callers[before] = this.callers[before].filter((one) => one !== journey);
    const needsIt =
      stretch && (stretch.steps.at(-1)!.stop || stretch.steps.some((step) => this.mayGiveWay(step)));
    journey.called = needsIt ? { place: stretch.place, node: stretch.node } : undefined;
    if (needsIt && stretch.node !== undefined) this.callers[stretch.node].push(journey);
  }

  /** Those for whom a stop is not yet free. */
  private holdersOf(node: number, journey: Journey, last: Step): readonly Journey[] {
    const awaited =
      last.index + 1 === journey.stopAt[0] ? journey.awaited.filter(({ isOver }) => !isOver) : [];
    if (this.isFree(node, journey)) return awaited;
    return [...awaited, ...this.roads.standingAt(node), ...this.callers[node]].filter(
      (one) => one !== journey,
    );
  }

  private mayGiveWay({ journey, arc, rank }: Step): boolean {
    return this.roads.coming[arc.index ^ 1].some((other) => other.journey !== journey && other.rank >= rank);
  }

  /**
   * The vehicle with a higher rank that one would hold up on a step. Where more than one is to come, each side would
   * wait for gaps that are seldom there, and the lane would stand empty. So a free lane then goes to whoever is at it.
   */
  private withRightOfWay(step: Step, first: Step, nowSeconds: number): Journey[] {
    const { journey, arc, rank } = step;
    if (!this.roads.isSingleLane(arc)) return [];
    const oncoming = this.roads.coming[arc.index ^ 1].filter((other) => other.journey !== journey);
    const [other] = oncoming;
    if (oncoming.length !== 1 || other.rank <= rank || this.isDown(other.journey)) return [];
    const aheadSeconds = other.journey.baseSeconds(nowSeconds) - (nowSeconds - first.startSeconds);
    const clearanceSeconds = this.rules.opposingClearanceSeconds;
    const wouldMeet =
      aheadSeconds + other.startSeconds < step.endSeconds + clearanceSeconds &&
      step.startSeconds < aheadSeconds + other.endSeconds + clearanceSeconds;
    return wouldMeet ? [other.journey] : [];
  }
}
