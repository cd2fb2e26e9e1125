// Whole numbers that only rise, with the history of their rises. All that the search about turns knows is kept in them.

/** Pairs of numbers, one after another: a limit, and a value that it has reached. */
export type Facts = number[];

// Turns that wait for one another in a circle rise until they have no room, which on a long day can be millions of times.
const MAX_REPLACED = 1_000_000;
// The cells of one rise in the history.
const FIRST = 0;
const END = 1;
const VALUE = 2;
const CAUSE = 3;
const REPLACED = 4;
export const RISE_CELLS = 5;

/**
 * Each unknown has two limits: its least value, and minus its greatest. The unknowns form chains, in which none is less
 * than the one before. The least values come first and the others follow in reverse, so a rise always carries on upward.
 */
export class TurnLimits {
  readonly values: Int32Array;
  /** By limit: the first limit of the next chain. */
  readonly chainEnds: Int32Array;
  /** By the end of a chain whose unknowns have two values: the first of its limits that has risen, or else that end. */
  readonly fronts: Int32Array;
  /** By limit: the place of its last rise in the history, which begins with one for each limit. */
  readonly lastRises: Int32Array;
  historyLength: number;
  private history: Int32Array;
  /** For each rise, and each limit that it reached: the rise before. */
  private replaced: Int32Array;
  private replacedLength = 0;

  /** `leasts` and `mosts` are by unknown, one chain after another. */
  constructor(leasts: readonly number[], mosts: readonly number[], chainLengths: readonly number[]) {
    const values = (this.values = new Int32Array(2 * leasts.length));
    values.set(leasts);
    mosts.forEach((most, at) => (values[this.mirror(at)] = -most));
    this.chainEnds = new Int32Array(values.length);
    this.fronts = new Int32Array(values.length + 1);
    this.lastRises = new Int32Array(values.length);
    this.historyLength = values.length * RISE_CELLS;
    this.history = new Int32Array(2 * this.historyLength);
    this.replaced = new Int32Array(2 * values.length);
    let limit = 0;
    for (const length of [...chainLengths, ...chainLengths.toReversed()]) {
      const end = limit + length;
      for (let value = -Infinity; limit < end; limit++) {
        value = Math.max(value, values[limit]);
        this.lastRises[limit] = limit * RISE_CELLS;
        this.history[limit * RISE_CELLS + VALUE] = values[limit] = value;
        this.chainEnds[limit] = this.fronts[end] = end;
      }
    }
  }

  get isEmpty(): boolean {
    return this.values.some((value, limit) => this.isRuledOut(limit, value));
  }

  get isHistoryFull(): boolean {
    return this.replacedLength > MAX_REPLACED;
  }

  /** The other limit of the same unknown. The opposite of reaching a value is that the mirror reaches 1 less that value. */
  mirror(limit: number): number {
    return this.values.length - 1 - limit;
  }

  isRuledOut(limit: number, value: number): boolean {
    return value + this.values[this.mirror(limit)] > 0;
  }

  firstOf(rise: number): number {
    return this.history[rise + FIRST];
  }

  endOf(rise: number): number {
    return this.history[rise + END];
  }

  valueOf(rise: number): number {
    return this.history[rise + VALUE];
  }

  causeOf(rise: number): number {
    return this.history[rise + CAUSE];
  }

  /** The rise of a limit before one of its rises, or −1 where that is its value from the start. */
  riseBefore(rise: number, limit: number): number {
    const { history } = this;
    return history[rise + END] === 0
      ? -1
      : this.replaced[history[rise + REPLACED] + limit - history[rise + FIRST]];
  }

  /** The first rise by which a limit had a value that it has. */
  riseTo(limit: number, value: number): number {
    for (let rise = this.lastRises[limit]; ;) {
      const before = this.riseBefore(rise, limit);
      if (before < 0 || this.valueOf(before) < value) return rise;
      rise = before;
    }
  }

  /** To a higher value that is not ruled out. `cause` is the caller's own note. */
  raise(first: number, value: number, cause = 0): void {
    const { values, lastRises, historyLength: rise } = this;
    if (rise === this.history.length) this.history = doubled(this.history);
    if (this.replacedLength + values.length > this.replaced.length) this.replaced = doubled(this.replaced);
    const { history, replaced } = this;
    const chainEnd = this.chainEnds[first];
    let place = (history[rise + REPLACED] = this.replacedLength);
    let limit = first;
    for (; limit < chainEnd && values[limit] < value; limit++) {
      replaced[place++] = lastRises[limit];
      lastRises[limit] = rise;
      values[limit] = value;
    }
    this.fronts[chainEnd] = history[rise + FIRST] = first;
    history[rise + END] = limit;
    history[rise + VALUE] = value;
    history[rise + CAUSE] = cause;
    this.historyLength += RISE_CELLS;
    this.replacedLength = place;
  }

  restore(historyLength: number): void {
    const { history, replaced, values, lastRises } = this;
    let place = this.replacedLength;
    for (let rise = this.historyLength - RISE_CELLS; rise >= historyLength; rise -= RISE_CELLS) {
      const first = history[rise + FIRST];
      const end = (this.fronts[this.chainEnds[first]] = history[rise + END]);
      for (let limit = end - 1; limit >= first; limit--)
        values[limit] = history[(lastRises[limit] = replaced[--place]) + VALUE];
    }
    this.historyLength = historyLength;
    this.replacedLength = place;
  }
}

function doubled(cells: Int32Array): Int32Array {
  const longer = new Int32Array(2 * cells.length);
  longer.set(cells);
  return longer;
}
