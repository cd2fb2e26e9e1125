import type { Block } from '../../model/blocks';
import { append } from '../../model/collections';
import { isUnderground, offsetMeters, type FleetVehicle } from '../fleet';
import { isDeparture, visitOf } from '../journey';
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
    if (!isUnderground(vehicle)) continue;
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
