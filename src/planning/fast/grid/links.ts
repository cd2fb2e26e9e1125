// The roads as the grid search sees them: whole stretches from one choice to the next, each at one speed.
import type { StepJob } from '../steps/jobs';
import { NEVER, type Approach, type RoadArc, type RoadNode, type StepNetwork } from '../steps/step-network';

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
function legOf(from: number, target: number, leastDuration: number, choices: LinkChoice[][]): GridLeg {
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

export class Links {
  readonly all: Link[] = [];
  private readonly known = new Map<string, Link>();
  private readonly legs = new Map<Approach, Map<string, GridLeg>>();
  private readonly tripEnds: Set<RoadNode>;

  /** `width` is the length of a row in the tables. */
  constructor(
    private readonly roads: StepNetwork,
    jobs: readonly StepJob[],
    private readonly maxDuration: number,
    private readonly width: number,
  ) {
    this.tripEnds = new Set(jobs.flatMap((job) => [job.from, job.outbound.target, job.homeward.target]));
  }

  leg(from: RoadNode, approach: Approach, dwell: number): GridLeg {
    const known = this.legs.get(approach) ?? new Map<string, GridLeg>();
    const key = `${from.index} ${dwell}`;
    const leg = known.get(key) ?? this.newLeg(from, approach, dwell);
    this.legs.set(approach, known.set(key, leg));
    return leg;
  }

  private newLeg(from: RoadNode, approach: Approach, dwell: number): GridLeg {
    const choices = this.roads.nodes.map((node) => this.choicesAt(node, approach, dwell));
    return legOf(from.index, approach.target.index, approach.stepsToGo[from.index] + dwell, choices);
  }

  private choicesAt(node: RoadNode, approach: Approach, dwell: number): LinkChoice[] {
    if (!this.isLinkEnd(node) || node === approach.target) return [];
    const choices = node.exits.flatMap((first): LinkChoice[] => {
      const link = this.linkFrom(first, approach, dwell);
      if (!link || approach.stepsToGo[link.to.index] === NEVER) return [];
      const isLast = link.to === approach.target;
      const toGo = link.duration + (isLast ? 0 : approach.stepsToGo[link.to.index] + dwell);
      const detour = toGo - dwell - approach.stepsToGo[node.index];
      if (detour > this.maxDuration) return [];
      return [
        {
          link,
          row: link.index * this.width,
          to: link.to.index,
          spot: link.to.index * this.width + link.duration,
          duration: link.duration,
          detour,
          toGo,
          rank: 0,
        },
      ];
    });
    return choices.sort((a, b) => a.detour - b.detour);
  }

  private isLinkEnd(node: RoadNode): boolean {
    return !node.isThrough || this.tripEnds.has(node);
  }

  /** Nothing where the stretch leads back or nowhere, or takes too long. */
  private linkFrom(first: RoadArc, { drivingSteps, target }: Approach, dwell: number): Link | undefined {
    const arcs = [first];
    for (let last = first; !this.isLinkEnd(last.to);) {
      const onward = last.to.exits.find(({ to }) => to !== last.from);
      if (!onward) return undefined;
      arcs.push((last = onward));
    }
    const { to } = arcs[arcs.length - 1];
    if (
      to === first.from ||
      (to !== target && to.exits.every((exit) => exit.segment === arcs.at(-1)!.segment))
    )
      return undefined;
    let time = 0;
    const times = arcs.flatMap(({ index }) => [time, (time += drivingSteps[index])]);
    const duration = time + (to === target ? dwell : 0);
    if (duration > this.maxDuration) return undefined;
    const key = `${first.index} ${duration} ${times.join()}`;
    if (!this.known.has(key)) {
      const link = { index: this.all.length, arcs, times, to, duration };
      this.all.push(link);
      this.known.set(key, link);
    }
    return this.known.get(key);
  }
}
