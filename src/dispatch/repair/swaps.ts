// A search may give a demand's unbegun trips to other vehicles, and put them in another order.
import { startSeconds, type ScheduledTrip } from '../../model/schedule';
import { startsLoaded } from '../../model/stops';
import { tripForDemand } from '../../model/trips';
import type { FleetVehicle } from '../fleet';
import type { Journey } from '../journey';
import type { Shift } from '../shift';

/** Whether a vehicle may be given work that it did not have. */
export function isAvailable({ inService, held, visitor, stall }: FleetVehicle): boolean {
  return inService && !held && !visitor && !stall;
}

/** Gives the trips that have changed, and are left with only the ends of a course. */
export function takeOfferedVehicles(shift: Shift, offered: ReadonlyMap<string, ScheduledTrip>): Set<Journey> {
  const moved = new Set<Journey>();
  const isMovable = (journey: Journey): boolean =>
    journey.demand !== undefined &&
    journey.permitted === 0 &&
    !journey.halted &&
    offered.has(journey.trip.id);
  for (const journey of shift.journeys.filter(isMovable)) {
    const { vehicle: id = journey.trip.vehicle, visits } = offered.get(journey.trip.id)!;
    const [from, to] = [shift.vehicleOf(journey), shift.vehicles.get(id)];
    const start = visits.at(0)?.node;
    const { demand } = shift.directions.demands.find((one) => one.demand.id === journey.demand) ?? {};
    if (!to || !demand || start === undefined || (to === from && start === journey.course.route[0])) continue;
    const trip = tripForDemand(shift.scenario, demand, to.spec, journey.trip.id, start);
    const canCarry = (to.spec.capacity ?? 0) >= (from.spec.capacity ?? 0);
    if (!trip || !canCarry || (to !== from && !isAvailable(to))) continue;

    const stops = journey.course.stops.filter(({ isVia }) => !isVia).map((stop) => ({ ...stop, index: 1 }));
    const course = { ...journey.course, route: [start], stops, startsLoaded: startsLoaded(trip) };
    shift.updateVehicle(from, { journeys: from.journeys.filter((other) => other !== journey) });
    shift.updateVehicle(to, { journeys: [...to.journeys, journey] });
    shift.updateJourney(journey, { trip, course, offDutyUntilSeconds: undefined });
    moved.add(journey);
  }
  for (const vehicle of shift.vehicles.values()) {
    const movable = vehicle.journeys.filter(isMovable);
    const secondsOf = ({ trip }: Journey): number => startSeconds(offered.get(trip.id)!);
    const sorted = movable.toSorted((a, b) => secondsOf(a) - secondsOf(b));
    if (sorted.every((journey, at) => journey === movable[at])) continue;
    const journeys = vehicle.journeys.map((journey) => (isMovable(journey) ? sorted.shift()! : journey));
    shift.updateVehicle(vehicle, { journeys });
  }
  return moved;
}
