// What the choices of who goes first do to the limits of the turns, and which choices those limits rule out in turn.
// Choice `2p` has the first turn of pair `p` go first, and `2p + 1` the second.
import { TurnLimits } from './turn-limits';
import type { TurnPair, RequiredTurn } from './turns';

/** Those who make the choices. */
export interface Chooser {
  /** By choice: 1 where it is made, −1 where its opposite is, or else 0. */
  readonly made: Int8Array;
  /** The limits leave no room for it. `causesOf` can now say why. */
  ruleOut(choice: number): void;
}

// A link is what a choice implies for one limit: another is at least a lag above it. Each choice has two.
const CHOICE = 0;
const TARGET = 1;
const LAG = 2;
const IDLE_UNTIL = 3;
const CELLS = 4;

export class TurnWindows {
  readonly limits: TurnLimits;
  // By choice: the turn that goes first, and for how long.
  private readonly firsts: Int32Array;
  private readonly services: Int32Array;
  /** By choice that is ruled out: the two rises that did it, and by how many seconds more than was needed. */
  private readonly squeezes: Int32Array;
  /** By their source. Of one source, those that it has to rise least for come first. */
  private readonly links: Int32Array;
  private readonly linkStarts: Int32Array;
  /** The limits whose rise has yet to be passed on, as a ring. */
  private readonly waiting: Int32Array;
  private readonly isWaiting: Uint8Array;
  private nextWaiting = 0;
  private waitingCount = 0;

  constructor(
    turns: readonly RequiredTurn[],
    pairs: readonly TurnPair[],
    deadline: number,
    private readonly chooser: Chooser,
  ) {
    this.limits = new TurnLimits(turns, deadline);
    const { length } = this.limits.values;
    this.firsts = new Int32Array(2 * pairs.length).map((_, choice) => pairs[choice >> 1][choice & 1]);
    this.services = this.firsts.map((turn) => turns[turn].service);
    this.squeezes = new Int32Array(3 * this.firsts.length);
    this.links = new Int32Array(2 * this.firsts.length * CELLS);
    this.linkStarts = new Int32Array(length + 1);
    this.addLinks();
    this.waiting = new Int32Array(length);
    this.isWaiting = new Uint8Array(length);
    this.wake(0, length);
  }

  get isSettled(): boolean {
    return this.waitingCount === 0;
  }

  /** The time that a choice would leave to spare. */
  roomFor(choice: number): number {
    const { limits, firsts } = this;
    return (
      -limits.values[limits.mirror(firsts[choice ^ 1])] -
      this.services[choice] -
      limits.values[firsts[choice]]
    );
  }

  /** Whether a choice would put its second turn off. */
  delays(choice: number): boolean {
    const { values } = this.limits;
    return values[this.firsts[choice]] + this.services[choice] > values[this.firsts[choice ^ 1]];
  }

  impose(choice: number): void {
    const { limits, firsts, services } = this;
    if (this.follow(choice, firsts[choice], firsts[choice ^ 1], services[choice]))
      this.follow(choice, limits.mirror(firsts[choice ^ 1]), limits.mirror(firsts[choice]), services[choice]);
  }

  /** Passes on the rise of one limit. */
  passOn(): void {
    const {
      links,
      limits: { values },
      chooser: { made },
    } = this;
    const source = this.takeWaiting();
    const value = values[source];
    for (
      let link = this.linkStarts[source], end = this.linkStarts[source + 1];
      link < end && links[link + IDLE_UNTIL] < value;
      link += CELLS
    ) {
      const choice = links[link + CHOICE];
      if (made[choice] >= 0 && !this.follow(choice, source, links[link + TARGET], links[link + LAG])) return;
    }
  }

  /** Choices that are made, and are enough to rule this one out. */
  causesOf(choice: number): number[] {
    const { squeezes } = this;
    return this.limits.choicesBehind(
      squeezes[3 * choice],
      squeezes[3 * choice + 1],
      squeezes[3 * choice + 2],
    );
  }

  restore(historyLength: number): void {
    this.limits.restore(historyLength);
    this.isWaiting.fill(0);
    this.waitingCount = 0;
  }

  /** False where a choice that is made has no room. */
  private follow(choice: number, source: number, target: number, lag: number): boolean {
    const { limits, chooser, squeezes } = this;
    const value = limits.values[source] + lag;
    if (value <= limits.values[target]) return true;
    const isMade = chooser.made[choice] > 0;
    const excess = value + limits.values[limits.mirror(target)];
    if (excess <= 0) {
      if (isMade) this.wake(target, limits.raise(target, source, lag, choice));
      return true;
    }
    squeezes[3 * choice] = limits.lastRises[source];
    squeezes[3 * choice + 1] = limits.lastRises[limits.mirror(target)];
    squeezes[3 * choice + 2] = excess - 1;
    chooser.ruleOut(choice);
    return !isMade;
  }

  private wake(first: number, end: number): void {
    const { waiting, isWaiting } = this;
    for (let limit = first; limit < end; limit++) {
      if (isWaiting[limit]) continue;
      isWaiting[limit] = 1;
      const place = this.nextWaiting + this.waitingCount++;
      waiting[place < waiting.length ? place : place - waiting.length] = limit;
    }
  }

  private takeWaiting(): number {
    const limit = this.waiting[this.nextWaiting];
    if (++this.nextWaiting === this.waiting.length) this.nextWaiting = 0;
    this.waitingCount--;
    this.isWaiting[limit] = 0;
    return limit;
  }

  private addLinks(): void {
    const { limits, firsts, services, links, linkStarts } = this;
    // The pairs' two choices put each of their turns first once and second once.
    for (const turn of firsts) {
      linkStarts[turn + 1] += CELLS;
      linkStarts[limits.mirror(turn) + 1] += CELLS;
    }
    for (let limit = 1; limit < linkStarts.length; limit++) linkStarts[limit] += linkStarts[limit - 1];
    const ends = linkStarts.slice();
    const add = (choice: number, source: number, target: number): void => {
      const idleUntil = limits.values[target] - services[choice];
      let link = ends[source];
      for (; link > linkStarts[source] && links[link - CELLS + IDLE_UNTIL] > idleUntil; link -= CELLS)
        for (let cell = link; cell < link + CELLS; cell++) links[cell] = links[cell - CELLS];
      links[link + CHOICE] = choice;
      links[link + TARGET] = target;
      links[link + LAG] = services[choice];
      links[link + IDLE_UNTIL] = idleUntil;
      ends[source] += CELLS;
    };
    firsts.forEach((first, choice) => {
      add(choice, first, firsts[choice ^ 1]);
      add(choice, limits.mirror(firsts[choice ^ 1]), limits.mirror(first));
    });
  }
}
