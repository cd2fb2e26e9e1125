import { compareIds, groupBy } from '../../model/collections';
import { readPresent } from '../../store/telemetry/feed';
import { readFixesAround } from '../../store/telemetry/positions';
import { fixAt } from '../../tracking/replay';
import type { Dependencies } from '../dependencies';
import { positionOf, type Position } from './position';

const byVehicle = (a: Position, b: Position): number => compareIds(a.vehicleId, b.vehicleId);

export async function latestPositions({ store, telemetry }: Dependencies, networkId: string): Promise<Position[]> {
  await telemetry.sites.get(networkId);
  const { vehicles } = await readPresent(store, networkId);
  return vehicles.flatMap((vehicle) => (vehicle.memory.latest ? positionOf(vehicle.memory.latest, vehicle) : [])).sort(byVehicle);
}

/** Each vehicle that had reported by then. */
export async function positionsAt({ store, telemetry }: Dependencies, networkId: string, atMs: number): Promise<Position[]> {
  const { site } = await telemetry.sites.get(networkId);
  const pairs = groupBy(await readFixesAround(store, networkId, atMs), ({ vehicleId }) => vehicleId);
  return [...pairs.values()]
    .filter(([before]) => before.atMs <= atMs)
    .map(([before, after]) => positionOf(fixAt(site, atMs, before, after)))
    .sort(byVehicle);
}
