// What a driver or a foreman does.
import { InputError } from '../../model/fault';
import type { VehicleKind } from '../../model/scenario';
import { didYouMean } from '../../model/words';
import { activeShiftIdOf } from '../../store/shifts/shifts';
import { AccessError, requireScope, type Caller } from '../access/caller';
import type { Dependencies } from '../dependencies';
import { storeWord, strikeLastTap, type VehicleOnNetwork } from '../telemetry/own-word';
import { act, madeUpId } from './actions';
import { placeOf, recordByHand } from './by-hand';

interface CabVehicle {
  networkId: string;
  vehicleId: string;
}

interface Tap extends CabVehicle {
  node?: string;
  from?: string;
  to?: string;
}

export async function reportTap(deps: Dependencies, caller: Caller, tap: Tap): Promise<void> {
  const vehicle = await vehicleOf(deps, caller, tap);
  const place = placeOf(tap);
  // A stop line is at its segment's end.
  if ('to' in place)
    place.offsetMeters = vehicle.atlas.network.segmentBetween(place.from, place.to)?.lengthMeters ?? 0;
  await deps.store.transaction((transaction) => storeWord(transaction, vehicle, { ...place, tap: true }));
}

export async function takeBackTap(deps: Dependencies, caller: Caller, cab: CabVehicle): Promise<void> {
  const vehicle = await vehicleOf(deps, caller, cab);
  const shiftId = await activeShiftIdOf(deps.store, cab.networkId);
  const shift = shiftId === undefined ? undefined : await deps.shiftStates.current(shiftId);
  const node = shift?.instructions.get(cab.vehicleId)?.route[0];
  const start =
    shift && node !== undefined
      ? { sinceMs: Math.min(shift.startsAt.getTime(), shift.createdAt.getTime()), place: { node } }
      : undefined;
  await deps.store.transaction((transaction) => strikeLastTap(transaction, vehicle, start));
}

export async function confirmStopped(deps: Dependencies, caller: Caller, tap: Tap): Promise<void> {
  const { networkId, vehicleId, node, from, to } = tap;
  requireScope(caller, { networkId, vehicleId });
  const place = (node ?? from ?? to) === undefined ? undefined : placeOf(tap);
  const shiftId = await requireActiveShift(deps, networkId);
  await act(deps, shiftId, caller.name, () => ({ type: 'confirmStopped', vehicleId, place }));
  if (place) await recordByHand(deps, shiftId, vehicleId, place);
}

export interface VehicleCall {
  networkId?: string;
  shiftId?: string;
  site: string;
  kind?: VehicleKind;
  dwellSeconds?: number;
  to?: string;
  reason?: string;
}

export async function callVehicle(
  deps: Dependencies,
  caller: Caller,
  { networkId = caller.networkId, shiftId: givenId, ...call }: VehicleCall,
): Promise<{ tripId: string; vehicleId?: string }> {
  if (givenId === undefined && networkId === undefined)
    throw InputError.of('MISSING_FIELD', 'Give "networkId" or "shiftId".', ['networkId']);
  if (networkId !== undefined) requireScope(caller, { networkId });
  const shiftId = givenId ?? (await requireActiveShift(deps, networkId!));
  const { command } = await act(deps, shiftId, caller.name, (shift) => {
    requireScope(caller, { networkId: shift.networkId });
    if (caller.role === 'device' && shift.rehearsalSpeed !== null)
      throw new AccessError('FORBIDDEN', "A device's key may not call a vehicle in a rehearsal.");
    return { type: 'call', id: madeUpId('call'), ...call };
  });
  // A request that is sent again gets its first action.
  const tripId = (command as { id: string }).id;
  const { addedTrips } = (await deps.shiftStates.fresh(shiftId)).situation;
  return { tripId, vehicleId: addedTrips.find(({ id }) => id === tripId)?.vehicle };
}

async function requireActiveShift({ store }: Dependencies, networkId: string): Promise<string> {
  const shiftId = await activeShiftIdOf(store, networkId);
  if (shiftId === undefined)
    throw InputError.of('NO_SHIFT', 'This network has no active shift.', ['networkId']);
  return shiftId;
}

async function vehicleOf(
  { store, telemetry }: Dependencies,
  caller: Caller,
  { networkId, vehicleId }: CabVehicle,
): Promise<VehicleOnNetwork> {
  requireScope(caller, { networkId, vehicleId });
  const known = await telemetry.networks.get(networkId);
  const atlas = await known.atlasAt(store, Date.now());
  if (atlas.vehicles.has(vehicleId) || known.atlas.vehicles.has(vehicleId))
    return { networkId, vehicleId, atlas };
  const advice = didYouMean(vehicleId, [...known.atlas.vehicles.keys()]);
  throw InputError.of('UNKNOWN_VEHICLE', `The network has no vehicle "${vehicleId}".${advice}`, [
    'vehicleId',
  ]);
}
