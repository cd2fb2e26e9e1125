// The labels of one A* search: their costs, their queue, and which of them beat which.
import { MinHeap } from '../../../model/min-heap';
import { Label } from './label';
import type { Way } from './roads';
import { PLAIN_STYLE, type Style } from './style';

const BUCKET_BITS = 13;
/** What a second gained is worth against a second of harm, between two labels at one place. */
const TIME_FOR_HARM = 0.4;
const HARM_TOLERANCE = 0.5;
/** Of two equal labels, the one nearer its goal goes first. */
const NEARNESS_WEIGHT = 0.001;

export class OpenLabels {
  count = 0;
  private readonly labels: Label[] = [];
  private readonly heap = new MinHeap();
  private readonly lastSettled = new Int32Array(1 << BUCKET_BITS);
  private readonly settledIn = new Int32Array(1 << BUCKET_BITS);
  private search = 0;
  private style = PLAIN_STYLE;
  private dueSeconds = 0;
  private salt = 0;
  private taken = 0;

  constructor(private readonly anyWay: Way) {}

  reset(style: Style, dueSeconds: number, salt: number): void {
    this.search++;
    this.count = 0;
    this.heap.clear();
    this.style = style;
    this.dueSeconds = dueSeconds;
    this.salt = salt;
  }

  /** Queues a copy of the draft and gives it, unless it is too late, forbidden or beaten. */
  offer(draft: Label, leftSeconds: number): Label | undefined {
    const { style } = this;
    const overdueSeconds = draft.seconds + leftSeconds - this.dueSeconds;
    const ownLateSeconds = Math.max(0, overdueSeconds);
    const greaterLateSeconds = Math.max(ownLateSeconds, draft.lateSeconds);
    if (greaterLateSeconds > style.lateLimitSeconds) return undefined;
    draft.key = keyOf(draft);
    if (Math.imul(draft.key ^ this.salt, 0x85ebca6b) >>> 8 < style.blindShare * 2 ** 24) return undefined;
    if (this.isBeaten(draft)) return undefined;

    if (this.count === this.labels.length) this.labels.push(new Label(this.anyWay));
    const label = this.labels[this.count];
    label.copy(draft);
    const cost =
      greaterLateSeconds +
      style.lesserLateWeight * Math.min(ownLateSeconds, draft.lateSeconds) +
      style.arrivalWeight * overdueSeconds +
      NEARNESS_WEIGHT * leftSeconds +
      this.toll(draft);
    this.heap.push(cost, this.count++);
    return label;
  }

  takeCheapest(): Label | undefined {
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

  isBeaten(label: Label): boolean {
    const bucket = label.key >>> (32 - BUCKET_BITS);
    if (this.settledIn[bucket] !== this.search) return false;
    const harm = label.lateSeconds + this.toll(label) + HARM_TOLERANCE;
    for (let at = this.lastSettled[bucket]; at >= 0;) {
      const rival = this.labels[at];
      if (rival.key === label.key) {
        const slowerSeconds = Math.max(0, rival.seconds - label.seconds);
        if (rival.lateSeconds + this.toll(rival) + TIME_FOR_HARM * slowerSeconds <= harm) return true;
      }
      at = rival.rival;
    }
    return false;
  }

  private toll(label: Label): number {
    const { pushWeight, detourWeight, bayStayWeight } = this.style;
    return (
      pushWeight * label.pushSeconds + detourWeight * label.detourSeconds + bayStayWeight * label.bayStays
    );
  }
}

function keyOf({ way, leg, lanePlace, slot, slotPlace }: Label): number {
  const road = Math.imul(2 * way.index + leg + 1, 0x9e3779b1);
  const inLane = Math.imul((road ^ (road >>> 15)) + lanePlace, 0x2c1b3c6d);
  return Math.imul((inLane ^ (inLane >>> 15)) + (slot << 16) + slotPlace, 0x297a2d39);
}
