// What a controller does. Each command is checked in full before it changes anything.
import { InputError, type Path } from '../model/fault';
import { QuickestRoutes } from '../model/routes';
import { tripShape } from '../model/scenario-shape';
import { parseShape } from '../model/shape';
import { homeOf } from '../model/trips';
import { didYouMean } from '../model/words';
import type { FleetVehicle } from './fleet';
import type { Command, NewTrip, VehicleCommand } from './inputs';
import { hasReachedSite, isFinished } from './journey';
import { rearrange } from './repair/rearrange';
import { addJourney, dropWork, shareOutWork } from './repair/work';
import { withdraw } from './reservations';
import { commandRoad } from './road-commands';
import type { Shift } from './shift';

export function applyCommand(shift: Shift, command: Command): void {
  const done = carryOut(shift, command);
  shift.news = { cause: 'command', reason: command.reason ? `${done}: ${command.reason}` : `${done}.` };
}

function carryOut(shift: Shift, command: Command): string {
  switch (command.type) {
    case 'close':
    case 'narrow':
    case 'limitSpeed':
    case 'reopen':
      return commandRoad(shift, command);
    case 'hold':
    case 'release':
    case 'takeOutOfService':
    case 'returnToService':
      return commandVehicle(shift, command);
    case 'addTrip':
      return addTrip(shift, command.trip);
    case 'cancelTrip':
      return cancelTrip(shift, command.tripId);
    case 'stopAll':
    case 'resumeAll':
      shift.allStopped = command.type === 'stopAll';
      shift.planChanged = true;
      if (shift.allStopped) for (const vehicle of shift.vehicles.values()) stop(shift, vehicle);
      return shift.allStopped ? 'Everyone was stopped' : 'Everyone may go on';
    default:
      throw InputError.of('INVALID_VALUE', `There is no command "${command.type}".`);
  }
}

function commandVehicle(shift: Shift, { type, vehicleId }: VehicleCommand): string {
  const vehicle = vehicleNamed(shift, vehicleId, ['vehicleId']);
  shift.unsavedVehicles.add(vehicle);
  if (type === 'hold' || type === 'takeOutOfService') stop(shift, vehicle);
  if (type === 'hold' || type === 'release') {
    vehicle.held = type === 'hold';
    return `Vehicle ${vehicleId} was ${vehicle.held ? 'held' : 'released'}`;
  }
  vehicle.inService = type === 'returnToService';
  shareOutWork(shift);
  rearrange(shift);
  return `Vehicle ${vehicleId} was ${vehicle.inService ? 'returned to' : 'taken out of'} service`;
}

function stop(shift: Shift, { journeys }: FleetVehicle): void {
  if (journeys.length > 0) withdraw(shift, journeys[0]);
}

function addTrip(shift: Shift, given: NewTrip): string {
  const { network } = shift;
  const { spec } = vehicleNamed(shift, given.vehicle, ['vehicle']);
  const shaped = parseShape(tripShape, { ...given, from: given.from ?? homeOf(shift.scenario, spec) });
  const trip = { ...shaped, to: shaped.to ?? shaped.from };
  if (shift.freeTripId(trip.id) !== trip.id) {
    throw InputError.of('DUPLICATE_ID', `The shift has a trip "${trip.id}" already.`, ['id']);
  }
  for (const field of ['from', 'site', 'to'] as const) {
    if (network.hasNode(trip[field])) continue;
    const advice = didYouMean(
      trip[field],
      network.nodes.map(({ id }) => id),
    );
    throw InputError.of('UNKNOWN_NODE', `There is no node "${trip[field]}".${advice}`, [field]);
  }
  if (trip.site === trip.from || trip.site === trip.to) {
    throw InputError.of('INVALID_VALUE', `The site "${trip.site}" is also where the trip starts or ends.`, [
      'site',
    ]);
  }
  if (new QuickestRoutes(network, shift.timeStepSeconds).tripSeconds(trip, spec) === Infinity) {
    const message = `No road leads from "${trip.from}" to the site "${trip.site}" and on to "${trip.to}".`;
    throw InputError.of('UNREACHABLE', message, ['site']);
  }
  addJourney(shift, trip);
  shareOutWork(shift);
  rearrange(shift);
  return `Trip ${trip.id} was added`;
}

function cancelTrip(shift: Shift, tripId: string): string {
  const journey = shift.journeys.find(({ trip }) => trip.id === tripId);
  if (!journey) {
    const advice = didYouMean(
      tripId,
      shift.journeys.map(({ trip }) => trip.id),
    );
    throw InputError.of('UNKNOWN_TRIP', `The shift has no trip "${tripId}".${advice}`, ['tripId']);
  }
  if (isFinished(journey) || journey.cancelled || hasReachedSite(journey)) {
    const state = isFinished(journey) ? 'is over' : 'has only the drive back to the yard left';
    throw InputError.of('TOO_LATE', `Trip "${tripId}" ${state}.`, ['tripId']);
  }
  dropWork(shift, journey);
  rearrange(shift);
  return `Trip ${tripId} was cancelled`;
}

function vehicleNamed(shift: Shift, id: string, path: Path): FleetVehicle {
  const vehicle = shift.vehicles.get(id);
  if (vehicle) return vehicle;
  throw InputError.of(
    'UNKNOWN_VEHICLE',
    `The shift has no vehicle "${id}".${didYouMean(id, [...shift.vehicles.keys()])}`,
    path,
  );
}
