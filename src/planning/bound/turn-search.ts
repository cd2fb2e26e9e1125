// Whether all turns can be taken by a deadline. It tries who goes first, and learns from each dead end, as SAT solvers do.
import type { Contest } from './contests';
import { lessonOf, type Need, type Trail } from './lessons';
import { Nogoods } from './nogoods';
import { RISE_CELLS, type Facts, type TurnLimits } from './turn-limits';
import { TurnWindows } from './turn-windows';
import type { RequiredTurn } from './turns';

// The search begins with the stops, where a wait is far longer than on a lane.
const FIRST_BLAME_AT_STOP = 0.5;
// For a dead end after one guess. It is shared among the guesses where there are more.
const BLAME = 10;
// Each dead end counts this many times as much as the one before.
const BLAME_GROWTH = 1.003;
// So that a choice with much blame is taken even where one of its orders would hinder nobody.
const LEAST_PRESSURE_SECONDS = 15;
// After so many dead ends it takes back all guesses, and begins with what has most blame by now.
const DEAD_ENDS_A_ROUND = 50;

/** How much each pair of turns had to do with recent dead ends. That is kept from one deadline to the next. */
export type Blames = Map<number, number>;

export class TurnSearch implements Trail {
  readonly limits: TurnLimits;
  readonly guesses: number[] = [];
  private readonly windows: TurnWindows;
  private readonly nogoods: Nogoods;
  // The first rises that the windows and the nogoods have yet to hear of.
  private nextForWindows: number;
  private nextForNogoods: number;
  // By the first order of a choice.
  private readonly blames: Float64Array;
  /** Those that have any blame. */
  private readonly suspects: number[] = [];
  private readonly pairs: number[];
  private blameStep = 1;
  private deadEndsLeft = DEAD_ENDS_A_ROUND;

  constructor(
    turns: readonly RequiredTurn[],
    contests: readonly Contest[],
    deadline: number,
    private readonly keptBlames: Blames = new Map(),
  ) {
    this.windows = new TurnWindows(turns, contests, deadline);
    this.limits = this.windows.limits;
    this.nogoods = new Nogoods(this.limits);
    this.nextForWindows = this.nextForNogoods = this.limits.historyLength;
    this.blames = new Float64Array(this.limits.values.length / 2);
    this.pairs = turns.map(() => -1);
    for (const contest of contests) {
      for (const [{ after: one }, { after: other }] of contest) {
        const order = this.pairs.push(one * turns.length + other) - 1;
        const atFirst = turns[one].isForward === undefined ? FIRST_BLAME_AT_STOP : 0;
        this.blames[order] = keptBlames.get(this.pairs[order]) ?? atFirst;
        if (this.blames[order] > 0) this.suspects.push(order);
      }
    }
  }

  /** False only where that is proved. Yields after each guess. */
  *mayKeepDeadline(): Generator<void, boolean> {
    if (this.limits.isEmpty) return false;
    try {
      for (;;) {
        for (let deadEnd = this.drawConclusions(); deadEnd; deadEnd = this.drawConclusions())
          if (!this.learn(deadEnd)) return false;
        if (this.limits.isHistoryFull || !this.guess()) return true;
        yield;
      }
    } finally {
      for (const order of this.suspects)
        this.keptBlames.set(this.pairs[order], this.blames[order] / this.blameStep);
    }
  }

  factsBehind({ rise, limit, value }: Need): Facts {
    return this.limits.causeOf(rise) < 0
      ? this.nogoods.factsBehind(rise)
      : this.windows.factsBehind(rise, limit, value);
  }

  blame(limit: number): void {
    if (!this.windows.isOrder(limit)) return;
    const order = Math.min(limit, this.limits.mirror(limit));
    if (this.blames[order] === 0) this.suspects.push(order);
    this.blames[order] += (this.blameStep * BLAME) / (1 + this.guesses.length);
  }

  /** At a dead end, gives facts that hold and can't all. */
  private drawConclusions(): Facts | undefined {
    const { limits, windows } = this;
    let deadEnd: Facts | undefined;
    while (!deadEnd && !limits.isHistoryFull) {
      if (this.nextForWindows < limits.historyLength) {
        deadEnd = windows.brokenBy(this.nextForWindows);
        this.nextForWindows += RISE_CELLS;
      } else if (!windows.isSettled) {
        deadEnd = windows.passOn();
      } else if (this.nextForNogoods < limits.historyLength) {
        const rise = this.nextForNogoods;
        this.nextForNogoods += RISE_CELLS;
        // Or else later rises have taken over all its limits.
        if (limits.lastRises[limits.firstOf(rise)] === rise) deadEnd = this.nogoods.brokenBy(rise);
      } else {
        break;
      }
    }
    return deadEnd;
  }

  /** Takes the tighter order of a choice. False where the earliest starts clash nowhere. */
  private guess(): boolean {
    const { windows, limits } = this;
    if (this.deadEndsLeft <= 0 && this.guesses.length > 0) {
      this.deadEndsLeft = DEAD_ENDS_A_ROUND;
      this.goBackTo(0);
    }
    const clash = this.firstClash();
    if (clash === undefined) return false;
    const first = this.mostTelling() ?? clash;
    const order =
      windows.roomFor(first) > windows.roomFor(limits.mirror(first)) ? limits.mirror(first) : first;
    this.guesses.push(limits.historyLength);
    limits.raise(order, windows.heldAt(order));
    return true;
  }

  /** An open choice with much blame and little room, both of whose orders would narrow the windows. */
  private mostTelling(): number | undefined {
    const { windows, limits } = this;
    let best: number | undefined;
    let bestScore = 0;
    for (const order of this.suspects) {
      if (!windows.isOpen(order)) continue;
      const opposite = limits.mirror(order);
      const room = 1 + windows.roomFor(order) + windows.roomFor(opposite);
      const pressure =
        LEAST_PRESSURE_SECONDS + Math.sqrt(windows.pressureOf(order) * windows.pressureOf(opposite));
      const score = (this.blames[order] * pressure) / (room * room);
      if (score <= bestScore) continue;
      best = order;
      bestScore = score;
    }
    return best;
  }

  private firstClash(): number | undefined {
    const { windows, limits } = this;
    for (let order = this.blames.length - 1; order >= 0 && windows.isOrder(order); order--)
      if (windows.isOpen(order) && windows.delayBy(order) > 0 && windows.delayBy(limits.mirror(order)) > 0)
        return order;
    return undefined;
  }

  /** Takes back the guesses that a dead end rules out. False where it follows from none. */
  private learn(deadEnd: Facts): boolean {
    const lesson = lessonOf(this, deadEnd);
    if (lesson.length === 0) return false;
    this.goBackTo(1 + this.guesses.findLastIndex((guess) => guess <= (lesson[1]?.rise ?? -1)));
    this.nogoods.add(lesson.flatMap(({ limit, value }) => [limit, value]));
    this.blameStep *= BLAME_GROWTH;
    this.deadEndsLeft--;
    return true;
  }

  private goBackTo(depth: number): void {
    const [historyLength] = this.guesses.splice(depth);
    this.nextForWindows = this.nextForNogoods = historyLength;
    this.windows.restore(historyLength);
  }
}
