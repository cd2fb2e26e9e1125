// What the choices of who goes first do to the delays of the turns, which orders those delays rule out, and why.
// The unknowns are the delay at each turn, in a chain for each vehicle, and then each choice, in a chain for each contest.
// An order is one limit of a choice. It holds once that has risen, and the first of a chain asks the most.
import { groupBy } from '../../model/collections';
import type { Contest } from './contests';
import { TurnLimits, type Facts } from './turn-limits';
import type { RequiredTurn } from './turns';

// The cells of an order. It holds where the limits of two delays and its lag add up to 0 at most.
const BEFORE = 0;
const AFTER = 1;
const LAG = 2;
const CELLS = 3;

export class TurnWindows {
  readonly limits: TurnLimits;
  private readonly orders: Int32Array;
  /** By the limit of a delay. The least delays of one leg are a group, and so are its greatest. */
  private readonly groups: Int32Array;
  /** By group: the chains of orders that depend on it, each by its first. */
  private readonly links: Int32Array[];
  /** The groups whose rise has yet to be passed on, as a ring. */
  private readonly waiting: Int32Array;
  private readonly isWaiting: Uint8Array;
  private nextWaiting = 0;
  private waitingCount = 0;
  private readonly turnCount: number;

  constructor(turns: readonly RequiredTurn[], contests: readonly Contest[], deadline: number) {
    const choices = contests.flat();
    const chains = [...groupBy(turns, ({ vehicle }) => vehicle).values(), ...contests];
    const limits = (this.limits = new TurnLimits(
      turns.map(({ head, unhindered }) => head - unhindered).concat(choices.map(() => 0)),
      turns
        .map(({ unhindered, service, tail }) => deadline - tail - service - unhindered)
        .concat(choices.map(() => 1)),
      chains.map(({ length }) => length),
    ));
    const { length } = limits.values;
    this.turnCount = turns.length;
    const orders = (this.orders = new Int32Array(length * CELLS));
    choices.forEach((choice, at) =>
      choice.forEach(({ before, after, lag }, side) => {
        const order = side === 0 ? turns.length + at : limits.mirror(turns.length + at);
        orders[order * CELLS + BEFORE] = before;
        orders[order * CELLS + AFTER] = limits.mirror(after);
        orders[order * CELLS + LAG] = lag;
      }),
    );

    const groups = (this.groups = new Int32Array(length));
    let legCount = 0;
    turns.forEach(({ leg }, turn) => {
      if (leg !== turns[turn - 1]?.leg) legCount++;
      groups[turn] = legCount - 1;
    });
    turns.forEach((_, turn) => (groups[limits.mirror(turn)] = 2 * legCount - 1 - groups[turn]));
    const links = Array.from({ length: 2 * legCount }, (): number[] => []);
    for (let first = turns.length; this.isOrder(first); first = limits.chainEnds[first])
      for (const cell of [BEFORE, AFTER]) links[groups[orders[first * CELLS + cell]]].push(first);
    this.links = links.map((firsts) => Int32Array.from(firsts));
    this.waiting = new Int32Array(links.length);
    this.isWaiting = new Uint8Array(links.length);
    this.wake(0, links.length - 1);
  }

  get isSettled(): boolean {
    return this.waitingCount === 0;
  }

  isOpen(order: number): boolean {
    const { limits } = this;
    return limits.values[order] + limits.values[limits.mirror(order)] < 0;
  }

  isOrder(limit: number): boolean {
    return limit >= this.turnCount && this.limits.mirror(limit) >= this.turnCount;
  }

  /** The value at which an order holds. */
  heldAt(order: number): number {
    return 2 * order < this.limits.values.length ? 1 : 0;
  }

  /** The time that an order would leave to spare. */
  roomFor(order: number): number {
    const { orders } = this;
    const { values } = this.limits;
    const at = order * CELLS;
    return -(values[orders[at + BEFORE]] + orders[at + LAG] + values[orders[at + AFTER]]);
  }

  /** By how much an order would put its second turn off. */
  delayBy(order: number): number {
    const { orders, limits } = this;
    const at = order * CELLS;
    return (
      limits.values[orders[at + BEFORE]] + orders[at + LAG] - limits.values[limits.mirror(orders[at + AFTER])]
    );
  }

  /** By how much an order would put its second turn off, and bring the latest start of its first one forward. */
  pressureOf(order: number): number {
    const { orders, limits } = this;
    const at = order * CELLS;
    const advance =
      limits.values[orders[at + AFTER]] +
      orders[at + LAG] -
      limits.values[limits.mirror(orders[at + BEFORE])];
    return Math.max(0, this.delayBy(order)) + Math.max(0, advance);
  }

