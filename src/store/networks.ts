import { indexById } from '../model/collections';
import { LIST_FIELDS, SETTING_FIELDS } from '../model/fields/scenario';
import type { Rules, Scenario } from '../model/scenario';
import { rulesShape } from '../model/scenario-shape';
import { insertEntries, readEntries } from './entries';
import { Topic } from './events';
import type { Prisma } from './generated/client';
import { notFound } from './rows';
import type { Database } from './store';
import { cached, oneOf } from './version-cache';

/** Keyed by the network's id: its current version or rules may have changed, or it was removed. */
export const networkChanged = new Topic('network');

/** The part of a scenario that belongs to its network. All else is the scenario's own. */
export const NETWORK_FIELDS = {
  timeZone: SETTING_FIELDS.timeZone,
  geoReference: SETTING_FIELDS.geoReference,
  nodes: LIST_FIELDS.nodes,
  segments: LIST_FIELDS.segments,
  vehicles: LIST_FIELDS.vehicles,
};
export type NetworkContent = Pick<Scenario, keyof typeof NETWORK_FIELDS>;

const NETWORK_PARTS = Object.keys(NETWORK_FIELDS) as (keyof NetworkContent)[];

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

export function networkContentOf(whole: NetworkContent): NetworkContent {
  const given = NETWORK_PARTS.filter((part) => whole[part] !== undefined);
  return Object.fromEntries(given.map((part) => [part, whole[part]])) as NetworkContent;
}

export function ownPartOf(scenario: Scenario): Omit<Scenario, keyof NetworkContent> {
  const own = { ...scenario };
  for (const part of NETWORK_PARTS) delete own[part];
  return own;
}

/** Gives the new version's id. */
export async function insertNetworkVersion(
  database: Database,
  about: Omit<Prisma.NetworkVersionCreateManyInput, 'fields'>,
  content: NetworkContent,
): Promise<string> {
  const { nodes, segments, vehicles, ...fields } = networkContentOf(content);
  const { id } = await database.prisma.networkVersion.create({
    data: { ...about, fields },
  });
  await insertEntries(database, 'nodes', { version_id: id }, nodes);
  await insertEntries(database, 'segments', { version_id: id }, segments);
  await insertEntries(database, 'vehicles', { version_id: id }, vehicles);
  return id;
}

export const loadNetworkVersions = cached<NetworkContent>(
  ({ nodes, segments, vehicles }) => nodes.length + segments.length + vehicles.length,
  async (database, ids) => {
    const nodesOf = await readEntries(database, 'nodes', ids);
    const segmentsOf = await readEntries(database, 'segments', ids);
    const vehiclesOf = await readEntries(database, 'vehicles', ids);
    // Read last, so that a network that was removed meanwhile is not taken for an empty one.
    const versions = await database.prisma.networkVersion.findMany({ where: { id: { in: [...ids] } } });
    return new Map(
      versions.map(({ id, fields }) => [
        id,
        { nodes: nodesOf(id), segments: segmentsOf(id), vehicles: vehiclesOf(id), ...(fields as object) },
      ]),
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
  const { rules = {} } = (latest?.fields ?? {}) as { rules?: object };
  return { ...network, rules: rulesShape.parse(rules) };
}

/** Until the transaction ends, no one else changes the network or its scenarios. */
export async function lockNetwork({ prisma }: Database, id: string): Promise<void> {
  const rows = await prisma.$queryRaw<unknown[]>`SELECT id FROM networks WHERE id = ${id} FOR NO KEY UPDATE`;
  if (rows.length === 0) throw notFound('network', id);
}
