// When each turn may begin within a deadline, as choices of who goes first narrow that, and which choices did so.
import type { RequiredTurn } from './turns';

// Between the limits of two vehicles.
const UNLINKED = -(2 ** 29);
// Turns that wait for one another in a circle rise until they have no room, which on a long day can be millions of times.
const MAX_RISES = 1_000_000;
// The cells of one rise in the history.
const LIMIT = 0;
const VALUE = 1;
const BEFORE = 2;
const CHOICE = 3;
const CAUSE = 4;
const CELLS = 5;

/**
 * Each turn has two limits, both of which only rise: its earliest start, and minus its latest. The earliest are in the
 * order of the turns, and the latest follow in reverse, so that a rise always carries on to the next limit of its vehicle.
 */
export class TurnLimits {
  readonly values: Int32Array;
  /** By limit: the place of its last rise in the history, which begins with one for each limit. */
  readonly lastRises: Int32Array;
  historyLength: number;
  private history: Int32Array;
  /** By limit: how far the next is above it at least. */
  private readonly onward: Int32Array;

  constructor(turns: readonly RequiredTurn[], deadline: number) {
    const lags = turns
      .slice(1)
      .map(({ vehicle, unhindered }, at) =>
        vehicle === turns[at].vehicle ? unhindered - turns[at].unhindered : UNLINKED,
      );
    this.onward = Int32Array.from([...lags, UNLINKED, ...lags.toReversed(), UNLINKED]);
    const latest = turns.map(({ service, tail }) => service + tail - deadline).reverse();
    const values = (this.values = Int32Array.from([...turns.map(({ head }) => head), ...latest]));
    for (let at = 1; at < values.length; at++)
      values[at] = Math.max(values[at], values[at - 1] + this.onward[at - 1]);
    this.lastRises = values.map((_, limit) => limit * CELLS);
    this.historyLength = values.length * CELLS;
    this.history = new Int32Array(8 * this.historyLength);
    values.forEach((value, limit) => this.history.set([limit, value, -1], limit * CELLS));
  }

  get isEmpty(): boolean {
    return this.values.some((value, limit) => value + this.values[this.mirror(limit)] > 0);
  }

  get isHistoryFull(): boolean {
    return this.historyLength > MAX_RISES * CELLS;
  }

  /** The other limit of the same turn. */
  mirror(limit: number): number {
    return this.values.length - 1 - limit;
  }

  /** Raises a limit to `lag` above another, because of a choice. Gives the first limit after it that stays as it was. */
  raise(target: number, source: number, lag: number, choice: number): number {
    const { values, lastRises, onward } = this;
    if (this.historyLength + values.length * CELLS > this.history.length) this.growHistory();
    const { history } = this;
    const cause = lastRises[source];
    let limit = target;
    let rise = this.historyLength;
    for (
      let value = values[source] + lag;
      limit < values.length && value > values[limit];
      value += onward[limit++]
    ) {
      history[rise + LIMIT] = limit;
      history[rise + VALUE] = values[limit] = value;
      history[rise + BEFORE] = lastRises[limit];
      history[rise + CHOICE] = choice;
      history[rise + CAUSE] = cause;
      lastRises[limit] = rise;
      rise += CELLS;
    }
    this.historyLength = rise;
    return limit;
  }

  restore(historyLength: number): void {
    const { history, values, lastRises } = this;
    for (let rise = this.historyLength - CELLS; rise >= historyLength; rise -= CELLS) {
      const before = history[rise + BEFORE];
      lastRises[history[rise + LIMIT]] = before;
      values[history[rise + LIMIT]] = history[before + VALUE];
    }
    this.historyLength = historyLength;
  }

  /** Choices that are enough for two rises to add up to what they do, less `spare`. A rise that isn't needed for that is passed over. */
  choicesBehind(one: number, other: number, spare: number): number[] {
    const { history } = this;
    const choices: number[] = [];
    for (let rise of [one, other]) {
      for (let before = history[rise + BEFORE]; before >= 0; before = history[rise + BEFORE]) {
        const gain = history[rise + VALUE] - history[before + VALUE];
        if (gain <= spare) {
          spare -= gain;
          rise = before;
        } else {
          choices.push(history[rise + CHOICE]);
          rise = history[rise + CAUSE];
        }
      }
    }
    return choices;
  }

  private growHistory(): void {
    const longer = new Int32Array(2 * this.history.length);
    longer.set(this.history);
    this.history = longer;
  }
}
