// One leg of a trip as the grid search reads it: its choices by node, and again in flat tables for the inner loop.
import { NEVER } from '../steps/step-network';
import type { LinkChoice } from './links';

export interface GridLeg {
  from: number;
  target: number;
  leastDuration: number;
  /** By node; the least detour first. */
  choices: LinkChoice[][];
  /** All of them, by rank. */
  ranked: LinkChoice[];
  /** By rank: the least steps lost by a way that takes the choice. */
  leastLost: Int32Array;
  /** By rank: where the choices that may follow begin in `onwardCells`. They end where the next rank's begin. */
  onwardStarts: Int32Array;
  /** The cell of each in a table by slack and rank, counted from the row of the choice that it follows. */
  onwardCells: Int32Array;
}

/** Gives each choice its rank. */
export function legOf(from: number, target: number, leastDuration: number, choices: LinkChoice[][]): GridLeg {
  const ranked = choices.flat().sort((a, b) => a.toGo - b.toGo);
  ranked.forEach((choice, rank) => (choice.rank = rank));
  const onward = ranked.map(({ link, to }) =>
    choices[to].filter((next) => next.link.to !== link.arcs[0].from && next.to !== from),
  );
  const onwardStarts = new Int32Array(ranked.length + 1);
  onward.forEach(({ length }, rank) => (onwardStarts[rank + 1] = onwardStarts[rank] + length));
  const onwardCells = Int32Array.from(onward.flat(), ({ rank, detour }) => rank - detour * ranked.length);
  const leastLost = leastLostAfter(choices[from], onward);
  return { from, target, leastDuration, choices, ranked, leastLost, onwardStarts, onwardCells };
}

function leastLostAfter(firstChoices: LinkChoice[], onward: LinkChoice[][]): Int32Array {
  const leastLost = new Int32Array(onward.length).fill(NEVER);
  const queue = firstChoices.map(({ rank, detour }) => ({ rank, lost: detour }));
  for (const { rank, lost } of queue) {
    if (lost >= leastLost[rank]) continue;
    leastLost[rank] = lost;
    for (const next of onward[rank]) queue.push({ rank: next.rank, lost: lost + next.detour });
  }
  return leastLost;
}
