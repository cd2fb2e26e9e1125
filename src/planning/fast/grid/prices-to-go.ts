import { GRID_STEPS } from './grid';
import type { GridLeg, LinkChoice } from './links';
import type { LinkPrices } from './prices';

const OUT_OF_REACH = 2 ** 29;

/**
 * For one leg, the least that the rest of a run costs from each choice on, by its slack: the steps that it may still
 * lose. A way may loop here, but not turn straight back. So it is a lower bound, and mostly an exact one.
 */
export class PricesToGo {
  /** By slack and rank. It begins with as many rows again for a slack below 0, which are out of reach. */
  private readonly table: Int32Array;
  private readonly firstCell: number;
  private leg!: GridLeg;

  constructor(
    linkCount: number,
    private readonly prices: LinkPrices,
  ) {
    this.firstCell = linkCount * (GRID_STEPS + 1);
    this.table = new Int32Array(2 * this.firstCell).fill(OUT_OF_REACH);
  }

  of(choice: LinkChoice, slack: number): number {
    return this.table[this.firstCell + slack * this.leg.ranked.length + choice.rank];
  }

  fromStart(slack: number): number {
    let least = OUT_OF_REACH;
    for (const choice of this.leg.choices[this.leg.from])
      if (choice.detour <= slack) least = Math.min(least, this.of(choice, slack - choice.detour));
    return least;
  }

  /**
   * For a leg that ends by `lastEnd`, and a run that loses its slack by multiples of `stride`. `next` is for the leg
   * after it, and is filled already.
   */
  fill(leg: GridLeg, lastEnd: number, mostSlack: number, stride: number, next?: PricesToGo): void {
    this.leg = leg;
    // What follows a choice has less slack, or the same slack and a lower rank.
    for (let slack = mostSlack % stride; slack <= mostSlack; slack += stride) {
      const row = this.firstCell + slack * leg.ranked.length;
      this.fillRow(row, lastEnd - slack, mostSlack - slack, next?.fromStart(slack) ?? 0);
    }
  }

  private fillRow(row: number, end: number, mostLost: number, afterLeg: number): void {
    const { table, prices } = this;
    const { ranked, leastLost, target, onwardCells, onwardStarts } = this.leg;
    for (let rank = 0; rank < ranked.length; rank++) {
      if (leastLost[rank] > mostLost) {
        table[row + rank] = OUT_OF_REACH;
        continue;
      }
      const choice = ranked[rank];
      let least = choice.to === target ? afterLeg : OUT_OF_REACH;
      for (let at = onwardStarts[rank], last = onwardStarts[rank + 1]; at < last; at++) {
        // The lesser of the two, without a branch that the processor can't predict.
        const excess = (table[row + onwardCells[at]] - least) | 0;
        least = (least + (excess & (excess >> 31))) | 0;
      }
      table[row + rank] = least + prices.of(choice, end - choice.toGo);
    }
  }
}
