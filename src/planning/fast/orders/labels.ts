// The labels of one A* search: their costs, their queue, and which of them beat which.
import { MinHeap } from '../../../model/min-heap';
import { NO_EVENT } from './event-graph';
import type { PlacedStage } from './planned-trip';
import type { SiteTurns } from './site-turns';
import { costOf, PLAIN_STYLE, type RouteStyle } from './style';
import type { Timeframe } from './timeframe';
import { NO_RESOURCE, type Way } from './way-graph';

const BUCKET_BITS = 13;
/** What a second gained is worth against a second of harm, between two labels at one place. */
const TIME_FOR_HARM = 0.4;
const HARM_TOLERANCE = 0.5;
const OVERRUN_WEIGHT = 4;
/** Of two equal labels, the one nearer its goal goes first. */
const NEARNESS_WEIGHT = 0.001;

const FIRST_HURRY_WEIGHT = 0.04;
const HURRY_GROWTH = 3;
const PATIENCE_GROWTH = 1.5;

/** A partial route in the search for one trip: its last stage, and what the route has cost so far. */
export class RouteLabel implements PlacedStage {
  parent: RouteLabel = this;
  leg = 0;
  trackPlace = 0;
  slot = NO_RESOURCE;
  slotPlace = 0;
  gate = NO_RESOURCE;
  gatePlace = 0;
  heldUntilSeconds = 0;

  /** When the stage can end. */
  seconds = 0;
  /** The most by which the route pushes another vehicle past its latest time, and past its earliest. */
  lateSeconds = 0;
  pushSeconds = 0;
  /** The most by which it misses a deadline of its own. */
  overrunSeconds = 0;
  /** Driving beyond the quickest route, and stays in bays. */
  detourSeconds = 0;
  bayStays = 0;
  /** The least time to go from any vertex of this leg so far. */
  nearestSeconds = 0;

  // Events that the stage's beginning waits for, and that its end waits for.
  trackAhead = NO_EVENT;
  slotAhead = NO_EVENT;
  gateAhead = NO_EVENT;
  exitAhead = NO_EVENT;
  /** The latest time among these, over the whole route. No event after it can be in the route's past. */
  pastSeconds = 0;

  // Events that wait for the stage's beginning, and for its end.
  trackBehind = NO_EVENT;
  gateBehind = NO_EVENT;
  exitBehind = NO_EVENT;
  slotBehind = NO_EVENT;
  /** Ending the stage after these times pushes the vehicles behind, and makes them late. */
  calmUntilSeconds = 0;
  dueSeconds = 0;

  cost = Infinity;
  /** The least time from the stage's end to the trip's. */
  leftSeconds = 0;
  /** Whether the later places in the same order are still to be tried. */
  hasLaterPlaces = false;
  /** Names the way, leg and places. Labels with one key compete. */
  key = 0;
  /** The label that was settled before it in its bucket. */
  rival = -1;

  constructor(public way: Way) {}

  copy(other: RouteLabel): void {
    this.parent = other.parent;
    this.way = other.way;
    this.leg = other.leg;
    this.trackPlace = other.trackPlace;
    this.slot = other.slot;
    this.slotPlace = other.slotPlace;
    this.gate = other.gate;
    this.gatePlace = other.gatePlace;
    this.seconds = other.seconds;
    this.lateSeconds = other.lateSeconds;
    this.pushSeconds = other.pushSeconds;
    this.overrunSeconds = other.overrunSeconds;
    this.heldUntilSeconds = 0;
    this.detourSeconds = other.detourSeconds;
    this.bayStays = other.bayStays;
    this.nearestSeconds = other.nearestSeconds;
    this.trackAhead = other.trackAhead;
    this.slotAhead = other.slotAhead;
    this.gateAhead = other.gateAhead;
    this.exitAhead = other.exitAhead;
    this.trackBehind = other.trackBehind;
    this.gateBehind = other.gateBehind;
    this.exitBehind = other.exitBehind;
    this.slotBehind = other.slotBehind;
    this.calmUntilSeconds = other.calmUntilSeconds;
    this.dueSeconds = other.dueSeconds;
    this.key = other.key;
    this.hasLaterPlaces = false;
  }

  isRoot(): boolean {
    return this.parent === this;
  }
}

export class OpenLabels {
  count = 0;
  private readonly labels: RouteLabel[] = [];
  private readonly heap = new MinHeap();
  private readonly lastSettled = new Int32Array(1 << BUCKET_BITS);
  private readonly settledIn = new Int32Array(1 << BUCKET_BITS);
  private search = 0;
  private style = PLAIN_STYLE;
  private frame: Timeframe | undefined = undefined;
  private dueSeconds = 0;
  private salt = 0;
  private taken = 0;
  private patience = Infinity;
  private nearnessWeight = NEARNESS_WEIGHT;

