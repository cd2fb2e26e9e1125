// What keeps a plan from going faster with more vehicles: its busiest face or single lane.
import type { Block } from '../model/blocks';
import { groupBy } from '../model/collections';
import type { Network } from '../model/network';
import type { Problem } from '../model/problem/problem';
import { makespanSeconds, type Schedule } from '../model/schedule';
import { timedTasksOf } from '../model/timed-tasks';
import { movementsOf } from '../model/trips';
import { blockUses, type RoadUse, type Use } from '../model/uses';
import { clock } from '../model/words';
import type { Plan } from '../planning/plan';

/** A place that is free for more of the day than this is not what holds the work up. */
const BUSY_SHARE = 0.55;

export interface Bottleneck {
  /** `work` where no place is busy enough: the day then goes by its order of work, or by the length of the trips. */
  kind: 'face' | 'lane' | 'work';
  /** The face, or the lane from end to end. */
  nodes: string[];
  /** Of the makespan. */
  busyShare: number;
  message: string;
}

interface Load {
  kind: 'face' | 'lane';
  nodes: string[];
  seconds: number;
  subject: string;
}

/** The end of a lane that is a face with one place. */
export function deadEndOf(network: Network, { nodes }: Pick<Block, 'nodes'>): string | undefined {
  return [nodes[0], nodes.at(-1)!].find(
    (end) =>
      network.touching(end).length === 1 &&
      network.node(end).kind !== 'bay' &&
      network.standingCapacity(end) === 1,
  );
}

/** A use takes longer than the drive where the vehicle waits at a stop line. */
export function quickestSeconds(uses: readonly Use[]): number {
  return uses.reduce((least, use) => Math.min(least, use.endSeconds - use.startSeconds), Infinity);
}

export function bottleneckOf(
  problem: Problem,
  plan: Schedule,
  bound: Pick<Plan, 'lowerBoundSeconds' | 'lowerBoundReason'>,
): Bottleneck {
  const faces = faceLoads(problem, plan);
  const loads = [...faces.values(), ...laneLoads(problem, plan, faces)];
  const busiest = loads.sort((a, b) => b.seconds - a.seconds).at(0);
  const busyShare = Math.min(1, (busiest?.seconds ?? 0) / (makespanSeconds(plan, problem.activities) || 1));
  const percent = `${Math.round(100 * busyShare)}%`;
  if (busiest && busyShare >= BUSY_SHARE) {
    const { kind, nodes, subject } = busiest;
    return { kind, nodes, busyShare, message: `${subject} is in use for ${percent} of the shift.` };
  }
  const limit = `No plan can end before ${clock(bound.lowerBoundSeconds)}, given ${bound.lowerBoundReason}.`;
  const message = `No face or single lane is in use for more than ${percent} of the shift. ${limit}`;
  return { kind: 'work', nodes: [], busyShare, message };
}

function faceLoads(problem: Problem, plan: Schedule): Map<string, Load> {
  const stops = timedTasksOf(problem, plan).flatMap(({ task }) => task.stops);
  return new Map(
    [...groupBy(stops, ({ node }) => node)].map(([node, own]) => {
      const dwellSeconds = own.reduce((sum, stop) => sum + stop.dwellSeconds, 0);
      const seconds = dwellSeconds / problem.network.standingCapacity(node);
      return [node, { kind: 'face', nodes: [node], seconds, subject: `The face ${node}` }];
    }),
  );
}

/** A dead end and its lane serve one vehicle at a time, so they count as one, under the name of the larger part. */
function laneLoads(problem: Problem, plan: Schedule, faces: Map<string, Load>): Load[] {
  return [...blockUses(problem.network, movementsOf(problem, plan))].map(([block, uses]): Load => {
    const lane = `single lane from ${block.nodes[0]} to ${block.nodes.at(-1)}`;
    const ownSeconds = drivenSeconds(uses, problem.rules.opposingClearanceSeconds);
    const face = faces.get(deadEndOf(problem.network, block) ?? '');
    const seconds = ownSeconds + (face?.seconds ?? 0);
    if (face && face.seconds >= ownSeconds)
      return { ...face, seconds, subject: `${face.subject}, with the ${lane},` };
    const subject = `The ${lane}${face ? `, with the face ${face.nodes[0]},` : ''}`;
    return { kind: 'lane', nodes: block.nodes, seconds, subject };
  });
}

/** The time in which somebody drives on it, or has only just left. Vehicles in convoy count once. */
function drivenSeconds(uses: readonly RoadUse[], clearanceSeconds: number): number {
  const drives = new Map(
    [...groupBy(uses, (use) => use.forward)].map(([way, own]) => [way, quickestSeconds(own)]),
  );
  let [sum, freeSeconds] = [0, 0];
  for (const { startSeconds, forward } of uses.toSorted((a, b) => a.startSeconds - b.startSeconds)) {
    const endSeconds = startSeconds + drives.get(forward)! + clearanceSeconds;
    sum += Math.max(0, endSeconds - Math.max(freeSeconds, startSeconds));
    freeSeconds = Math.max(freeSeconds, endSeconds);
  }
  return sum;
}
