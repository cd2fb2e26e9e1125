// Whether all turns can be taken by a deadline. It tries who goes first, and learns from each dead end, as SAT solvers do.
import { Nogoods } from './nogoods';
import { TurnWindows, type Chooser } from './turn-windows';
import type { Contest, RequiredTurn } from './turns';

// Each dead end counts this many times as much as the one before.
const BLAME_GROWTH = 1.003;

export class TurnSearch implements Chooser {
  readonly made: Int8Array;
  private readonly windows: TurnWindows;
  private readonly nogoods: Nogoods;
  /** The choices that are made, in order, and how many of them have had their effect. */
  private readonly trail: number[] = [];
  private imposed = 0;
  /** The lengths of the trail and of the windows' history before each guess. */
  private readonly guesses: [number, number][] = [];
  // By pair.
  private readonly blames: Float64Array;
  private readonly depths: Int32Array;
  /** The nogood that forced its choice, where one did. */
  private readonly reasons: (number[] | undefined)[];
  /** Choices that are made, and can't all be. */
  private deadEnd?: number[];
  /** The pairs that have any blame. */
  private readonly suspects: number[];
  private blameStep = 1;

  constructor(
    turns: readonly RequiredTurn[],
    private readonly contests: readonly Contest[],
    deadline: number,
  ) {
    this.made = new Int8Array(2 * contests.length);
    this.blames = new Float64Array(contests.map(({ blame }) => blame));
    this.suspects = [...contests.keys()].filter((pair) => this.blames[pair] > 0);
    this.depths = new Int32Array(contests.length);
    this.reasons = contests.map(() => undefined);
    this.windows = new TurnWindows(
      turns,
      contests.map(({ pair }) => pair),
      deadline,
      this,
    );
    this.nogoods = new Nogoods(this.made, (choice, nogood) => this.make(choice, nogood));
  }

  /** False only where that is proved. Yields after each guess. */
  *mayKeepDeadline(): Generator<void, boolean> {
    if (this.windows.limits.isEmpty) return false;
    try {
      for (;;) {
        while (!this.drawConclusions()) {
          if (this.guesses.length === 0) return false;
          this.learn(this.deadEnd!);
        }
        if (this.windows.limits.isHistoryFull || !this.guess()) return true;
        yield;
      }
    } finally {
      for (const pair of this.suspects) this.contests[pair].blame = this.blames[pair] / this.blameStep;
    }
  }

  ruleOut(choice: number): void {
    if (this.made[choice] === 0) this.make(choice ^ 1);
    else this.deadEnd = [choice, ...this.windows.causesOf(choice)];
  }

  private make(choice: number, reason?: number[]): void {
    this.made[choice] = 1;
    this.made[choice ^ 1] = -1;
    this.depths[choice >> 1] = this.guesses.length;
    this.reasons[choice >> 1] = reason;
    this.trail.push(choice);
  }

  /** False at a dead end. */
  private drawConclusions(): boolean {
    const { trail, windows } = this;
    for (this.deadEnd = undefined; !this.deadEnd;) {
      if (this.imposed < trail.length) {
        const choice = trail[this.imposed++];
        this.deadEnd = this.nogoods.brokenBy(choice);
        if (!this.deadEnd) windows.impose(choice);
      } else if (windows.isSettled || windows.limits.isHistoryFull) {
        return true;
      } else {
        windows.passOn();
      }
    }
    return false;
  }

  /** Takes a pair with much blame and little room, in its tighter order. False where the earliest starts clash nowhere. */
  private guess(): boolean {
    const { windows, made } = this;
    const clash = this.firstClash();
    if (clash === undefined) return false;
    let [best, bestScore] = [clash, 0];
    for (const pair of this.suspects) {
      if (made[2 * pair] !== 0) continue;
      const room = 1 + windows.roomFor(2 * pair) + windows.roomFor(2 * pair + 1);
      const score = this.blames[pair] / (room * room);
      if (score > bestScore) [best, bestScore] = [pair, score];
    }
    this.guesses.push([this.trail.length, windows.limits.historyLength]);
    this.make(2 * best + (windows.roomFor(2 * best) > windows.roomFor(2 * best + 1) ? 1 : 0));
    return true;
  }

  private firstClash(): number | undefined {
    const { windows, made } = this;
    for (let choice = 0; choice < made.length; choice += 2)
      if (made[choice] === 0 && windows.delays(choice) && windows.delays(choice + 1)) return choice >> 1;
    return undefined;
  }

  private blame(pair: number): void {
    if (this.blames[pair] === 0) this.suspects.push(pair);
    this.blames[pair] += this.blameStep;
  }

  /** Traces a dead end back until one choice since the last guess is left in it, and takes back what that rules out. */
  private learn(deadEnd: number[]): void {
    const { trail, depths } = this;
    const seen = new Set<number>();
    const older: number[] = [];
    let [at, recent] = [trail.length, 0];
    for (let choices = deadEnd; ; choices = this.choicesThatForce(trail[at])) {
      for (const choice of choices) {
        if (seen.has(choice) || depths[choice >> 1] === 0) continue;
        seen.add(choice);
        this.blame(choice >> 1);
        if (depths[choice >> 1] === this.guesses.length) recent++;
        else older.push(choice);
      }
      while (!seen.has(trail[--at]));
      if (--recent === 0) break;
    }
    const nogood = [trail[at], ...older.sort((a, b) => depths[b >> 1] - depths[a >> 1])];
    this.goBackTo(older.length > 0 ? depths[older[0] >> 1] : 0);
    this.nogoods.add(nogood);
    this.blameStep *= BLAME_GROWTH;
  }

  private choicesThatForce(choice: number): number[] {
    return (
      this.reasons[choice >> 1]?.filter((other) => other !== (choice ^ 1)) ??
      this.windows.causesOf(choice ^ 1)
    );
  }

  private goBackTo(depth: number): void {
    const [[trailLength, historyLength]] = this.guesses.splice(depth);
    for (const choice of this.trail.splice(trailLength)) this.made[choice] = this.made[choice ^ 1] = 0;
    this.imposed = trailLength;
    this.windows.restore(historyLength);
  }
}
