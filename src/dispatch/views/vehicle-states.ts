import { currentJourney, isUnderWay, type FleetVehicle } from '../fleet';
import { fixedRoute, isLoadedFrom, visitOf } from '../journey';
import type { VehicleState } from '../outputs';
import type { Shift } from '../shift';

export function stateOf(shift: Shift, vehicle: FleetVehicle): VehicleState {
  const { spec, place, aheadMeters, lastFixSeconds, inService, held, visitor = false, reservation } = vehicle;
  const journey = currentJourney(vehicle);
  const state = {
    ...{ vehicleId: spec.id, place, aheadMeters, lastFixSeconds, inService, held, visitor },
    lengthMeters: spec.lengthMeters ?? 0,
    loaded: false,
    latenessSeconds: 0,
    mustConfirmStop: reservation !== undefined,
    unconfirmedRoad: unconfirmedRoad(vehicle),
  };
  if (!journey) return state;
  const { trip, course, seen, waiting } = journey;
  const endSeconds = waiting || journey.cancelled ? undefined : shift.order.slotsOf(journey).at(-1)?.seconds;
  const latenessSeconds =
    endSeconds === undefined ? 0 : endSeconds - (journey.plannedEndSeconds ?? endSeconds);
  if (seen === 0) return { ...state, tripId: trip.id, latenessSeconds };
  // At a stop a vehicle is as it came, until it leaves.
  const loaded = isLoadedFrom(course, visitOf(seen) - 1);
  return { ...state, tripId: trip.id, routeIndex: visitOf(seen - 1), loaded, latenessSeconds };
}

function unconfirmedRoad(vehicle: FleetVehicle): string[] {
  const { reservation, restsAt, journeys } = vehicle;
  if (!reservation) return [];
  const atRest = restsAt ? ('node' in restsAt ? [restsAt.node] : [restsAt.from, restsAt.to]) : [];
  const nodes = isUnderWay(vehicle) ? fixedRoute(journeys[0]).slice(visitOf(journeys[0].seen - 1)) : atRest;
  const left = [...reservation.roads];
  while (left.length > 0) {
    const [{ from, to }] = left.splice(
      Math.max(
        0,
        left.findIndex((road) => road.from === nodes.at(-1)),
      ),
      1,
    );
    nodes.push(...(from === nodes.at(-1) ? [to] : [from, to]));
  }
  return nodes;
}
