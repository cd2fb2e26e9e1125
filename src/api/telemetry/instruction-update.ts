import type { Instruction } from '../../dispatch/outputs';
import type { InstructionNews } from '../../services/shifts/instructions';

/** As socket.io and MQTT send it. With a null instruction, the vehicle may not move. */
export interface InstructionUpdate {
  vehicleId: string;
  shiftId: string | null;
  instruction: Instruction | null;
  /** Only where road was withdrawn, and is reserved until the vehicle is known to stand. */
  unconfirmedRoad?: string[];
}

export function instructionUpdateOf({
  vehicleId,
  shiftId,
  instruction,
  unconfirmedRoad = [],
}: Partial<InstructionNews> & { vehicleId: string; shiftId?: string }): InstructionUpdate {
  return {
    vehicleId,
    shiftId: shiftId ?? null,
    instruction: instruction ?? null,
    ...(unconfirmedRoad.length > 0 && { unconfirmedRoad }),
  };
}
