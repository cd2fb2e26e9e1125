// What a controller, or a driver, says of one vehicle.
import { InputError } from '../../model/fault';
import type { Place } from '../../model/place';
import type { Vehicle } from '../../model/scenario';
import { idShape, parseShape } from '../../model/shape';
import { homeOf } from '../../model/trips';
import { describePlace, isUnderWay, mayBeUnderWay, type FleetVehicle } from '../fleet';
import type { VehicleCommand } from '../inputs';
import { withdrawUnsafe } from '../permissions';
import { breakOff, placeByHand } from '../progress/by-hand';
import { renewOrder } from '../progress/reports';
import { isAtWorkOrParked, nodesOf, yardOf } from '../progress/stray';
import { addVisitor } from '../progress/visitors';
import { rearrange } from '../repair/rearrange';
import { sendTo } from '../repair/send';
import { dropErrands, dropWork, shareOutWork } from '../repair/work';
import { endReservation, withdraw } from '../reservations';
import { rest } from '../resting';
import type { Shift } from '../shift';
import { nodeNamed, segmentNamed, vehicleNamed } from './names';

const MOST_VISITORS = 200;

export function commandVehicle(shift: Shift, command: VehicleCommand): string {
  const { type, vehicleId: id } = command;
  const place = 'place' in command && command.place ? checked(shift, command.place) : undefined;
  const isNew = type === 'placeVehicle' && !shift.vehicles.has(id);
  if (isNew && [...shift.vehicles.values()].filter(({ visitor }) => visitor).length >= MOST_VISITORS)
    throw InputError.of(
      'INVALID_VALUE',
      `A shift takes ${MOST_VISITORS} visitors at most. Use the id of one that has left.`,
      ['vehicleId'],
    );
  const vehicle = isNew ? addVisitor(shift, parseShape(idShape, id)) : vehicleNamed(shift, id);
  const stop = (): unknown => vehicle.journeys.length > 0 && withdraw(shift, vehicle.journeys[0]);
  switch (type) {
    case 'hold':
    case 'release':
      if (type === 'hold') stop();
      shift.updateVehicle(vehicle, { held: type === 'hold' });
      return `Vehicle ${id} was ${vehicle.held ? 'held' : 'released'}`;
    case 'takeOutOfService':
    case 'returnToService':
      if (type === 'takeOutOfService') stop();
      shift.updateVehicle(vehicle, { inService: type === 'returnToService' });
      shareOutWork(shift);
      if (vehicle.inService) clearTheRoad(shift, vehicle);
      rearrange(shift);
      return `Vehicle ${id} was ${vehicle.inService ? 'returned to' : 'taken out of'} service`;
    case 'placeVehicle':
    case 'confirmStopped':
      if (place)
        placeByHand(shift, vehicle, { place, atSeconds: shift.nowSeconds }, type === 'confirmStopped');
      if (type === 'confirmStopped' || !mayBeUnderWay(vehicle)) endReservation(shift, vehicle);
      renewOrder(shift);
      return `Vehicle ${id} ${type === 'placeVehicle' ? 'was placed' : 'has stopped'}${place ? ` ${describePlace(place)}` : ''}`;
    case 'clearVehicle':
      return clear(shift, vehicle);
    case 'guideVehicle':
    case 'recall':
      return guide(shift, vehicle, command);
  }
}

/** One that is back in service in the road, with all its work gone to others, is shown the way out. */
function clearTheRoad(shift: Shift, vehicle: FleetVehicle): void {
  const { place, journeys } = vehicle;
  if (!place || journeys.length > 0 || isAtWorkOrParked(shift, place)) return;
  const to = yardOf(shift, vehicle);
  if (to !== undefined) sendTo(shift, vehicle, { to, purpose: 'wayOut', keepsWork: false });
}

