// Which vehicle does which trip.
import { QuickestRoutes } from '../../model/routes';
import type { Trip, Vehicle } from '../../model/scenario';
import { homeOf } from '../../model/trips';
import { isUnderground, type FleetVehicle } from '../fleet';
import { hasReachedSite, newJourney, type Journey } from '../journey';
import { withdraw } from '../reservations';
import type { Shift } from '../shift';
import { wantedSecondsOf } from '../timing';
import { beginningOf, Router } from './router';

/** Nothing where no road at all leads to the site and back. The order no longer fits after this. */
export function addJourney(shift: Shift, trip: Trip, demand?: string): Journey | undefined {
  const startSeconds = Math.max(trip.earliestStartSeconds, shift.onStep(shift.nowSeconds));
  const route = [trip.from];
  const journey = newJourney(
    trip,
    { route, timetable: [startSeconds, startSeconds], notBeforeSeconds: 0 },
    demand,
  );
  const course = new Router(shift).anyCourse(journey, { route });
  if (!course) return undefined;
  journey.course = course;
  shift.journeys.push(journey);
  enqueue(shift, journey);
  return journey;
}

/** The work of a trip that ends without reaching its site becomes a new trip. */
export function addRedo(shift: Shift, journey: Journey): void {
  journey.cancelled = true;
  addJourney(shift, { ...journey.trip, id: shift.freeTripId(journey.trip.id) }, journey.demand);
}

/** A trip that has begun becomes a drive home. The order no longer fits after this. */
export function dropWork(shift: Shift, journey: Journey): void {
  withdraw(shift, journey);
  journey.cancelled = true;
  if (journey.seen === 0) {
    dequeue(shift, journey);
    shift.journeys = shift.journeys.filter((other) => other !== journey);
    return;
  }
  const home = new Router(shift).anyCourse(journey, { route: beginningOf(journey).route });
  journey.course = home ?? { ...journey.course, siteIndex: undefined };
}

/** Hands on the trips of vehicles that are out of service, and hands them back. The order no longer fits after this. */
export function shareOutWork(shift: Shift): void {
  const routes = new QuickestRoutes(shift.network, shift.timeStepSeconds);
  const vehicles = [...shift.vehicles.values()];
  for (const journey of shift.journeys) {
    const planned = shift.vehicles.get(journey.plannedVehicle ?? '');
    if (planned?.inService && journey.permitted === 0) handOver(shift, journey, planned);
  }
  for (const vehicle of vehicles.filter(({ inService }) => !inService)) {
    const others = vehicles.filter(({ inService, spec }) => inService && spec.kind === vehicle.spec.kind);
    if (others.length === 0) continue;
    const [first] = vehicle.journeys;
    if (isUnderground(vehicle) && !first.cancelled && !hasReachedSite(first)) {
      addRedo(shift, first);
      dropWork(shift, first);
    }
    for (const journey of vehicle.journeys.filter(({ seen }) => seen === 0)) {
      const workSeconds = (other: FleetVehicle): number =>
        [...other.journeys.map(({ trip }) => trip), tripFor(shift, journey, other.spec)].reduce(
          (sum, trip) => sum + routes.tripSeconds(trip, other.spec) + trip.turnaroundSeconds,
          0,
        );
      const [leastBusy] = others
        .filter(({ spec }) => journey.demand === undefined || spec.capacity !== undefined)
        .map((other) => ({ other, seconds: workSeconds(other) }))
        .filter(({ seconds }) => seconds < Infinity)
        .sort((a, b) => a.seconds - b.seconds);
      if (leastBusy) handOver(shift, journey, leastBusy.other);
    }
  }
}

function handOver(shift: Shift, journey: Journey, to: FleetVehicle): void {
  const from = shift.vehicleOf(journey).spec;
  const timetable = wantedSecondsOf(shift, journey);
  withdraw(shift, journey);
  dequeue(shift, journey);
  const isGivenBack = journey.plannedVehicle === to.spec.id;
  journey.plannedVehicle = isGivenBack ? undefined : (journey.plannedVehicle ?? from.id);
  journey.trip = tripFor(shift, journey, to.spec);
  journey.course = { ...journey.course, timetable };
  journey.course = new Router(shift).anyCourse(journey, { route: [journey.trip.from] }) ?? journey.course;
  enqueue(shift, journey);
  if (journey.demand === undefined || isGivenBack) return;
  // A smaller vehicle needs more trips to carry the same load.
  const tripsNeeded = Math.ceil((from.capacity ?? 1) / (to.spec.capacity ?? 1));
  for (let extra = 1; extra < tripsNeeded; extra++) {
    addJourney(shift, { ...journey.trip, id: shift.freeTripId(journey.trip.id) }, journey.demand);
  }
}

/** What started or ended at its vehicle's home does so at the new one's. */
function tripFor(shift: Shift, journey: Journey, vehicle: Vehicle): Trip {
  const { trip } = journey;
  const [oldHome, home] = [shift.vehicleOf(journey).spec, vehicle].map((spec) =>
    homeOf(shift.scenario, spec),
  );
  const moved = (node: string): string =>
    node === oldHome && home !== undefined && home !== trip.site ? home : node;
  return { ...trip, vehicle: vehicle.id, from: moved(trip.from), to: moved(trip.to) };
}

/** Ahead of the vehicle's trips that are wanted later. */
function enqueue(shift: Shift, journey: Journey): void {
  const vehicle = shift.vehicleOf(journey);
  const startSeconds = journey.course.timetable[0];
  const at = vehicle.journeys.findIndex(
    (other) => other.permitted === 0 && wantedSecondsOf(shift, other)[0] > startSeconds,
  );
  vehicle.journeys.splice(at < 0 ? vehicle.journeys.length : at, 0, journey);
  shift.unsavedVehicles.add(vehicle);
}

function dequeue(shift: Shift, journey: Journey): void {
  const vehicle = shift.vehicleOf(journey);
  vehicle.journeys = vehicle.journeys.filter((other) => other !== journey);
  shift.unsavedVehicles.add(vehicle);
}
