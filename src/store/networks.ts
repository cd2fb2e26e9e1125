import { indexById } from '../model/collections';
import type { NetworkNode, Rules, Scenario, Segment, Vehicle } from '../model/scenario';
import { rulesShape } from '../model/scenario-shape';
import { Topic } from './events';
import { fromRow, insertList, listsOf, notFound } from './rows';
import { rulesOf } from './rules';
import type { Database } from './store';
import { cached, oneOf } from './version-cache';

/** Keyed by the network's id: its current version or rules may have changed, or it was removed. */
export const networkChanged = new Topic('network');

/** The part of a scenario that belongs to its network. */
export type NetworkContent = Pick<Scenario, 'nodes' | 'segments' | 'vehicles' | 'timeZone' | 'geoReference'>;

/** A network with its current version. */
export interface StoredNetwork extends NetworkContent {
  id: string;
  name: string;
  versionId: string;
  version: number;
  createdAt: Date;
}

export interface CurrentNetwork extends StoredNetwork {
  /** Those of the scenario that was imported or edited last; the defaults where it has none. */
  rules: Rules;
}

export function networkContentOf({
  nodes,
  segments,
  vehicles,
  timeZone,
  geoReference,
}: NetworkContent): NetworkContent {
  return { nodes, segments, vehicles, ...(timeZone && { timeZone }), ...(geoReference && { geoReference }) };
}

/** Gives the new version's id. */
export async function insertNetworkVersion(
  database: Database,
  networkId: string,
  number: number,
  { nodes, segments, vehicles, timeZone, geoReference }: NetworkContent,
): Promise<string> {
  const { id: versionId } = await database.prisma.networkVersion.create({
    data: { networkId, number, timeZone, ...geoReference },
  });
  await insertList(database, 'nodes', { versionId }, nodes);
  await insertList(database, 'segments', { versionId }, segments);
  await insertList(database, 'vehicles', { versionId }, vehicles);
  return versionId;
}

export const loadNetworkVersions = cached<NetworkContent>(
  ({ nodes, segments, vehicles }) => nodes.length + segments.length + vehicles.length,
  async ({ prisma }, ids) => {
    const among = { in: [...ids] };
    const list = {
      where: { versionId: among },
      orderBy: { ordinal: 'asc' },
      omit: { ordinal: true },
    } as const;
    const nodesOf = listsOf<NetworkNode>(await prisma.node.findMany(list));
    const segmentsOf = listsOf<Segment>(await prisma.segment.findMany(list));
    const vehiclesOf = listsOf<Vehicle>(await prisma.vehicle.findMany(list));
    // Read last, so that a network that was removed meanwhile is not taken for an empty one.
    const versions = await prisma.networkVersion.findMany({ where: { id: among } });
    return new Map(
      versions.map(({ id, timeZone, latitude, longitude, rotationDegrees }) => {
        const geoReference = latitude === null ? null : { latitude, longitude, rotationDegrees };
        const lists = { nodes: nodesOf(id), segments: segmentsOf(id), vehicles: vehiclesOf(id) };
        return [id, fromRow({ ...lists, timeZone, geoReference })];
      }),
    );
  },
);

export const loadNetworkVersion = oneOf('network', loadNetworkVersions);

export async function networksById(
  database: Database,
  ids: readonly string[],
): Promise<Map<string, StoredNetwork>> {
  const rows = await database.prisma.$queryRaw<Omit<StoredNetwork, keyof NetworkContent>[]>`
    SELECT networks.id, name, number AS version, networks.created_at AS "createdAt", version.id AS "versionId"
    FROM networks JOIN network_versions version ON version.network_id = networks.id AND number = current_version
    WHERE networks.id = ANY(${ids})`;
  const contents = await loadNetworkVersions(
    database,
    rows.map(({ versionId }) => versionId),
  );
  return indexById(
    rows.flatMap((row) => {
      const content = contents.get(row.versionId);
      return content ? { ...row, ...content } : [];
    }),
  );
}

export function networkNames({ prisma }: Database): Promise<{ id: string; name: string }[]> {
  return prisma.network.findMany({ select: { id: true, name: true } });
}

/** It takes a few small queries. On a hot path, keep the result until `networkChanged` or a resync. */
export async function loadNetwork(database: Database, id: string): Promise<CurrentNetwork> {
  const network = await oneOf('network', networksById)(database, id);
  const latest = await database.prisma.scenarioVersion.findFirst({
    where: { scenario: { networkId: id, removedAt: null } },
    orderBy: [{ scenario: { updatedAt: 'desc' } }, { number: 'desc' }],
  });
  return { ...network, rules: latest ? rulesOf(latest) : rulesShape.parse({}) };
}

/** Until the transaction ends, no one else changes the network or its scenarios. */
export async function lockNetwork({ prisma }: Database, id: string): Promise<void> {
  const rows = await prisma.$queryRaw<unknown[]>`SELECT id FROM networks WHERE id = ${id} FOR NO KEY UPDATE`;
  if (rows.length === 0) throw notFound('network', id);
}
