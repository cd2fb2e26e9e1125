// One leg of a trip as the grid search reads it: its choices by node, and again in flat tables for the inner loop.
import { NEVER, type RoadArc, type RoadNode } from '../steps/step-network';

/** A whole stretch from one choice to the next, at one speed. */
export interface Link {
  index: number;
  arcs: RoadArc[];
  /** For each arc, its entry and its exit, counted from the link's entry. */
  times: number[];
  to: RoadNode;
  /** With the dwell, where it ends at a site. */
  duration: number;
}

/** A link, as a part of the way to one target. */
export interface LinkChoice {
  link: Link;
  /** The link's place in a table by link and time. */
  row: number;
  to: number;
  /** The place, in a table by node and time, of its end when it is entered at time 0. */
  spot: number;
  duration: number;
  /** Steps beyond the quickest way. */
  detour: number;
  /** The least steps from its entry to the end of the leg. */
  toGo: number;
  /** Its place among all of the leg's choices, the least `toGo` first. */
  rank: number;
}

export interface GridLeg {
  from: number;
  target: number;
  leastDuration: number;
  /** Every detour is a multiple of it, as of two blocks in a chessboard of roads. 0 where there is none. */
  detourUnit: number;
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
  const detourUnit = ranked.map(({ detour }) => detour).reduce(commonDivisor, 0);
  return { from, target, leastDuration, detourUnit, choices, ranked, leastLost, onwardStarts, onwardCells };
}

export function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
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
