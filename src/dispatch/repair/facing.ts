import type { Block } from '../../model/blocks';
import { append } from '../../model/collections';
import { isUnderWay, offsetMeters, type FleetVehicle } from '../fleet';
import { isDeparture, visitOf } from '../journey';
import { restOf } from '../resting';
import type { Shift } from '../shift';

interface Inside {
  vehicle: FleetVehicle;
  forward: boolean;
  /** In segments from the block's first node. */
  position: number;
}

/** Vehicles that head for each other inside a block. Only one that was out of place can bring that about. */
export function facingPairs(shift: Shift): { vehicles: FleetVehicle[]; where: string }[] {
  const blocks = new Map<Block, Inside[]>();
  for (const vehicle of shift.vehicles.values()) {
    if (!isUnderWay(vehicle)) continue;
    const { seen, course } = vehicle.journeys[0];
    const [from, to, onward] = [-1, 0, 1].map(
      (ahead): string | undefined => course.route[visitOf(seen) + ahead],
    );
    if (from === undefined || to === undefined) continue;
    const { segment } = shift.roadway.between(from, to);
    const place = shift.network.blockPlace(segment);
    const stands = isDeparture(seen);
    if (!place || (stands && (onward === from || !place.block.nodes.slice(1, -1).includes(to)))) continue;
    const forward = from === place.forwardFrom;
    const share = stands ? 1 : Math.min(1, offsetMeters(vehicle) / segment.lengthMeters);
    const position = place.block.segments.indexOf(segment) + (forward ? share : 1 - share);
    append(blocks, place.block, { vehicle, forward, position });
  }
  return [...blocks].flatMap(([{ nodes }, inside]) =>
    inside.flatMap((one) =>
      inside
        .filter((other) => one.forward && !other.forward && one.position <= other.position)
        .map((other) => ({ vehicles: [one.vehicle, other.vehicle], where: `${nodes[0]} – ${nodes.at(-1)}` })),
    ),
  );
}

/** Vehicles that are on one segment with another that rests there, and have it before them. */
export function behindResting(shift: Shift): { vehicle: FleetVehicle; resting: FleetVehicle }[] {
  const vehicles = [...shift.vehicles.values()];
  return vehicles.flatMap((resting) => {
    const [rest, { place }] = [restOf(resting), resting];
    if (!rest || !place || 'node' in place) return [];
    const barred = shift.roadway.roadsBarredBy(rest, resting.spec);
    return vehicles.filter(isUnderWay).flatMap((vehicle) => {
      const [journey] = vehicle.journeys;
      const road = isDeparture(journey.seen)
        ? undefined
        : shift.pathOf(journey)[visitOf(journey.seen) - 1].onward;
      if (!road || !barred.includes(road)) return [];
      const isAlong = road.from === place.from && road.to === place.to;
      const isAgainst = road.from === place.to && road.to === place.from;
      const meters = isAlong
        ? place.offsetMeters
        : road.segment.lengthMeters - (isAgainst ? place.offsetMeters : 0);
      const isLeaving = !isAlong && !isAgainst && (road.from === place.from || road.from === place.to);
      return !isLeaving && offsetMeters(vehicle) <= meters ? { vehicle, resting } : [];
    });
  });
}
