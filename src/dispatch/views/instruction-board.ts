import { currentJourney, type FleetVehicle } from '../fleet';
import { isFinished, type Journey } from '../journey';
import type { Instruction } from '../outputs';
import type { Obstacle } from '../permissions';
import type { Shift } from '../shift';
import { instructionFor, mustWait } from './instructions';

/** An instruction is sent again for its expected times alone only when they have moved this far. */
const TIME_DRIFT_SECONDS = 15;

interface Posted {
  instruction?: Instruction;
  journey?: Journey;
  /** All that the instruction was made from but its times, to tell cheaply that it still holds. */
  facts: unknown[];
  seconds: number[];
}

/** Each vehicle's latest instruction. */
export class InstructionBoard {
  private readonly posted = new Map<string, Posted>();

  of(vehicleId: string): Instruction | undefined {
    return this.posted.get(vehicleId)?.instruction;
  }

  /** Gives the vehicles whose instruction is new. */
  update(shift: Shift, obstacles: ReadonlyMap<FleetVehicle, Obstacle>): string[] {
    const changed: string[] = [];
    for (const [id, vehicle] of shift.vehicles) {
      const journey = currentJourney(vehicle);
      const obstacle = obstacles.get(vehicle);
      const slots = journey ? shift.order.slotsOf(journey) : [];
      const facts = journey
        ? [
            shift.order,
            journey,
            journey.seen,
            journey.permitted,
            mustWait(shift, vehicle, journey),
            obstacle?.reason,
            obstacle?.waitsFor ?? obstacle?.activityId,
            vehicle.reservation === undefined,
          ]
        : [vehicle.reservation === undefined];
      const seconds = journey ? [slots.at(journey.permitted)?.seconds ?? 0, slots.at(-1)?.seconds ?? 0] : [];
      const old = this.posted.get(id);
      const stillHolds =
        old?.facts.length === facts.length &&
        facts.every((fact, at) => fact === old.facts[at]) &&
        seconds.every((time, at) => Math.abs(time - old.seconds[at]) < TIME_DRIFT_SECONDS);
      if (stillHolds) continue;
      const instruction = instructionFor(shift, vehicle, obstacle) ?? revoked(vehicle, old);
      this.posted.set(id, { instruction, journey, facts, seconds });
      const isSame =
        instruction?.mayLeave === old?.instruction?.mayLeave &&
        JSON.stringify(instruction) === JSON.stringify(old?.instruction);
      if (!isSame) changed.push(id);
    }
    return changed;
  }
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
