// Taking a permission back. The driver may not have heard, so the road stays out of others' reach until it is seen to stop.
import type { SegmentEnds } from '../model/scenario';
import type { FleetVehicle, Reservation } from './fleet';
import { isDeparture, visitOf, type Journey } from './journey';
import { rivalOf, type Claims, type Resource } from './order/resources';
import type { Shift } from './shift';

/** What a driver would use in making these events. */
export function stretchOf(
  { course: { route } }: Journey,
  from: number,
  to: number,
): Omit<Reservation, 'sinceSeconds'> {
  const nodes: string[] = [];
  const roads: SegmentEnds[] = [];
  for (let event = from; event < to; event++) {
    const visit = visitOf(event);
    if (!isDeparture(event)) nodes.push(route[visit]);
    else if (visit + 1 < route.length) roads.push({ from: route[visit], to: route[visit + 1] });
  }
  return { nodes, roads };
}

/** Cuts a permission back to so many events; by default, to where the vehicle was last seen. */
export function withdraw(shift: Shift, journey: Journey, keptEvents = journey.seen): void {
  if (keptEvents >= journey.permitted) return;
  const vehicle = shift.vehicleOf(journey);
  // One that has never reported is in the yard.
  if (vehicle.lastFixSeconds !== undefined) {
    const { nodes, roads } = stretchOf(journey, keptEvents, journey.permitted);
    const earlier = vehicle.reservation;
    vehicle.reservation = {
      nodes: [...new Set([...(earlier?.nodes ?? []), ...nodes])],
      roads: [...(earlier?.roads ?? []).filter((road) => !includesRoad(roads, road)), ...roads],
      sinceSeconds: shift.nowSeconds,
    };
  }
  journey.permitted = journey.permittedSeconds.length = keptEvents;
  shift.unsavedVehicles.add(vehicle);
}

export function endReservation(shift: Shift, vehicle: FleetVehicle): void {
  if (!vehicle.reservation) return;
  vehicle.reservation = undefined;
  shift.unsavedVehicles.add(vehicle);
}

/** Frees what a vehicle has now driven onto, and all of it if the vehicle has obeyed a newer instruction to go elsewhere. */
export function shrinkReservation(shift: Shift, vehicle: FleetVehicle, journey: Journey, from: number): void {
  const { reservation } = vehicle;
  if (!reservation) return;
  const driven = stretchOf(journey, from, journey.seen);
  const lastRoad = driven.roads.at(-1);
  const wasToldLater = journey.permittedSeconds[journey.seen - 1] > reservation.sinceSeconds;
  if (wasToldLater && lastRoad && !includesRoad(reservation.roads, lastRoad))
    return endReservation(shift, vehicle);
  reservation.nodes = reservation.nodes.filter((node) => !driven.nodes.includes(node));
  reservation.roads = reservation.roads.filter((road) => !includesRoad(driven.roads, road));
  if (reservation.nodes.length + reservation.roads.length === 0) endReservation(shift, vehicle);
}

export function resourcesOf(shift: Shift, { nodes, roads }: Omit<Reservation, 'sinceSeconds'>): Resource[] {
  return [
    ...nodes.flatMap((node) => shift.roadway.resources.at(node) ?? []),
    ...roads.flatMap(({ from, to }) => shift.roadway.between(from, to).resources),
  ];
}

/** Whether a move could meet a vehicle that uses these resources. */
export function clashes({ takes, crosses }: Claims, used: readonly Resource[]): boolean {
  return (
    takes.some((taken) => used.includes(rivalOf(taken))) || (crosses !== undefined && used.includes(crosses))
  );
}

function includesRoad(roads: readonly SegmentEnds[], { from, to }: SegmentEnds): boolean {
  return roads.some((road) => road.from === from && road.to === to);
}