  /** Takes note of a rise, or gives facts that hold and can't all. */
  brokenBy(rise: number): Facts | undefined {
    const { limits, groups } = this;
    const first = limits.firstOf(rise);
    if (this.isOrder(first)) return this.impose(first);
    this.wake(groups[first], groups[limits.endOf(rise) - 1]);
    return undefined;
  }

  /** Passes on the rises of one group, or gives facts that hold and can't all. */
  passOn(): Facts | undefined {
    const group = this.waiting[this.nextWaiting];
    if (++this.nextWaiting === this.waiting.length) this.nextWaiting = 0;
    this.waitingCount--;
    this.isWaiting[group] = 0;
    const links = this.links[group];
    for (let at = 0; at < links.length; at++) {
      const broken = this.follow(links[at]);
      if (broken) return broken;
    }
    return undefined;
  }

  restore(historyLength: number): void {
    this.limits.restore(historyLength);
    this.isWaiting.fill(0);
    this.waitingCount = 0;
  }

  private wake(first: number, last: number): void {
    const { waiting, isWaiting } = this;
    for (let group = first; group <= last; group++) {
      if (isWaiting[group]) continue;
      isWaiting[group] = 1;
      waiting[(this.nextWaiting + this.waitingCount++) % waiting.length] = group;
    }
  }

  /** The facts that made one of its rises take a limit to a value. */
  factsBehind(rise: number, limit: number, value: number): Facts {
    const { limits, orders } = this;
    if (this.isOrder(limit)) return this.factsAgainst(limits.mirror(limit), rise);
    const order = limits.causeOf(rise);
    const source = orders[order * CELLS + (limit < this.turnCount ? BEFORE : AFTER)];
    return [order, this.heldAt(order), source, value - orders[order * CELLS + LAG]];
  }

  /** Of a chain's orders only two matter: the one that asks most of those that hold, and of those that are open. */
  private follow(first: number): Facts | undefined {
    const { limits } = this;
    const { length } = limits.values;
    const end = limits.chainEnds[first];
    const held = limits.fronts[end];
    const open = length - limits.fronts[length - first];
    let fits = open;
    while (fits < held && this.roomFor(fits) < 0) fits++;
    if (fits > open) limits.raise(length - fits, this.heldAt(length - fits));
    return held < end ? this.impose(held) : undefined;
  }

  private impose(order: number): Facts | undefined {
    const { limits, orders } = this;
    const { values } = limits;
    const before = orders[order * CELLS + BEFORE];
    const after = orders[order * CELLS + AFTER];
    const lag = orders[order * CELLS + LAG];
    if (values[before] + lag + values[after] > 0)
      return [order, this.heldAt(order), ...this.factsAgainst(order, limits.historyLength)];
    if (values[before] + lag > values[limits.mirror(after)])
      limits.raise(limits.mirror(after), values[before] + lag, order);
    if (values[after] + lag > values[limits.mirror(before)])
      limits.raise(limits.mirror(before), values[after] + lag, order);
    return undefined;
  }

  /** The weakest two facts from before a rise that leave an order no room. The later rises are given up first. */
  private factsAgainst(order: number, until: number): Facts {
    const { limits, orders } = this;
    const sides = [orders[order * CELLS + BEFORE], orders[order * CELLS + AFTER]];
    const rises = sides.map((limit) => {
      let rise = limits.lastRises[limit];
      while (rise >= until) rise = limits.riseBefore(rise, limit);
      return rise;
    });
    const needed = 1 - orders[order * CELLS + LAG];
    const goBack = (side: number): boolean => {
      const before = limits.riseBefore(rises[side], sides[side]);
      if (before < 0 || limits.valueOf(before) + limits.valueOf(rises[1 - side]) < needed) return false;
      rises[side] = before;
      return true;
    };
    let later: number;
    do later = rises[0] > rises[1] ? 0 : 1;
    while (goBack(later) || goBack(1 - later));
    // What is still to spare is shared, except with a value from the start, which costs nothing to ask for.
    const older = limits.valueOf(rises[1 - later]);
    const spare = limits.valueOf(rises[later]) + older - needed;
    const share = limits.riseBefore(rises[1 - later], sides[1 - later]) < 0 ? 0 : spare >> 1;
    return [sides[later], needed - older + share, sides[1 - later], older - share];
  }
}
