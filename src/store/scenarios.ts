import { groupBy } from '../model/collections';
import type { Scenario } from '../model/scenario';
import { insertEntries, readEntries } from './entries';
import { loadNetworkVersions, ownPartOf } from './networks';
import type { Database } from './store';
import { cached, oneOf } from './version-cache';

/** A scenario as it was at one time. It never changes. */
export interface ScenarioVersion {
  versionId: string;
  version: number;
  createdAt: Date;
  scenarioId: string;
  networkId: string;
  networkVersionId: string;
  networkVersion: number;
  scenario: Scenario;
}

/** Stores what is the scenario's own; its network's part is that of `networkVersionId`. Gives the new version's id. */
export async function insertScenarioVersion(
  database: Database,
  place: { scenarioId: string; number: number; networkVersionId: string },
  scenario: Scenario,
): Promise<string> {
  const { trips, demands, ...fields } = ownPartOf(scenario);
  const { id } = await database.prisma.scenarioVersion.create({
    data: { ...place, fields },
  });
  const owner = { version_id: id, network_version_id: place.networkVersionId };
  await insertEntries(database, 'trips', owner, trips);
  await insertEntries(database, 'demands', owner, demands);
  return id;
}

export const loadScenarioVersions = cached<ScenarioVersion>(
  ({ scenario }) => scenario.nodes.length + scenario.segments.length + scenario.trips.length,
  async (database, ids) => {
    const tripsOf = await readEntries(database, 'trips', ids);
    const demandsOf = await readEntries(database, 'demands', ids);
    const rows = await database.prisma.scenarioVersion.findMany({
      where: { id: { in: [...ids] } },
      include: { networkVersion: true },
    });
    const networks = await loadNetworkVersions(
      database,
      rows.map((row) => row.networkVersionId),
    );
    const versions = new Map<string, ScenarioVersion>();
    for (const row of rows) {
      const { id, fields, createdAt, scenarioId, networkVersionId } = row;
      const network = networks.get(networkVersionId);
      if (!network) continue;
      versions.set(id, {
        versionId: id,
        version: row.number,
        createdAt,
        scenarioId,
        networkId: row.networkVersion.networkId,
        networkVersionId,
        networkVersion: row.networkVersion.number,
        scenario: {
          formatVersion: 1,
          ...(fields as object),
          ...network,
          trips: tripsOf(id),
          demands: demandsOf(id),
        } as Scenario,
      });
    }
    return versions;
  },
);

export const loadScenarioVersion = oneOf('scenario', loadScenarioVersions);

/** The current version of each of these scenarios that exists and was not removed, by the scenario's id. */
export async function currentScenarioVersions(
  database: Database,
  ids: readonly string[],
): Promise<Map<string, ScenarioVersion>> {
  const rows = await database.prisma.$queryRaw<{ id: string }[]>`
    SELECT version.id FROM scenarios
    JOIN scenario_versions version ON version.scenario_id = scenarios.id AND version.number = current_version
    WHERE scenarios.id = ANY(${ids}) AND removed_at IS NULL`;
  const versions = await loadScenarioVersions(
    database,
    rows.map(({ id }) => id),
  );
  return new Map([...versions.values()].map((version) => [version.scenarioId, version]));
}

export const currentScenarioVersion = oneOf('scenario', currentScenarioVersions);

/** Of the scenarios that are on this version of a network now. The one that was edited last comes last. */
export async function scenarioVersionsOn(
  database: Database,
  networkVersionId: string,
): Promise<ScenarioVersion[]> {
  const rows = await database.prisma.$queryRaw<{ id: string }[]>`
    SELECT version.id FROM scenarios
    JOIN scenario_versions version ON version.scenario_id = scenarios.id AND version.number = current_version
    WHERE network_version_id = ${networkVersionId} AND removed_at IS NULL ORDER BY updated_at, scenarios.id`;
  const ids = rows.map(({ id }) => id);
  const versions = await loadScenarioVersions(database, ids);
  return ids.flatMap((id) => versions.get(id) ?? []);
}

export async function pickedScheduleIds(
  { prisma }: Database,
  ids: readonly string[],
): Promise<Map<string, string | null>> {
  const rows = await prisma.scenario.findMany({ where: { id: { in: [...ids] } } });
  return new Map(rows.map(({ id, pickedScheduleId }) => [id, pickedScheduleId]));
}

export async function loadScenario(database: Database, id: string): Promise<Scenario> {
  return (await currentScenarioVersion(database, id)).scenario;
}

interface ScenarioName {
  id: string;
  name: string;
  networkId: string;
}

/** Of all networks, by default. */
export function scenarioNames({ prisma }: Database, networkIds?: readonly string[]): Promise<ScenarioName[]> {
  return prisma.scenario.findMany({
    where: { networkId: networkIds && { in: [...networkIds] }, removedAt: null },
    select: { id: true, name: true, networkId: true },
  });
}

export async function scenarioNamesOfNetworks(
  database: Database,
  ids: readonly string[],
): Promise<Map<string, ScenarioName[]>> {
  return groupBy(await scenarioNames(database, ids), ({ networkId }) => networkId);
}