/** The fleet has gained a vehicle, or one has changed. A trip keeps its route where that still fits. */
export function addVehicle(shift: Shift, spec: Vehicle): string {
  const known = shift.vehicles.get(spec.id);
  if (known && !known.visitor && JSON.stringify(known.spec) === JSON.stringify(spec))
    return `Vehicle ${spec.id} is as it was`;
  const home = spec.home !== undefined && shift.network.hasNode(spec.home) ? spec.home : undefined;
  const fitted = { ...spec, home };
  if (known) shift.updateVehicle(known, { spec: fitted, visitor: undefined });
  else {
    const node = homeOf(shift.scenario, fitted);
    rest(shift, shift.addVehicle(fitted), node === undefined ? undefined : { node });
  }
  shift.layRoadway();
  shift.needsOrder = true;
  renewOrder(shift);
  return `Vehicle ${spec.id} was ${known ? 'changed' : 'added'}`;
}

function checked(shift: Shift, place: Place): Place {
  if ('node' in place) return { node: nodeNamed(shift, place.node, ['place', 'node']) };
  const { lengthMeters } = segmentNamed(shift, place, ['place']);
  const { from, to, offsetMeters } = place;
  if (offsetMeters >= 0 && offsetMeters <= lengthMeters) return { from, to, offsetMeters };
  const message = `The offset must be from 0 to ${lengthMeters} m on ${from} → ${to}, but is ${offsetMeters}.`;
  throw InputError.of('INVALID_VALUE', message, ['place', 'offsetMeters']);
}

function clear(shift: Shift, vehicle: FleetVehicle): string {
  const node = yardOf(shift, vehicle);
  breakOff(shift, vehicle, node === undefined ? undefined : { node });
  dropErrands(shift, vehicle);
  shift.updateVehicle(vehicle, { reservation: undefined, offNetwork: undefined, still: undefined });
  shareOutWork(shift);
  renewOrder(shift);
  return `Vehicle ${vehicle.spec.id} was cleared from the roads`;
}

function guide(
  shift: Shift,
  vehicle: FleetVehicle,
  { type, to: given }: { type: string; to?: string },
): string {
  const { id } = vehicle.spec;
  const refuse = (code: string, words: string): never => {
    throw InputError.of(code, `Vehicle ${id} ${words}.`, [given === undefined ? 'vehicleId' : 'to']);
  };
  const home = type === 'recall' ? homeOf(shift.scenario, vehicle.spec) : undefined;
  const to = given === undefined ? (home ?? yardOf(shift, vehicle)) : nodeNamed(shift, given, ['to']);
  if (to === undefined) return refuse('UNREACHABLE', 'has no portal to go to');
  if (!vehicle.inService) refuse('OUT_OF_SERVICE', 'is out of service');
  const { place, spec, journeys } = vehicle;
  const from = place ? nodesOf(place).at(-1) : yardOf(shift, vehicle);
  if (from === undefined || shift.problem.profileOf(spec, false).routesTo(to).costFrom(from) === Infinity)
    refuse('UNREACHABLE', `has no road to "${to}"`);
  const isThere =
    !isUnderWay(vehicle) &&
    (place ? 'node' in place && place.node === to : given === undefined || from === to);
  if (isThere && !mayBeUnderWay(vehicle))
    refuse('INVALID_VALUE', place ? `is at ${to} already` : 'is in the yard already');

  const purpose = type === 'recall' ? 'recall' : 'guided';
  // Work that a demand or another job needs is done later. Any other is the controller's to add again.
  const isNeeded = ({ demand, job }: FleetVehicle['journeys'][number]): boolean =>
    demand !== undefined ||
    [...shift.journeys, ...shift.activities].some(({ trip }) => trip.after?.includes(job));
  const keepsWork = type !== 'recall' || (journeys.length > 0 && isNeeded(journeys[0]));
  if (isThere) dropUnbegun(shift, vehicle, keepsWork);
  else sendTo(shift, vehicle, { to, purpose, keepsWork });
  withdrawUnsafe(shift);
  rearrange(shift);
  return `Vehicle ${id} was ${type === 'recall' ? 'recalled' : 'given a way'} to ${to}`;
}

/** For one that was told to set off, and has not been seen to. */
function dropUnbegun(shift: Shift, vehicle: FleetVehicle, keepsWork: boolean): void {
  if (!keepsWork) return dropWork(shift, vehicle.journeys[0]);
  withdraw(shift, vehicle.journeys[0]);
  shift.updateVehicle(vehicle, { held: true });
}
