import { MinHeap } from '../../../model/min-heap';
import type { Random } from '../../../model/random';
import { Hazards } from './hazards';
import type { StepJob } from './jobs';
import { BREACH, type Prices } from './prices';
import { siteOpening } from './site-opening';
import { Spans } from './spans';
import { NEVER, type RoadArc, type RoadNode } from './step-network';
import { timedRouteOf, type TimedRoute } from './timed-route';
import type { BookedTraffic } from './traffic';
import type { Window } from './windows';

/** One way of being at a node, at any time of a span, for one price. */
class SpanLabel {
  node!: RoadNode;
  /** The arc that led here; none at the start. */
  arc: RoadArc | undefined = undefined;
  isHomeward = false;
  /** Whether the vehicle has stood at the node since it came. */
  hasStood = false;
  first = 0;
  last = 0;
  price = 0;
  parent: SpanLabel | undefined = undefined;
  /** The least time since the parent. */
  duration = 0;
  /** When it left the parent, where it waits; otherwise NEVER. */
  waitsFrom = 0;
  /** The nearest that this leg has been to its target, in steps. */
  nearest = 0;
  /** The label that was settled before it on the same arc and leg. */
  settledBefore: SpanLabel | undefined = undefined;

  copy(other: SpanLabel): void {
    this.node = other.node;
    this.arc = other.arc;
    this.isHomeward = other.isHomeward;
    this.hasStood = other.hasStood;
    this.first = other.first;
    this.last = other.last;
    this.price = other.price;
    this.parent = other.parent;
    this.duration = other.duration;
    this.waitsFrom = other.waitsFrom;
    this.nearest = other.nearest;
  }

  hasPassed(node: RoadNode): boolean {
    if (this.node === node) return true;
    for (let label = this.parent; label?.isHomeward === this.isHomeward; label = label.parent)
      if (label.node === node) return true;
    return false;
  }
}

/** The route that is at a label at a time. */
function traceRoute(goal: SpanLabel, end: number): TimedRoute {
  const arcs: RoadArc[] = [];
  const times: number[] = [];
  for (let label = goal, exit = end; label.parent; label = label.parent) {
    const entry = Math.min(exit - label.duration, label.waitsFrom);
    if (!label.hasStood) {
      arcs.push(label.arc!);
      times.push(exit, entry);
    }
    exit = entry;
  }
  return timedRouteOf(arcs.reverse(), times.reverse());
}

// A search that has settled this many labels keeps to the quickest routes, so that no move takes long.
const MAX_FREE_LABELS = { careful: 3000, inHaste: 200 };
// Of two equal labels the one nearer to the end goes first, so that the search dives and does not flood.
const DIVE = 1e-6;

/**
 * Finds the cheapest route for one job through the traffic of the others. It is A* over nodes and time steps, where
 * a label stands for a whole span of steps, so its work grows with the traffic and not with the fineness of the step.
 */
export class RouteFinder {
  private readonly hazards: Hazards;
  private readonly spans: Spans;
  private readonly open = new MinHeap();
  private readonly labels: SpanLabel[] = [];
  private labelCount = 0;
  /** By arc and leg, the last label that was settled there. */
  private readonly settled: (SpanLabel | undefined)[];
  private readonly settledPlaces: number[] = [];
  private job!: StepJob;
  private prices!: Prices;
  private lastEnd = 0;
  private idealEnd = 0;
  /** Given the queue at the site. */
  private soonestEnd = 0;
  private maxPrice = 0;
  /** The least time from the arrival at the site to the end. */
  private afterOutbound = 0;

  constructor(
    private readonly traffic: BookedTraffic,
    private readonly random: Random,
  ) {
    this.hazards = new Hazards(traffic);
    this.spans = new Spans(this.hazards);
    this.settled = Array.from({ length: 2 * traffic.roads.arcs.length }, () => undefined);
  }

  find(job: StepJob, window: Window, prices: Prices, maxPrice: number): TimedRoute | undefined {
    this.begin(job, window, prices, maxPrice);
    const freeLabels = MAX_FREE_LABELS[prices.haste ? 'inHaste' : 'careful'];
    let settledCount = 0;
    while (this.open.size > 0) {
      const label = this.labels[this.open.pop()];
      if (!this.settle(label)) continue;
      settledCount++;
      if (label.node !== (label.isHomeward ? job.homeward : job.outbound).target) {
        for (const arc of label.node.exits) this.drive(label, arc, settledCount < freeLabels);
        if (label.node.isWaitingBay && label.arc && !label.hasStood) this.waitInBay(label);
      } else if (label.isHomeward) {
        return traceRoute(
          label,
          prices.delay > 0 ? label.first : this.random.between(label.first, label.last),
        );
      } else {
        this.dwell(label);
      }
    }
    return undefined;
  }

  private begin(job: StepJob, window: Window, prices: Prices, maxPrice: number): void {
    this.job = job;
    this.prices = prices;
    this.maxPrice = maxPrice;
    this.lastEnd = window.lastEnd;
    this.idealEnd = window.firstStart + job.leastDuration;
    this.afterOutbound = job.dwell + job.homeward.stepsToGo[job.outbound.target.index];
    this.hazards.serve(job, prices);
    this.open.clear();
    this.labelCount = 0;
    while (this.settledPlaces.length > 0) this.settled[this.settledPlaces.pop()!] = undefined;

    this.soonestEnd = this.idealEnd;
    if (prices.trouble[0] > maxPrice) {
      const [first, last] = [this.idealEnd - this.afterOutbound, window.lastEnd - this.afterOutbound];
      this.soonestEnd = siteOpening(job, first, last, this.hazards, this.spans) + this.afterOutbound;
      if (this.soonestEnd > window.lastEnd) return;
    }

    const lastStart = Math.min(window.lastStart, window.lastEnd - job.leastDuration);
    const departures = this.traffic.departures[job.from.index];
    for (let first = window.firstStart; first <= lastStart;) {
      const last = Math.min(lastStart, departures.alikeUntil(first));
      this.hazards.reset(first, last);
      this.hazards.addStart(job.from);
      this.spans.cutDirect(first, last, 0);
      this.pushSpans(undefined, undefined, false, 0, departures.breachesAt(first) * prices.trouble[BREACH]);
      first = last + 1;
    }
  }

