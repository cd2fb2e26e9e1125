// Work that is added, changed or called off in mid-shift.
import { InputError } from '../../model/fault';
import { legSeconds } from '../../model/problem/tasks';
import type { Demand, Trip, Vehicle } from '../../model/scenario';
import { homeOf, meetsDemand, tripForDemand } from '../../model/trips';
import { mayBeUnderWay, type FleetVehicle } from '../fleet';
import type { NewTrip, WorkCommand } from '../inputs';
import { hasReachedLastStop, isFinished, type Journey } from '../journey';
import { withdrawUnsafe } from '../permissions';
import { nodesOf } from '../progress/stray';
import { rearrange } from '../repair/rearrange';
import { isAvailable } from '../repair/swaps';
import { addJourney, dropWork, leastBusy, shareOutWork } from '../repair/work';
import type { Shift } from '../shift';
import { demandStateOf } from '../views/demands';
import { nodeNamed, unknown } from './names';
import { checkDemand, checkTrip } from './new-work';

const MOST_NEW_TRIPS = 1000;

export function commandWork(shift: Shift, command: WorkCommand): string {
  const done = change(shift, command);
  shareOutWork(shift);
  // What comes after a demand that has grown may have been let begin.
  if (command.type === 'resizeDemand') withdrawUnsafe(shift);
  rearrange(shift);
  return done;
}

function change(shift: Shift, command: WorkCommand): string {
  switch (command.type) {
    case 'addTrip':
      addJourney(shift, checkTrip(shift, withEnds(shift, command.trip)));
      return `Trip ${command.trip.id} was added`;
    case 'cancelTrip':
      return cancelTrip(shift, command.tripId);
    case 'addDemand':
      serve(shift, checkDemand(shift, command.demand, true));
      return `Demand ${command.demand.id} was added`;
    case 'resizeDemand':
      serve(
        shift,
        checkDemand(shift, { ...demandNamed(shift, command.demandId), quantity: command.quantity }, false),
      );
      return `Demand ${command.demandId} is now ${command.quantity}`;
    case 'closeDemand':
      return closeDemand(shift, demandNamed(shift, command.demandId));
    case 'call':
      return call(shift, command);
  }
}

/** By default it starts where its vehicle's last trip ends, and goes home. */
function withEnds(shift: Shift, given: NewTrip, vehicle = shift.vehicles.get(given.vehicle)): NewTrip {
  if (given.from !== undefined) return given;
  const home = homeOf(shift.scenario, vehicle?.spec ?? {});
  const last = vehicle && endOf(vehicle, vehicle.journeys.at(-1));
  const from = last === undefined || last === (given.site ?? given.stops?.at(0)?.node) ? home : last;
  return { ...given, from, to: given.to ?? home };
}

function endOf({ restsAt }: FleetVehicle, journey: Journey | undefined): string | undefined {
  return journey?.trip.to ?? (restsAt && nodesOf(restsAt).at(-1));
}

function cancelTrip(shift: Shift, tripId: string): string {
  const journey = shift.journeys.find(({ trip }) => trip.id === tripId);
  if (!journey)
    throw unknown(
      'trip',
      tripId,
      shift.journeys.map(({ trip }) => trip.id),
      ['tripId'],
    );
  if (isFinished(journey) || journey.cancelled || hasReachedLastStop(journey)) {
    const state = isFinished(journey)
      ? 'is over'
      : 'has only the drive to its end left. Recall its vehicle to bring it back now';
    throw InputError.of('TOO_LATE', `Trip "${tripId}" ${state}.`, ['tripId']);
  }
  dropWork(shift, journey);
  return `Trip ${tripId} was cancelled`;
}

function demandNamed({ directions: { demands } }: Shift, id: string): Demand {
  const found = demands.find(({ demand }) => demand.id === id);
  if (!found)
    throw unknown(
      'demand',
      id,
      demands.map(({ demand }) => demand.id),
      ['demandId'],
    );
  return found.demand;
}

function noteDemand(shift: Shift, demand: Demand, closed: boolean): void {
  const { demands } = shift.directions;
  const at = demands.findIndex((one) => one.demand.id === demand.id);
  shift.direct({ demands: at < 0 ? [...demands, { demand, closed }] : demands.with(at, { demand, closed }) });
}

/** The trips of a demand that have yet to reach its site, the last first. */
function tripsToCome(shift: Shift, { id }: Demand): Journey[] {
  const startOf = (journey: Journey): number =>
    shift.order.slotsOf(journey).at(0)?.seconds ?? Number.MAX_VALUE;
  return shift.journeys
    .filter((one) => one.demand === id && !one.cancelled && !isFinished(one) && !hasReachedLastStop(one))
    .sort((a, b) => Number(a.seen > 0) - Number(b.seen > 0) || startOf(b) - startOf(a));
}

