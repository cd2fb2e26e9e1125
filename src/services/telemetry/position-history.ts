import { isDeepStrictEqual } from 'node:util';
import { compareIds, groupBy } from '../../model/collections';
import { InputError } from '../../model/fault';
import { readPresent } from '../../store/telemetry/feed';
import { readFixesAround, type TrackQuery } from '../../store/telemetry/positions';
import { fixAt } from '../../tracking/replay';
import { SILENCE_MS } from '../../tracking/drive-times';
import type { Dependencies } from '../dependencies';
import { positionOf, type ReportedPosition } from './position';

const byVehicle = (a: ReportedPosition, b: ReportedPosition): number => compareIds(a.vehicleId, b.vehicleId);

export async function latestPositions(
  { store, telemetry }: Dependencies,
  networkId: string,
): Promise<ReportedPosition[]> {
  await telemetry.networks.get(networkId);
  const { vehicles } = await readPresent(store, networkId);
  return vehicles
    .flatMap((vehicle) => (vehicle.memory.latest ? positionOf(vehicle.memory.latest, vehicle) : []))
    .sort(byVehicle);
}

/** Each vehicle that had reported by then. */
export async function positionsAt(
  { store, telemetry }: Dependencies,
  networkId: string,
  atMs: number,
): Promise<ReportedPosition[]> {
  const atlas = await (await telemetry.networks.get(networkId)).atlasAt(store, atMs);
  const around = groupBy(await readFixesAround(store, networkId, atMs), ({ vehicleId }) => vehicleId);
  return [...around.values()]
    .flatMap((fixes) => {
      const [before, earlier] = fixes.filter((fix) => fix.atMs <= atMs).reverse();
      const after = fixes.find((fix) => fix.atMs > atMs);
      if (!before) return [];
      const fix = fixAt(atlas, atMs, before, after, earlier);
      // That it still stands there is a guess, so a long silence keeps the time of the last fix.
      const isSilent =
        after && after.atMs - before.atMs > SILENCE_MS && isDeepStrictEqual(fix.place, before.place);
      return positionOf(isSilent ? before : fix);
    })
    .sort(byVehicle);
}

export async function watchPositions(
  { telemetry }: Dependencies,
  networkId: string,
): Promise<AsyncIterableIterator<readonly ReportedPosition[]>> {
  await telemetry.networks.get(networkId);
  return telemetry.live.watch(networkId);
}

export interface TrackFilter {
  networkId: string;
  vehicleIds?: string[] | null;
  since: Date;
  until: Date;
  everySeconds?: number | null;
}

export async function trackQueryOf({ telemetry }: Dependencies, filter: TrackFilter): Promise<TrackQuery> {
  const { networkId, vehicleIds, since, until, everySeconds } = filter;
  await telemetry.networks.get(networkId);
  if (everySeconds != null && everySeconds < 1)
    throw InputError.of('INVALID_VALUE', `"everySeconds" must be at least 1, but is ${everySeconds}.`, [
      'everySeconds',
    ]);
  const everyMs = everySeconds == null ? undefined : everySeconds * 1000;
  return {
    networkId,
    vehicleIds: vehicleIds ?? undefined,
    sinceMs: since.getTime(),
    untilMs: until.getTime(),
    everyMs,
  };
}
