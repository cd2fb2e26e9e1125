import type { Facts, TurnLimits } from './turn-limits';

// The cells of a watch: the value that wakes it, its nogood, and another fact of that, which may show that it can't hold.
const VALUE = 0;
const NOGOOD = 1;
const OTHER_LIMIT = 2;
const OTHER_VALUE = 3;
const CELLS = 4;

/**
 * Sets of facts that can't all hold. Each is watched through its first two, which are kept to be facts that don't hold
 * yet, so that it costs nothing until only one is left.
 */
export class Nogoods {
  private readonly all: Facts[] = [];
  /** By limit. */
  private readonly watches: (number[] | undefined)[];

  constructor(private readonly limits: TurnLimits) {
    this.watches = new Array<undefined>(limits.values.length).fill(undefined);
  }

  /** All of it but the first must hold, and the second the latest. */
  add(nogood: Facts): void {
    const id = this.all.push(nogood) - 1;
    if (nogood.length > 2) {
      (this.watches[nogood[0]] ??= []).push(nogood[1], id, nogood[2], nogood[3]);
      (this.watches[nogood[2]] ??= []).push(nogood[3], id, nogood[0], nogood[1]);
    }
    this.ruleOutFirst(id);
  }

  /** The facts that led to a rise whose cause is below 0. */
  factsBehind(rise: number): Facts {
    return this.all[~this.limits.causeOf(rise)].slice(2);
  }

  /** Rules out what follows from a rise, or gives a nogood that now holds whole. */
  brokenBy(rise: number): Facts | undefined {
    const { limits } = this;
    const value = limits.valueOf(rise);
    for (let limit = limits.firstOf(rise), end = limits.endOf(rise); limit < end; limit++) {
      const watches = this.watches[limit];
      if (!watches) continue;
      for (let at = watches.length - CELLS; at >= 0; at -= CELLS) {
        if (
          watches[at + VALUE] > value ||
          limits.isRuledOut(watches[at + OTHER_LIMIT], watches[at + OTHER_VALUE])
        )
          continue;
        if (!this.wake(limit, watches, at)) return this.all[watches[at + NOGOOD]];
      }
    }
    return undefined;
  }

  /** False where its nogood holds whole. */
  private wake(limit: number, watches: number[], at: number): boolean {
    const { limits } = this;
    const { values } = limits;
    const id = watches[at + NOGOOD];
    const nogood = this.all[id];
    if (nogood[0] === limit) swapWithSecond(nogood, 0);
    watches[at + OTHER_LIMIT] = nogood[0];
    watches[at + OTHER_VALUE] = nogood[1];
    if (limits.isRuledOut(nogood[0], nogood[1])) return true;
    let open = 4;
    while (open < nogood.length && values[nogood[open]] >= nogood[open + 1]) open += 2;
    if (open < nogood.length) {
      swapWithSecond(nogood, open);
      (this.watches[nogood[2]] ??= []).push(nogood[3], id, nogood[0], nogood[1]);
      for (let cell = CELLS - 1; cell >= 0; cell--) {
        const last = watches.pop()!;
        if (at + cell < watches.length) watches[at + cell] = last;
      }
    } else if (values[nogood[0]] < nogood[1]) {
      this.ruleOutFirst(id);
    } else {
      return false;
    }
    return true;
  }

  private ruleOutFirst(id: number): void {
    const nogood = this.all[id];
    this.limits.raise(this.limits.mirror(nogood[0]), 1 - nogood[1], ~id);
  }
}

function swapWithSecond(facts: Facts, at: number): void {
  for (let cell = 0; cell < 2; cell++) {
    const second = facts[2 + cell];
    facts[2 + cell] = facts[at + cell];
    facts[at + cell] = second;
  }
}
