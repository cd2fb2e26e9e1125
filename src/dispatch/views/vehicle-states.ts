import { currentJourney, type FleetVehicle } from '../fleet';
import { legFrom, visitOf } from '../journey';
import type { VehicleState } from '../outputs';
import type { Shift } from '../shift';

export function stateOf(shift: Shift, vehicle: FleetVehicle): VehicleState {
  const { spec, place, lastFixSeconds, inService, held } = vehicle;
  const journey = currentJourney(vehicle);
  const state = {
    vehicleId: spec.id,
    place,
    lastFixSeconds,
    loaded: false,
    latenessSeconds: 0,
    inService,
    held,
    lengthMeters: 0,
    visitor: false,
    mustConfirmStop: vehicle.reservation !== undefined,
  };
  if (!journey) return state;
  const { trip, course, seen, halted } = journey;
  const endSeconds = halted ? undefined : shift.order.slotsOf(journey).at(-1)?.seconds;
  const latenessSeconds =
    endSeconds === undefined ? 0 : endSeconds - (journey.plannedEndSeconds ?? endSeconds);
  if (seen === 0) return { ...state, tripId: trip.id, latenessSeconds };
  // At its site a vehicle is as it came, until it leaves.
  const loaded = legFrom(course, visitOf(seen) - 1) === trip.loadedLeg;
  return { ...state, tripId: trip.id, routeIndex: visitOf(seen - 1), loaded, latenessSeconds };
}