/** Drops or adds trips until they just carry its quantity. */
function serve(shift: Shift, demand: Demand): void {
  let { planned } = demandStateOf(shift, { demand, closed: false });
  const tripOf = (spec: Vehicle): Trip | undefined =>
    tripForDemand(shift.scenario, demand, spec, shift.freeTripId(demand.id));
  const able = [...shift.vehicles.values()].filter((one) => !one.visitor && leastBusy(shift, [one], tripOf));
  const carriers = able.some(({ inService }) => inService) ? able.filter(({ inService }) => inService) : able;
  const smallest = Math.min(...carriers.map(({ spec }) => spec.capacity ?? Infinity));
  if (!meetsDemand(demand, planned) && carriers.length === 0)
    throw InputError.of('NO_VEHICLE', `No vehicle of the shift can carry this to or from "${demand.site}".`);
  if ((demand.quantity - planned) / smallest > MOST_NEW_TRIPS)
    throw InputError.of('INVALID_VALUE', `That would take more than ${MOST_NEW_TRIPS} new trips.`, [
      'quantity',
    ]);

  noteDemand(shift, demand, false);
  for (const journey of tripsToCome(shift, demand)) {
    const load = shift.vehicleOf(journey).spec.capacity ?? 0;
    if (!meetsDemand(demand, planned - load)) continue;
    dropWork(shift, journey);
    planned -= load;
  }
  for (let count = 1; !meetsDemand(demand, planned); count++) {
    const { spec } = leastBusy(shift, carriers, tripOf)!;
    const id = shift.freeTripId(`${demand.id} +${count}`);
    addJourney(shift, { ...tripOf(spec)!, id }, { demand: demand.id });
    planned += spec.capacity ?? Infinity;
  }
}

function closeDemand(shift: Shift, demand: Demand): string {
  for (const journey of tripsToCome(shift, demand)) dropWork(shift, journey);
  noteDemand(shift, demand, true);
  return `Demand ${demand.id} was closed`;
}

/** The vehicle that can be there soonest goes, as its next trip. */
function call(shift: Shift, command: Extract<WorkCommand, { type: 'call' }> & { reason?: string }): string {
  const { site, kind, dwellSeconds, earliestStartSeconds, turnaroundSeconds, loadedLeg, after, dueSeconds } =
    command;
  const work = { site, dwellSeconds, earliestStartSeconds, turnaroundSeconds, loadedLeg, after, dueSeconds };
  const id = command.id ?? shift.freeTripId(`call to ${nodeNamed(shift, site, ['site'])}`);
  let refusal: unknown;
  const offers = [...shift.vehicles.values()]
    .filter((vehicle) => isAvailable(vehicle) && (kind === undefined || vehicle.spec.kind === kind))
    .flatMap((vehicle) => {
      const current = mayBeUnderWay(vehicle) ? vehicle.journeys[0] : undefined;
      const home = homeOf(shift.scenario, vehicle.spec);
      const from = endOf(vehicle, current) ?? home;
      const endSeconds = current && shift.order.slotsOf(current).at(-1)?.seconds;
      const freeSeconds = current
        ? (endSeconds ?? 0) + current.trip.turnaroundSeconds
        : (vehicle.freeSeconds ?? 0);
      if (current?.halted) return [];
      try {
        const given = {
          ...work,
          maxLoadedSeconds: command.maxLoadedSeconds,
          id,
          vehicle: vehicle.spec.id,
          from,
        };
        const trip = checkTrip(shift, { ...given, to: command.to ?? home });
        const seconds =
          Math.max(freeSeconds, shift.nowSeconds) + legSeconds(shift.problem.taskOf(trip).legs[0]);
        return [{ vehicle, trip, seconds }];
      } catch (error) {
        refusal ??= error;
        return [];
      }
    })
    .sort((a, b) => a.seconds - b.seconds || a.vehicle.journeys.length - b.vehicle.journeys.length);
  if (offers.length === 0)
    throw (
      (refusal as Error | undefined) ??
      InputError.of('NO_VEHICLE', `No ${kind ?? 'such'} vehicle is free to be called.`, ['kind'])
    );

  const [{ vehicle, trip }] = offers;
  const journey = addJourney(shift, trip)!;
  const others = vehicle.journeys.filter((other) => other !== journey);
  if (!trip.after)
    shift.updateVehicle(vehicle, { journeys: others.toSpliced(mayBeUnderWay(vehicle) ? 1 : 0, 0, journey) });
  return `Vehicle ${vehicle.spec.id} was called to ${site}, as trip ${id}`;
}
