// The roads as the grid search sees them: whole stretches from one choice to the next, each at one speed.
import type { StepJob } from '../steps/jobs';
import { NEVER, type Approach, type RoadArc, type RoadNode, type StepNetwork } from '../steps/step-network';
import { legOf, type GridLeg, type Link, type LinkChoice } from './leg';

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
