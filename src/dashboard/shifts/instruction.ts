import { graphql, type ResultOf } from '../api/graphql';

export const INSTRUCTION = graphql(`
  fragment Instruction on Instruction {
    tripId
    route
    reachedIndex
    purpose
    demandId
    dueSeconds
    stops {
      index
      node
      dueSeconds
    }
    mayLeave
    mayReach
    mustWait
    speedLimits {
      from
      to
      speedLimitKph
    }
    hold {
      reason
      message
      waitsFor
      expectedWaitSeconds
      expectedEndSeconds
    }
  }
`);

export type ShownInstruction = ResultOf<typeof INSTRUCTION>;
type ShownStop = ShownInstruction['stops'][number];

/** Where a permission ends: at a node of the route, or at the stop line before it. */
export function limitOf({ route, mayLeave, mayReach }: ShownInstruction): {
  index: number;
  isStopLine: boolean;
} {
  const isStopLine = mayLeave >= mayReach && mayLeave + 1 < route.length;
  return { index: isStopLine ? mayLeave + 1 : mayReach, isStopLine };
}

/** A route passes most nodes twice. Where a stop lies between the vehicle and the one that is meant, this says so. */
export function limitName(instruction: ShownInstruction): string {
  const { route, reachedIndex } = instruction;
  const { index, isStopLine } = limitOf(instruction);
  const node = route[index];
  const name = isStopLine ? `the stop line before ${node}` : node;
  const before = instruction.stops.filter((stop) => stop.index > reachedIndex && stop.index < index);
  if (before.length === 0)
    return route.slice(reachedIndex + 1, index).includes(node) ? `${name}, on the way back` : name;
  const way = route.indexOf(node) < index ? 'back' : 'on';
  return `${before.map((stop) => stop.node).join(', ')}, then ${way} to ${name}`;
}

/** The stop that the vehicle was last seen to reach, until it reaches the next node. */
export function stopReached(instruction: ShownInstruction): ShownStop | undefined {
  return instruction.stops.find(({ index }) => index === instruction.reachedIndex);
}

export function nextStop(instruction: ShownInstruction): ShownStop | undefined {
  return instruction.stops.find(({ index }) => index > instruction.reachedIndex);
}

/** The next stop, or after the last one the trip's end. */
export function destinationOf(instruction: ShownInstruction): string {
  return nextStop(instruction)?.node ?? instruction.route.at(-1)!;
}

/** Why a vehicle that must wait does. With nothing in its way, it is its work at a stop that keeps it. */
export function waitReason(instruction: ShownInstruction): string {
  return (
    instruction.hold?.message ?? (stopReached(instruction) ? 'Load or unload here.' : 'Stay where you are.')
  );
}

export function jobName({ purpose, tripId, demandId }: ShownInstruction): string {
  const work = demandId === null ? `Trip ${tripId}` : `A load for ${demandId}`;
  return {
    WORK: work,
    WAY_OUT: 'The way out',
    GUIDED: 'Guided by the controller',
    RECALL: 'Called back',
    EVACUATION: 'Evacuation',
  }[purpose];
}

/** The first deadline that lies ahead: a stop's, or else the job's. */
export function dueOf({
  stops,
  reachedIndex,
  dueSeconds,
  purpose,
}: ShownInstruction): { what: string; seconds: number } | undefined {
  const stop = stops.find((each) => each.index > reachedIndex && each.dueSeconds !== null);
  if (stop) return { what: `Due at ${stop.node}`, seconds: stop.dueSeconds! };
  const isDone = purpose !== 'WORK' || (stops.length > 0 && reachedIndex > stops.at(-1)!.index);
  return dueSeconds === null || isDone ? undefined : { what: 'Job due', seconds: dueSeconds };
}
