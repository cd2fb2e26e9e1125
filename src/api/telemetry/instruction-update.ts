import type { Instruction } from '../../dispatch/outputs';
import type { InstructionNews } from '../../services/shifts/instructions';

/** As socket.io and MQTT send it. With a null instruction, the vehicle may not move. */
export interface InstructionUpdate {
  vehicleId: string;
  shiftId: string | null;
  instruction: Instruction | null;
}

export function instructionUpdateOf({
  vehicleId,
  shiftId,
  instruction,
}: InstructionNews & { shiftId?: string }): InstructionUpdate {
  return { vehicleId, shiftId: shiftId ?? null, instruction: instruction ?? null };
}