  constructor(
    private readonly anyWay: Way,
    private readonly turns: SiteTurns,
  ) {}

  reset(
    style: RouteStyle,
    frame: Timeframe | undefined,
    dueSeconds: number,
    salt: number,
    patience: number,
  ): void {
    this.patience = patience;
    this.nearnessWeight = NEARNESS_WEIGHT;
    this.search++;
    this.count = 0;
    this.heap.clear();
    this.style = style;
    this.frame = frame;
    this.dueSeconds = dueSeconds;
    this.salt = salt;
  }

  /** Queues a copy of the draft and gives it, unless it is too late, forbidden or beaten. */
  offer(draft: RouteLabel, leftSeconds: number): RouteLabel | undefined {
    const { style, frame } = this;
    let endSeconds = draft.seconds + leftSeconds;
    if (frame) {
      const { parent } = draft;
      draft.overrunSeconds = Math.max(parent.overrunSeconds, endSeconds - frame.dueEnds[parent.leg]);
      endSeconds = Math.max(endSeconds, frame.soonestEnds[draft.leg]);
    }
    const timeCost =
      draft.leg === 0
        ? this.turns.leastCost(endSeconds, draft.lateSeconds, draft.pushSeconds)
        : costOf(style, endSeconds - this.dueSeconds, draft.lateSeconds, draft.pushSeconds);
    if (timeCost === Infinity) return undefined;
    draft.key = keyOf(draft);
    if (Math.imul(draft.key ^ this.salt, 0x85ebca6b) >>> 8 < style.blindPlaces) return undefined;
    if (this.isBeaten(draft)) return undefined;

    if (this.count === this.labels.length) this.labels.push(new RouteLabel(this.anyWay));
    const label = this.labels[this.count];
    label.copy(draft);
    label.cost = timeCost + this.roadToll(draft);
    label.leftSeconds = leftSeconds;
    this.heap.push(label.cost + this.nearnessWeight * leftSeconds, this.count++);
    return label;
  }

  takeCheapest(): RouteLabel | undefined {
    if (this.count > this.patience) this.hurry();
    if (this.heap.size === 0) return undefined;
    this.taken = this.heap.pop();
    return this.labels[this.taken];
  }

  /** Lets the label that was taken last beat later ones. */
  settleTaken(): void {
    const label = this.labels[this.taken];
    const bucket = label.key >>> (32 - BUCKET_BITS);
    label.rival = this.settledIn[bucket] === this.search ? this.lastSettled[bucket] : -1;
    this.settledIn[bucket] = this.search;
    this.lastSettled[bucket] = this.taken;
  }

  isBeaten(label: RouteLabel): boolean {
    const bucket = label.key >>> (32 - BUCKET_BITS);
    if (this.settledIn[bucket] !== this.search) return false;
    const harm = this.harm(label) + HARM_TOLERANCE;
    for (let at = this.lastSettled[bucket]; at >= 0;) {
      const rival = this.labels[at];
      if (rival.key === label.key) {
        const slowerSeconds = Math.max(0, rival.seconds - label.seconds);
        if (this.harm(rival) + TIME_FOR_HARM * slowerSeconds <= harm) return true;
      }
      at = rival.rival;
    }
    return false;
  }

  /** A few searches would take most of all the time. The longer one runs, the more it favours labels near the goal. */
  private hurry(): void {
    const { heap, labels } = this;
    this.patience *= PATIENCE_GROWTH;
    this.nearnessWeight = Math.max(FIRST_HURRY_WEIGHT, HURRY_GROWTH * this.nearnessWeight);
    for (const at of heap.drain())
      heap.push(labels[at].cost + this.nearnessWeight * labels[at].leftSeconds, at);
  }

  private harm(label: RouteLabel): number {
    return label.lateSeconds + this.style.pushWeight * label.pushSeconds + this.roadToll(label);
  }

  private roadToll(label: RouteLabel): number {
    const { detourWeight, bayStayWeight } = this.style;
    return (
      detourWeight * label.detourSeconds +
      bayStayWeight * label.bayStays +
      OVERRUN_WEIGHT * label.overrunSeconds
    );
  }
}

function keyOf({ way, leg, trackPlace, slot, slotPlace }: RouteLabel): number {
  const road = Math.imul(2 * way.index + (leg & 1) + 1 + ((leg >> 1) << 22), 0x9e3779b1);
  const inTrack = Math.imul((road ^ (road >>> 15)) + trackPlace, 0x2c1b3c6d);
  return Math.imul((inTrack ^ (inTrack >>> 15)) + (slot << 16) + slotPlace, 0x297a2d39);
}
