import { roundUpToStep } from '../../../model/driving';
import type { Arc, Network } from '../../../model/network';
import type { Problem } from '../../../model/problem/problem';
import type { Profile } from '../../../model/problem/profiles';
import type { TaskLeg } from '../../../model/problem/tasks';
import type { Rules } from '../../../model/scenario';

/** Later than any time in a shift, and small enough for sums of it to stay small integers. */
export const NEVER = 2 ** 28;

export interface RoadNode {
  index: number;
  id: string;
  isJunction: boolean;
  /** Whether a vehicle on its way may stop here. */
  isWaitingBay: boolean;
  /** Whether a block may run on through it. */
  isThrough: boolean;
  capacity: number;
  exits: RoadArc[];
  entries: RoadArc[];
}

export interface RoadArc {
  index: number;
  from: RoadNode;
  to: RoadNode;
  segment: number;
  capacity: number;
  /** One direction of a block, or -1 on two lanes. The opposite direction is `blockWay ^ 1`. */
  blockWay: number;
}

/** A vehicle's way to one node with one profile. */
export interface Approach {
  target: RoadNode;
  /** By arc; NEVER for one that it may not take. */
  drivingSteps: Int32Array;
  /** By node, on empty roads; NEVER where the target can't be reached. */
  stepsToGo: Int32Array;
}

/** A network and its rules with numbers for ids, and with every time in time steps. */
export class StepNetwork {
  readonly rules: Rules;
  readonly nodes: RoadNode[];
  readonly arcs: RoadArc[] = [];
  readonly segmentCount: number;
  readonly junctionClearance: number;
  readonly opposingClearance: number;
  readonly followingGap: number;
  /** The longest of the three above. */
  readonly margin: number;
  readonly minDepartureGap: number;
  readonly maxDepartureGap: number;
  readonly horizon: number;
  private readonly nodesById: Map<string, RoadNode>;
  private readonly modelArcs: Arc[] = [];
  private readonly approaches = new Map<string, Approach>();
  private readonly drivingStepsAt = new Map<Profile, Int32Array>();

  constructor({ network, rules }: Problem) {
    this.rules = rules;
    this.junctionClearance = this.stepsUp(rules.junctionClearanceSeconds);
    this.opposingClearance = this.stepsUp(rules.opposingClearanceSeconds);
    this.followingGap = this.stepsUp(rules.followingGapSeconds);
    this.margin = Math.max(this.junctionClearance, this.opposingClearance, this.followingGap);
    this.minDepartureGap = this.stepsUp(rules.minDepartureGapSeconds);
    this.maxDepartureGap = this.stepsDown(rules.maxDepartureGapSeconds);
    this.horizon = this.stepsDown(rules.horizonSeconds);
    this.segmentCount = network.segments.length;
    this.nodes = network.nodes.map(({ id, kind }, index) => ({
      index,
      id,
      isJunction: network.isJunction(id),
      isWaitingBay: kind === 'bay' && rules.holding !== 'none',
      isThrough: network.isThroughNode(id),
      capacity: Math.min(NEVER, network.standingCapacity(id)),
      exits: [],
      entries: [],
    }));
    this.nodesById = new Map(this.nodes.map((node) => [node.id, node]));
    this.addArcs(network);
  }

  node(id: string): RoadNode {
    return this.nodesById.get(id)!;
  }

  stepsUp(seconds: number): number {
    return Math.round(roundUpToStep(seconds, this.rules.timeStepSeconds) / this.rules.timeStepSeconds);
  }

  stepsDown(seconds = Infinity): number {
    return Math.min(NEVER, Math.floor(seconds / this.rules.timeStepSeconds));
  }

  approach({ to, profile }: TaskLeg): Approach {
    const key = `${profile.index} ${to}`;
    let approach = this.approaches.get(key);
    if (!approach) {
      const stepsToGo = Int32Array.from(profile.routesTo(to).costs, (seconds) => this.stepsDown(seconds));
      approach = { target: this.node(to), drivingSteps: this.drivingSteps(profile), stepsToGo };
      this.approaches.set(key, approach);
    }
    return approach;
  }

  private drivingSteps(profile: Profile): Int32Array {
    let steps = this.drivingStepsAt.get(profile);
    if (!steps) {
      steps = Int32Array.from(this.modelArcs, (arc) =>
        profile.mayDrive(arc) ? this.stepsDown(profile.seconds[arc.index]) : NEVER,
      );
      this.drivingStepsAt.set(profile, steps);
    }
    return steps;
  }

  private addArcs(network: Network): void {
    const segmentIndex = new Map(network.segments.map((segment, index) => [segment, index]));
    for (const from of this.nodes) {
      for (const arc of network.exits(from.id)) {
        const place = network.blockPlace(arc.segment);
        const roadArc: RoadArc = {
          index: this.arcs.length,
          from,
          to: this.node(arc.to),
          segment: segmentIndex.get(arc.segment)!,
          capacity: Math.min(NEVER, arc.segment.capacity ?? NEVER),
          blockWay: place ? 2 * place.block.index + (place.forwardFrom === from.id ? 0 : 1) : -1,
        };
        this.arcs.push(roadArc);
        this.modelArcs.push(arc);
        from.exits.push(roadArc);
        roadArc.to.entries.push(roadArc);
      }
    }
  }
}

/** Whether driving `arc` after `before` goes on with the same use of a block. */
export function continuesBlock(before: RoadArc | undefined, arc: RoadArc): boolean {
  return arc.blockWay >= 0 && before !== undefined && before.blockWay === arc.blockWay && arc.from.isThrough;
}
