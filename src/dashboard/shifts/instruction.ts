import { graphql, type ResultOf } from '../api/graphql';

export const INSTRUCTION = graphql(`
  fragment Instruction on Instruction {
    tripId
    route
    reachedIndex
    siteIndex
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

export type Instruction = ResultOf<typeof INSTRUCTION>;

/** Where a permission ends: at a node, or at the stop line before it. */
export function limitOf({ route, mayLeave, mayReach }: Instruction): { node: string; isStopLine: boolean } {
  const isStopLine = mayLeave >= mayReach && mayLeave + 1 < route.length;
  return { node: route[isStopLine ? mayLeave + 1 : mayReach], isStopLine };
}

export function limitName(instruction: Instruction): string {
  const { node, isStopLine } = limitOf(instruction);
  return isStopLine ? `the stop line before ${node}` : node;
}

/** The trip's site until the vehicle has reached it, and then the trip's end. */
export function destinationOf({ route, siteIndex, reachedIndex }: Instruction): string {
  return siteIndex !== null && reachedIndex < siteIndex ? route[siteIndex] : route.at(-1)!;
}

/** Why a vehicle that must wait does. With nothing in its way, it is its work at the face that keeps it. */
export function waitReason({ hold, reachedIndex, siteIndex }: Instruction): string {
  return hold?.message ?? (reachedIndex === siteIndex ? 'Load or unload here.' : 'Stay where you are.');
}
