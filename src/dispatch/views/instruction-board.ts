import { currentJourney, type FleetVehicle } from '../fleet';
import { isFinished, type Journey } from '../journey';
import type { Order } from '../order/order';
import type { Instruction } from '../outputs';
import type { Obstacle } from '../permissions';
import type { Shift } from '../shift';
import { instructionFor, mustWait } from './instructions';

/** An instruction is sent again for its expected times alone only when they have moved this far. */
const TIME_DRIFT_SECONDS = 15;

/** With all that the instruction was made from, to tell cheaply that it still holds. */
interface Posted {
  instruction?: Instruction;
  order: Order;
  journey?: Journey;
  seen?: number;
  permitted?: number;
  mustWait: boolean;
  reason?: string;
  waitsFor?: string;
  isReserved: boolean;
  /** When its first move that is not permitted, and its last, were expected. */
  nextSeconds: number;
  endSeconds: number;
}

/** Each vehicle's latest instruction. */
export class InstructionBoard {
  private readonly posted = new Map<string, Posted>();

  constructor(private readonly showsTimes: boolean) {}

  of(vehicleId: string): Instruction | undefined {
    return this.posted.get(vehicleId)?.instruction;
  }

  /** Gives the vehicles whose instruction is new. */
  update(shift: Shift, obstacles: ReadonlyMap<FleetVehicle, Obstacle>): string[] {
    const changed: string[] = [];
    for (const vehicle of shift.vehicles.values()) {
      const { id } = vehicle.spec;
      const obstacle = obstacles.get(vehicle);
      const old = this.posted.get(id);
      const posted = this.factsOf(shift, vehicle, obstacle);
      if (old && stillHolds(old, posted)) continue;
      posted.instruction = instructionFor(shift, vehicle, obstacle, this.showsTimes) ?? revoked(vehicle, old);
      this.posted.set(id, posted);
      if (!areSame(posted.instruction, old?.instruction)) changed.push(id);
    }
    return changed;
  }

  private factsOf(shift: Shift, vehicle: FleetVehicle, obstacle: Obstacle | undefined): Posted {
    const journey = currentJourney(vehicle);
    const slots = journey && this.showsTimes ? shift.order.slotsOf(journey) : undefined;
    return {
      instruction: undefined,
      order: shift.order,
      journey,
      seen: journey?.seen,
      permitted: journey?.permitted,
      mustWait: journey !== undefined && mustWait(shift, vehicle, journey),
      reason: obstacle?.reason,
      waitsFor: obstacle?.waitsFor ?? obstacle?.activityId,
      isReserved: vehicle.reservation !== undefined,
      nextSeconds: slots?.at(journey?.permitted ?? 0)?.seconds ?? 0,
      endSeconds: slots?.at(-1)?.seconds ?? 0,
    };
  }
}

function stillHolds(old: Posted, now: Posted): boolean {
  return (
    old.journey === now.journey &&
    (old.order === now.order || !now.journey) &&
    old.seen === now.seen &&
    old.permitted === now.permitted &&
    old.mustWait === now.mustWait &&
    old.reason === now.reason &&
    old.waitsFor === now.waitsFor &&
    old.isReserved === now.isReserved &&
    Math.abs(old.nextSeconds - now.nextSeconds) < TIME_DRIFT_SECONDS &&
    Math.abs(old.endSeconds - now.endSeconds) < TIME_DRIFT_SECONDS
  );
}

/** The fields that change most often spare the full comparison. */
function areSame(a: Instruction | undefined, b: Instruction | undefined): boolean {
  return (
    a?.mayLeave === b?.mayLeave &&
    a?.mayReach === b?.mayReach &&
    a?.reachedIndex === b?.reachedIndex &&
    a?.mustWait === b?.mustWait &&
    a?.hold?.message === b?.hold?.message &&
    JSON.stringify(a) === JSON.stringify(b)
  );
}

/** A driver who was told to leave on a trip that is gone, and has no other, must be told to stay. */
function revoked(
  { reservation, place }: FleetVehicle,
  { instruction, journey }: Partial<Posted> = {},
): Instruction | undefined {
  const mustConfirmStop = reservation !== undefined;
  if (instruction && !journey) return mustConfirmStop ? instruction : { ...instruction, mustConfirmStop };
  if (!instruction || !journey || (isFinished(journey) && !mustConfirmStop) || instruction.mayLeave < 0)
    return undefined;
  const hold = {
    reason: 'noWay',
    node: instruction.route[0],
    message: `Wait ${place ? 'where you are' : 'in the yard'}: the trip is off.`,
  } as const;
  return { ...instruction, mayLeave: -1, mayReach: 0, mustWait: true, hold, nextStops: [], mustConfirmStop };
}