  private drive(label: SpanLabel, arc: RoadArc, mayDetour: boolean): void {
    const { job, prices, hazards, spans } = this;
    const { drivingSteps, stepsToGo } = label.isHomeward ? job.homeward : job.outbound;
    const duration = drivingSteps[arc.index];
    const toGo = stepsToGo[arc.to.index];
    const lastExit = this.lastEnd - toGo - (label.isHomeward ? 0 : this.afterOutbound);
    const lastEntry = Math.min(label.last, lastExit - duration);
    if (lastEntry < label.first) return;
    const detour = duration + toGo - stepsToGo[arc.from.index];
    if ((detour > 0 && !mayDetour) || (toGo >= label.nearest && label.hasPassed(arc.to))) return;

    const mayWait = this.traffic.roads.rules.holding === 'anywhere';
    hazards.reset(label.first, mayWait ? lastExit : lastEntry + duration);
    hazards.addDrive(label.arc, arc);
    spans.cutDirect(label.first, lastEntry, duration);
    if (mayWait) spans.cutWaiting(label.first, lastEntry, duration, lastExit);
    const price = label.price + prices.detour * detour + prices.noise * this.random.next();
    this.pushSpans(label, arc, false, duration, price);
  }

  private dwell(label: SpanLabel): void {
    const { job, hazards, spans } = this;
    const lastExit = this.lastEnd - this.afterOutbound + job.dwell;
    const mayWait = this.traffic.roads.rules.holding !== 'none';
    // A stay of no length takes no place.
    hazards.reset(label.first, mayWait ? lastExit : label.last + job.dwell);
    if (job.dwell > 0) hazards.addStay(label.arc!);
    spans.cutDirect(label.first, label.last, job.dwell);
    if (mayWait && job.dwell === 0) hazards.addStay(label.arc!);
    if (mayWait) spans.cutWaiting(label.first, label.last, job.dwell, lastExit);
    this.pushSpans(label, label.arc, true, job.dwell, label.price);
  }

  private waitInBay(label: SpanLabel): void {
    const lastExit = this.lastEnd - this.stepsToEnd(label);
    this.hazards.reset(label.first, lastExit);
    this.hazards.addStay(label.arc!);
    this.spans.count = 0;
    this.spans.cutWaiting(label.last, label.last, 0, lastExit);
    this.pushSpans(label, label.arc, true, 0, label.price);
  }

  private pushSpans(
    parent: SpanLabel | undefined,
    arc: RoadArc | undefined,
    hasStood: boolean,
    duration: number,
    price: number,
  ): void {
    const { spans, job } = this;
    const node = arc ? arc.to : job.from;
    const isHomeward = parent !== undefined && (parent.isHomeward || parent.node === job.outbound.target);
    const toGo = (isHomeward ? job.homeward : job.outbound).stepsToGo[node.index];
    for (let at = 0; at < spans.count; at++) {
      const label = (this.labels[this.labelCount] ??= new SpanLabel());
      label.node = node;
      label.arc = arc;
      label.isHomeward = isHomeward;
      label.hasStood = hasStood;
      label.first = spans.first[at];
      label.last = spans.last[at];
      label.price = price + spans.price[at] + (spans.waitsFrom[at] < NEVER ? this.prices.stop : 0);
      label.parent = parent;
      label.duration = duration;
      label.waitsFrom = spans.waitsFrom[at];
      label.nearest = parent?.isHomeward === isHomeward ? Math.min(toGo, parent.nearest) : toGo;
      this.push(label);
    }
  }

  /** The label must be the first unused one of the pool. */
  private push(label: SpanLabel): void {
    const toEnd = this.stepsToEnd(label);
    const least =
      label.price + this.prices.delay * (Math.max(label.first + toEnd, this.soonestEnd) - this.idealEnd);
    if (least <= this.maxPrice)
      this.open.push(least + (this.prices.haste ?? DIVE) * toEnd, this.labelCount++);
  }

  private stepsToEnd({ isHomeward, node }: SpanLabel): number {
    const { homeward, outbound } = this.job;
    return isHomeward ? homeward.stepsToGo[node.index] : outbound.stepsToGo[node.index] + this.afterOutbound;
  }

  /**
   * Takes from a label the times that a settled one reaches as cheaply, and settles it if it still begins as it did.
   * What is left of it beyond such times goes back into the queue.
   */
  private settle(label: SpanLabel): boolean {
    if (!label.arc) return true;
    const place = 2 * label.arc.index + (label.isHomeward ? 1 : 0);
    let { last } = label;
    let restFirst = NEVER;
    for (let other = this.settled[place]; other; other = other.settledBefore) {
      if (other.price > label.price || other.last < label.first || other.first > last) continue;
      last = other.first - 1;
      restFirst = other.last + 1;
    }
    if (restFirst <= label.last) {
      const rest = (this.labels[this.labelCount] ??= new SpanLabel());
      rest.copy(label);
      rest.first = restFirst;
      this.push(rest);
    }
    if (last < label.first) return false;
    label.last = last;
    label.settledBefore = this.settled[place];
    if (!label.settledBefore) this.settledPlaces.push(place);
    this.settled[place] = label;
    return true;
  }
}
