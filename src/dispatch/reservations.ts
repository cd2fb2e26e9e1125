// Taking a permission back. The driver may not have heard, so the road stays out of others' reach until it is seen to stop.
import type { SegmentEnds } from '../model/scenario';
import { isIdeal, offsetMeters, type FleetVehicle, type Reservation } from './fleet';
import { departureFrom, isDeparture, isLoadedFrom, visitOf, type Journey } from './journey';
import { rivalOf, type Claims, type Resource } from './order/resources';
import type { Shift } from './shift';

/** From deciding to stop a vehicle until its driver brakes. */
const REACTION_SECONDS = 5;
/** Further than this on from its last fix, a vehicle is guarded by the reservation alone. */
const MOST_FIX_AGE_SECONDS = 10;

export type Stretch = Pick<Reservation, 'nodes' | 'roads'>;

/** What a driver would use in making these events. */
export function stretchOf({ course: { route } }: Journey, from: number, to: number): Stretch {
  const nodes: string[] = [];
  const roads: SegmentEnds[] = [];
  for (let event = from; event < to; event++) {
    const visit = visitOf(event);
    if (!isDeparture(event)) nodes.push(route[visit]);
    else if (visit + 1 < route.length) roads.push({ from: route[visit], to: route[visit + 1] });
  }
  return { nodes, roads };
}

/** Cuts a permission back to the first place where the vehicle can stop and wait. Gives whether that cut anything. */
export function withdraw(shift: Shift, journey: Journey): boolean {
  // Between readers nobody would see it stop, so the road would stay reserved until its driver says so.
  if (shift.isSeenByReaders(shift.vehicleOf(journey))) return false;
  return journey.permitted !== pullInEvents(shift, journey) && withdrawFirmly(shift, journey);
}

/** For a vehicle on a road whose closure has no end: the permission that takes it to the next place where it can stand. */
export function pullInEvents(shift: Shift, journey: Journey): number | undefined {
  const { seen } = journey;
  if (seen === 0 || isDeparture(seen)) return undefined;
  const path = shift.pathOf(journey);
  if (path[visitOf(seen) - 1].onward?.closedUntilSeconds !== Infinity) return undefined;
  const visit = path.findIndex(
    ({ canStand, limits }, at) => at >= visitOf(seen) && canStand && limits.arrive,
  );
  return visit < 0 ? undefined : departureFrom(visit);
}

/** The same, also where only readers see vehicles, or the vehicle is pulling in off a closed road. */
export function withdrawFirmly(shift: Shift, journey: Journey): boolean {
  return withdrawTo(shift, journey, firstLimit(shift, journey));
}

/** Cuts a permission back to so many events, whether or not the vehicle can stop there. */
export function withdrawTo(shift: Shift, journey: Journey, keptEvents: number): boolean {
  if (keptEvents >= journey.permitted) return false;
  reserve(shift, shift.vehicleOf(journey), stretchOf(journey, keptEvents, journey.permitted));
  const permittedSeconds = journey.permittedSeconds.slice(0, keptEvents);
  shift.updateJourney(journey, { permitted: keptEvents, permittedSeconds });
  return true;
}

export function reserve(shift: Shift, vehicle: FleetVehicle, { nodes, roads }: Stretch): void {
  const earlier = vehicle.reservation;
  const reservation = {
    nodes: [...new Set([...(earlier?.nodes ?? []), ...nodes])],
    roads: [...(earlier?.roads ?? []).filter((road) => !includesRoad(roads, road)), ...roads],
    sinceSeconds: shift.wallSeconds,
  };
  shift.updateVehicle(vehicle, { reservation });
}

function firstLimit(shift: Shift, journey: Journey): number {
  const { seen, permitted } = journey;
  if (seen === permitted) return permitted;
  const slots = shift.order.slotsOf(journey);
  const path = shift.pathOf(journey);
  let events = seen;
  let leftMeters = stoppingMeters(shift, journey);
  while (events > 0 && events < permitted) {
    const road = isDeparture(events) ? undefined : path[visitOf(events) - 1].onward;
    leftMeters -= road?.segment.lengthMeters ?? Infinity;
    if (leftMeters <= 0 && (slots.at(events - 1)?.mayEnd ?? true)) break;
    events = slots.at(events)?.end ?? permitted;
  }
  return events;
}

/** How far from the start of its segment a vehicle may have come before it stands, if it is told to stop now. */
function stoppingMeters(shift: Shift, journey: Journey): number {
  const vehicle = shift.vehicleOf(journey);
  const { spec, still, aheadMeters = 0, lastFixSeconds = -Infinity } = vehicle;
  const road = shift.pathOf(journey).at(visitOf(journey.seen) - 1)?.onward;
  const stands = still !== undefined && still.sinceSeconds < lastFixSeconds;
  if (isIdeal(vehicle) || stands || !road) return 0;
  const profile = shift.problem.profileOf(spec, isLoadedFrom(journey.course, visitOf(journey.seen) - 1));
  const seconds = Math.min(shift.nowSeconds - lastFixSeconds, MOST_FIX_AGE_SECONDS) + REACTION_SECONDS;
  const drivenMeters = (profile.speedKph(road) / 3.6) * seconds;
  return offsetMeters(vehicle) + aheadMeters + drivenMeters + (spec.brakingMeters ?? 0);
}

export function endReservation(shift: Shift, vehicle: FleetVehicle): void {
  shift.updateVehicle(vehicle, { reservation: undefined });
}

/** Ends it if the vehicle has obeyed a newer instruction to go elsewhere, and else frees what it has now driven onto. */
export function shrinkReservation(shift: Shift, vehicle: FleetVehicle, journey: Journey, from: number): void {
  const { reservation } = vehicle;
  if (!reservation) return;
  const driven = stretchOf(journey, from, journey.seen);
  const lastRoad = driven.roads.at(-1);
  const wasToldLater = journey.permittedSeconds[journey.seen - 1] > reservation.sinceSeconds;
  if (wasToldLater && lastRoad && !includesRoad(reservation.roads, lastRoad)) endReservation(shift, vehicle);
  else release(shift, vehicle, driven);
}

/** For road that the order guards again, as the vehicle is on it or is permitted it. */
export function release(shift: Shift, vehicle: FleetVehicle, stretch: Stretch): void {
  const { reservation } = vehicle;
  if (!reservation) return;
  const nodes = reservation.nodes.filter((node) => !stretch.nodes.includes(node));
  const roads = reservation.roads.filter((road) => !includesRoad(stretch.roads, road));
  const isLeft = nodes.length + roads.length > 0;
  shift.updateVehicle(vehicle, { reservation: isLeft ? { ...reservation, nodes, roads } : undefined });
}

export function resourcesOf(shift: Shift, { spec }: FleetVehicle, { nodes, roads }: Stretch): Resource[] {
  const { roadway } = shift;
  return [
    ...nodes.flatMap((node) => roadway.resources.at(node) ?? []),
    ...roads.flatMap(
      ({ from, to }) => roadway.between(from, to)[spec.alone ? 'resourcesAlone' : 'resources'],
    ),
  ];
}

/** Whether a move could meet a vehicle that uses these resources. */
export function clashes({ takes, crosses }: Claims, used: readonly Resource[]): boolean {
  const isUsed = (resource: Resource): boolean => used.includes(rivalOf(resource));
  return takes.some(isUsed) || (crosses !== undefined && isUsed(crosses));
}

export function includesRoad(roads: readonly SegmentEnds[], { from, to }: SegmentEnds): boolean {
  return roads.some((road) => road.from === from && road.to === to);
}
