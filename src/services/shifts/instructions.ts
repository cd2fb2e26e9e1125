// Subscriptions for cabs. Each sends what holds now, and then the latest of what has changed.
import { isDeepStrictEqual } from 'node:util';
import type { Instruction } from '../../dispatch/outputs';
import { InputError } from '../../model/fault';
import { isOutage } from '../../store/pool';
import type { ShiftState } from '../../store/shifts/shifts';
import type { Dependencies } from '../dependencies';
import { watchActiveShift } from './active-shift';
import type { DispatchStatus } from './dispatch-status';
import { watchNews, type Watched } from './watches';

export interface InstructionNews {
  vehicleId: string;
  /** Absent where the vehicle has none any more. */
  instruction?: Instruction;
  unconfirmedRoad: string[];
}

/** Gives a function that tells what is new in each state that it is shown: at first, all of `vehicleIds`. */
function instructionNews(
  vehicleIds: readonly string[],
  onlyVehicleId?: string,
): (state?: ShiftState) => InstructionNews[] {
  const sent = new Map<string, InstructionNews>();
  return (state) => {
    const roads = new Map(state?.situation.vehicles.map((one) => [one.vehicleId, one.unconfirmedRoad]));
    const watched =
      onlyVehicleId === undefined
        ? new Set([...vehicleIds, ...sent.keys(), ...(state?.instructions.keys() ?? [])])
        : [onlyVehicleId];
    return [...watched].flatMap((vehicleId) => {
      const unconfirmedRoad = (state?.status === 'ACTIVE' && roads.get(vehicleId)) || [];
      const news = { vehicleId, instruction: state?.instructions.get(vehicleId), unconfirmedRoad };
      const last = sent.get(vehicleId);
      if (
        last &&
        last.instruction === news.instruction &&
        isDeepStrictEqual(last.unconfirmedRoad, unconfirmedRoad)
      )
        return [];
      sent.set(vehicleId, news);
      return news;
    });
  };
}

export async function watchShiftInstructions(
  deps: Dependencies,
  shiftId: string,
  vehicleId?: string,
): Watched<Instruction> {
  const { vehicles } = (await deps.shiftStates.current(shiftId)).situation;
  const vehicleIds = vehicles.map((vehicle) => vehicle.vehicleId);
  requireVehicle(vehicleIds, vehicleId);
  const newsOf = instructionNews(vehicleIds, vehicleId);
  return watchNews(deps, shiftId, (state) => newsOf(state).flatMap(({ instruction }) => instruction ?? []));
}

function requireVehicle(vehicleIds: readonly string[], vehicleId?: string): void {
  if (vehicleId === undefined || vehicleIds.includes(vehicleId)) return;
  throw InputError.of('UNKNOWN_VEHICLE', `There is no vehicle ${JSON.stringify(vehicleId)}.`, ['vehicleId']);
}

/** Throws NOT_FOUND. Without Postgres it may not know, and then gives nothing: a cab is still served. */
export async function fleetIfKnown(
  { telemetry }: Dependencies,
  networkId: string,
): Promise<string[] | undefined> {
  try {
    return [...(await telemetry.networks.get(networkId)).atlas.vehicles.keys()];
  } catch (error) {
    if (!isOutage(error)) throw error;
    return undefined;
  }
}

export async function watchDispatchStatus(deps: Dependencies, networkId: string): Watched<DispatchStatus> {
  await fleetIfKnown(deps, networkId);
  return deps.shiftStates.statuses.watch(networkId);
}

/**
 * A network's real instructions, from one shift to the next. At first it also tells of vehicles that have none, so that
 * a cab that reconnects drops an old permission.
 */
export async function watchInstructions(
  deps: Dependencies,
  { networkId, vehicleId }: { networkId: string; vehicleId?: string },
): Watched<InstructionNews & { shiftId?: string }> {
  const fleet = await fleetIfKnown(deps, networkId);
  if (fleet) requireVehicle(fleet, vehicleId);
  const newsOf = instructionNews(fleet ?? [], vehicleId);
  return watchActiveShift(deps, networkId, (state) =>
    newsOf(state).map((news) => ({ ...news, shiftId: state?.id })),
  );
}
