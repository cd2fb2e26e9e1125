// A rename says that a node or vehicle with a new id is the same one, so that all that belongs to it follows.
import { InputError, type Fault } from '../../model/fault';
import type { Place } from '../../model/place';
import type { Prisma } from '../../store/generated/client';
import type { NetworkRename } from '../../store/network-versions';
import { loadNetworkVersion } from '../../store/networks';
import { ACTIVE_AND_REAL } from '../../store/shifts/shifts';
import type { Database, Transaction } from '../../store/store';
import { devicesChanged } from '../../store/telemetry/devices';
import { lockFeed } from '../../store/telemetry/feed';
import type { VehicleMemory } from '../../tracking/absorb';
import { keyChanged } from '../access/keys';
import { changesNetwork, type NetworkDraft } from './versions';

const NOUNS = { nodes: 'node', vehicles: 'vehicle' };

/** Without those that change nothing. */
export function realRenames(given?: NetworkRename[] | null): NetworkRename[] {
  return (given ?? [])
    .filter(({ from, to }) => from !== to)
    .map(({ list, from, to }) => ({ list, from, to }));
}

export async function checkRenames(database: Database, draft: NetworkDraft): Promise<void> {
  const { network, base, content, renames } = draft;
  if (renames.length === 0) return;
  const before = await loadNetworkVersion(database, base.versionId);
  const faults: Fault[] = [];
  for (const list of ['nodes', 'vehicles'] as const) {
    for (const [end, side, when] of [
      ['from', before, 'before'],
      ['to', content, 'after'],
    ] as const) {
      const unused = new Set(side[list].map(({ id }) => id));
      for (const [at, rename] of renames.entries()) {
        if (rename.list !== list || unused.delete(rename[end])) continue;
        const message = `There is no ${NOUNS[list]} "${rename[end]}" ${when} the edit, or two renames name it.`;
        faults.push({ code: 'INVALID_VALUE', message, path: ['renames', at, end] });
      }
    }
  }
  if (faults.length > 0) throw new InputError(faults);

  const at = renames.findIndex(({ list }) => list === 'vehicles');
  if (at >= 0 && changesNetwork(draft) && (await hasShift(database, network.id))) {
    const message = `A shift is running, whose instructions go to "${renames[at].from}". Rename it after the shift.`;
    throw InputError.of('IN_USE', message, ['renames', at]);
  }
}

/** To devices, latest positions and keys. History keeps the ids of its time. */
export async function carryRenames(
  transaction: Transaction,
  networkId: string,
  renames: NetworkRename[],
): Promise<void> {
  const { prisma, publish } = transaction;
  const [nodeIds, vehicleIds] = (['nodes', 'vehicles'] as const).map(
    (list) => new Map(renames.filter((rename) => rename.list === list).map(({ from, to }) => [from, to])),
  );
  const where = { networkId, vehicleId: { in: [...vehicleIds.keys()] } };
  for (const { id, vehicleId } of await prisma.apiKey.findMany({ where })) {
    await prisma.apiKey.update({ where: { id }, data: { vehicleId: vehicleIds.get(vehicleId!) } });
    publish(keyChanged, id, undefined);
  }
  // A tracker that sends its vehicle's own id goes on sending the old one, so it gets an assignment.
  const OR = [{ vehicleId: where.vehicleId }, { vehicleId: null, reportsAs: where.vehicleId }];
  for (const { id, vehicleId, reportsAs } of await prisma.device.findMany({ where: { networkId, OR } })) {
    const data = { vehicleId: vehicleIds.get((vehicleId ?? reportsAs)!), reportsAs: null };
    await prisma.device.updateMany({ where: { networkId, id }, data });
  }
  publish(devicesChanged, networkId, undefined);
  if (!(await hasShift(transaction, networkId)))
    await carryPositions(transaction, networkId, nodeIds, vehicleIds);
}

async function hasShift({ prisma }: Database, networkId: string): Promise<boolean> {
  return (await prisma.shift.count({ where: { networkId, ...ACTIVE_AND_REAL } })) > 0;
}

/** A vehicle stays where it was last seen. The row of its old id stays too, as its history is found through that. */
async function carryPositions(
  { prisma }: Database,
  networkId: string,
  nodeIds: Map<string, string>,
  vehicleIds: Map<string, string>,
): Promise<void> {
  // A batch of fixes holds this lock while it rewrites these rows.
  await lockFeed({ prisma }, networkId);
  const node = (id: string): string => nodeIds.get(id) ?? id;
  const renamed = (place: Place): Place =>
    'node' in place ? { node: node(place.node) } : { ...place, from: node(place.from), to: node(place.to) };
  const before = await prisma.trackedVehicle.findMany({ where: { networkId } });
  const memories = new Map(before.map(({ vehicleId, memory }) => [vehicleId, memory as VehicleMemory]));
  const takenIds = new Set(vehicleIds.values());
  // A row that a vehicle left under an earlier name gives way to the vehicle that now takes that name.
  const presents = new Map(
    before
      .filter(({ vehicleId }) => vehicleIds.has(vehicleId) || !takenIds.has(vehicleId))
      .map(({ vehicleId: oldId, error, connection }) => {
        const [vehicleId, { latest }] = [vehicleIds.get(oldId) ?? oldId, memories.get(oldId)!];
        const moved = latest && { ...latest, vehicleId, place: latest.place && renamed(latest.place) };
        return [vehicleId, { latest: moved, error, connection }];
      }),
  );
  for (const vehicleId of new Set([...memories.keys(), ...presents.keys()])) {
    const { latest, error = null, connection = null } = presents.get(vehicleId) ?? {};
    const memory = { sighted: memories.get(vehicleId)?.sighted, latest } as unknown as Prisma.InputJsonObject;
    await prisma.trackedVehicle.upsert({
      where: { networkId_vehicleId: { networkId, vehicleId } },
      create: { networkId, vehicleId, memory, error, connection },
      update: { memory, error, connection },
    });
  }
}
