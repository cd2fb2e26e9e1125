// A new shift inherits the vehicles that are still underground, their permissions, and the controller's standing orders.
import { isUnderground, newFleetVehicle, type FleetVehicle, type Standing } from './fleet';
import type { Journey } from './journey';
import { Order } from './order/order';
import { withdrawUnsafe } from './permissions';
import { isOnNetwork } from './progress/reports';
import { followOffRoute } from './progress/stray';
import type { Shift } from './shift';
import { wantedSecondsOf } from './timing';

export interface Handover {
  previous: Shift;
  startsLaterBySeconds: number;
}

/** Whether there was anything to take over. The previous shift is left as it is. */
export function takeOver(shift: Shift, { previous, startsLaterBySeconds }: Handover): boolean {
  const moved = (seconds: number): number => seconds - startsLaterBySeconds;
  shift.allStopped = previous.allStopped;
  shift.restrictions = previous.roadway.inForce
    .filter(
      ({ from, to, type }) =>
        (shift.network.segmentBetween(from, to)?.lanes ?? 0) > (type === 'narrow' ? 1 : 0),
    )
    .map(({ sinceSeconds, untilSeconds, ...rest }) => ({
      ...rest,
      sinceSeconds: Math.min(moved(sinceSeconds), shift.nowSeconds),
      ...(untilSeconds !== undefined && { untilSeconds: moved(untilSeconds) }),
    }));
  shift.layRoadway();

  const carried = new Map<Journey, Journey>();
  const offTheirRoads: FleetVehicle[] = [];
  for (const old of previous.vehicles.values()) {
    // One that was told to leave the yard may have done so, unless it has never reported.
    const isOut =
      old.lastFixSeconds !== undefined && old.journeys.length > 0 && old.journeys[0].permitted > 0;
    const vehicle = shift.vehicles.get(old.spec.id) ?? (isOut ? newFleetVehicle(old.spec) : undefined);
    if (!vehicle) continue;
    shift.vehicles.set(old.spec.id, Object.assign(vehicle, standingOf(shift, old, isOut, moved)));
    if (!isOut) continue;
    const journey = carry(shift, previous, old.journeys[0], moved);
    if (journey) carried.set(old.journeys[0], journey);
    else if (isUnderground(old)) offTheirRoads.push(vehicle);
  }

  const moves = previous.committedMoves().flatMap(({ journey, event, end }) => {
    const copy = carried.get(journey);
    return copy ? [{ journey: copy, event, end }] : [];
  });
  shift.history = moves.filter(({ journey, end }) => end <= journey.seen);
  shift.order = new Order(shift, moves);
  for (const vehicle of offTheirRoads) {
    const { place, lastFixSeconds: atSeconds = shift.nowSeconds } = vehicle;
    const isFound =
      place && isOnNetwork(shift, place) && followOffRoute(shift, vehicle, { place, atSeconds });
    if (!isFound) Object.assign(vehicle, { place: undefined, offNetwork: true });
  }
  withdrawUnsafe(shift);
  const isOrdered = [...shift.vehicles.values()].some(({ inService }) => !inService);
  return carried.size + offTheirRoads.length + shift.restrictions.length > 0 || isOrdered;
}

function standingOf(
  shift: Shift,
  old: FleetVehicle,
  isOut: boolean,
  moved: (seconds: number) => number,
): Standing {
  const { inService, held, error, connectionLost, offNetwork, strayed, place, reservation } = old;
  return {
    ...{ inService, held, error, connectionLost },
    ...(old.freeSeconds !== undefined && { freeSeconds: moved(old.freeSeconds) }),
    ...(isOut && { offNetwork, strayed, place, lastFixSeconds: moved(old.lastFixSeconds ?? 0) }),
    reservation: reservation && {
      nodes: reservation.nodes,
      roads: reservation.roads.filter(({ from, to }) => shift.network.segmentBetween(from, to)),
      sinceSeconds: moved(reservation.sinceSeconds),
    },
  };
}

/** Nothing where the new shift's network lacks some of the trip. */
function carry(
  shift: Shift,
  previous: Shift,
  old: Journey,
  moved: (seconds: number) => number,
): Journey | undefined {
  const { network } = shift;
  const { route } = old.course;
  const hasRoads = route.every(
    (node, visit) => visit === 0 || network.segmentBetween(route[visit - 1], node),
  );
  if (!hasRoads || !network.hasNode(old.trip.site) || !network.hasNode(old.trip.to)) return undefined;
  const timetable = wantedSecondsOf(previous, old).map(moved);
  const id =
    shift.freeTripId(old.trip.id) === old.trip.id
      ? old.trip.id
      : shift.freeTripId(`${old.trip.id} (last shift)`);
  const journey: Journey = {
    ...old,
    trip: { ...old.trip, id, earliestStartSeconds: Math.min(0, shift.onStep(shift.nowSeconds)) },
    demand: undefined,
    course: { ...old.course, timetable, notBeforeSeconds: Math.min(0, shift.onStep(shift.nowSeconds)) },
    plannedVehicle: undefined,
    plannedEndSeconds: undefined,
    permittedSeconds: old.permittedSeconds.map(moved),
    happenedSeconds: old.happenedSeconds.map(moved),
    provenSeconds: old.provenSeconds.map(moved),
  };
  shift.journeys.push(journey);
  shift.vehicleOf(journey).journeys.unshift(journey);
  return journey;
}
