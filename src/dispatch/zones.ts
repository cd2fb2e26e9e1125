// Who is in a part of the network, or may be.
import type { Zone } from '../model/problem/zones';
import type { FleetVehicle } from './fleet';
import { isInZone } from './order/roadway';
import { stretchOf, type Stretch } from './reservations';
import { restOf } from './resting';
import type { Shift } from './shift';

function touches({ network }: Shift, zone: Zone, { nodes, roads }: Stretch): boolean {
  return (
    nodes.some((node) => zone.nodes.has(node)) ||
    roads.some(({ from, to }) => isInZone(zone, network, { from, to, offsetMeters: 0 }))
  );
}

/** Any part of it, when it was last seen. */
export function isInside(shift: Shift, zone: Zone, vehicle: FleetVehicle): boolean {
  const { place, spec } = vehicle;
  if (!place) return false;
  if (isInZone(zone, shift.network, place)) return true;
  const rest = restOf(vehicle);
  if (rest) return touches(shift, zone, { nodes: [], roads: shift.roadway.roadsBarredBy(rest, spec) });
  const [journey] = vehicle.journeys;
  return touches(shift, zone, stretchOf(journey, Math.max(0, journey.cleared - 1), journey.seen));
}

/** It was let in and may have gone, or nobody knows where it is. */
export function mayBeInside(shift: Shift, zone: Zone, vehicle: FleetVehicle): boolean {
  const { reservation, place, doubt, offNetwork } = vehicle;
  const journey = vehicle.journeys.at(0);
  return (
    (zone.segments.size > 0 && (offNetwork === true || (place !== undefined && doubt !== undefined))) ||
    (reservation !== undefined && touches(shift, zone, reservation)) ||
    (journey !== undefined && touches(shift, zone, stretchOf(journey, journey.seen, journey.permitted)))
  );
}
