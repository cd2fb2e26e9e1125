import type { Hold, Instruction } from '../../dispatch/outputs';
import type { ShiftState } from '../../store/shifts/shifts';

/**
 * A shift with every permission cut back to where its vehicle was last seen. It only takes road away, and the
 * dispatcher keeps that road reserved, so it is safe to send without storing it first.
 */
export function halted(state: ShiftState, why: Pick<Hold, 'reason' | 'message'>): ShiftState {
  const instructions = new Map<string, Instruction>();
  for (const { vehicleId, place } of state.situation.vehicles) {
    const instruction = state.instructions.get(vehicleId);
    if (!instruction) continue;
    const reached = Math.max(0, Math.min(instruction.reachedIndex, instruction.mayReach));
    const hasLeft = place !== undefined && 'from' in place;
    instructions.set(vehicleId, {
      ...instruction,
      mayReach: reached,
      mayLeave: Math.min(instruction.mayLeave, hasLeft ? reached : reached - 1),
      mustWait: true,
      hold: { ...why, node: instruction.route[reached] },
      nextStops: [],
    });
  }
  const allStopped = state.situation.allStopped || why.reason === 'allStopped';
  return { ...state, situation: { ...state.situation, allStopped }, instructions };
}
