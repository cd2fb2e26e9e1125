import type { Demand, Scenario, Trip } from '../model/scenario';
import { loadNetworkVersion } from './networks';
import { fromRow, notFound, toRows } from './rows';
import { rulesOf } from './rules';
import type { Database } from './store';
import { cachedById } from './version-cache';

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
  { prisma }: Database,
  place: { scenarioId: string; number: number; networkVersionId: string },
  { name, rules, trips, demands }: Scenario,
): Promise<string> {
  const { id: versionId } = await prisma.scenarioVersion.create({ data: { ...place, name, ...rules } });
  const owner = { versionId, networkVersionId: place.networkVersionId };
  await prisma.trip.createMany({ data: toRows(trips, owner) });
  await prisma.demand.createMany({ data: toRows(demands, owner) });
  return versionId;
}

export const loadScenarioVersion = cachedById(
  async (database, versionId): Promise<ScenarioVersion> => {
    const { prisma } = database;
    const omit = { versionId: true, networkVersionId: true, ordinal: true } as const;
    const list = { where: { versionId }, orderBy: { ordinal: 'asc' }, omit } as const;
    const trips = (await prisma.trip.findMany(list)).map(fromRow<Trip>);
    const demands = (await prisma.demand.findMany(list)).map(fromRow<Demand>);
    const row = await prisma.scenarioVersion.findUnique({
      where: { id: versionId },
      include: { networkVersion: true },
    });
    if (!row) throw notFound('scenario version', versionId, 'scenarioId');
    const network = await loadNetworkVersion(database, row.networkVersionId);
    return {
      versionId,
      version: row.number,
      createdAt: row.createdAt,
      scenarioId: row.scenarioId,
      networkId: row.networkVersion.networkId,
      networkVersionId: row.networkVersionId,
      networkVersion: row.networkVersion.number,
      scenario: { formatVersion: 1, name: row.name, rules: rulesOf(row), ...network, trips, demands },
    };
  },
  ({ scenario }) => scenario.nodes.length + scenario.segments.length + scenario.trips.length,
);

/** The current version of each of these scenarios that exists and was not removed, by the scenario's id. */
export async function currentScenarioVersions(
  database: Database,
  ids: readonly string[],
): Promise<Map<string, ScenarioVersion>> {
  const rows = await database.prisma.$queryRaw<{ id: string }[]>`
    SELECT version.id FROM scenarios
    JOIN scenario_versions version ON version.scenario_id = scenarios.id AND version.number = current_version
    WHERE scenarios.id = ANY(${ids}) AND removed_at IS NULL`;
  const versions = new Map<string, ScenarioVersion>();
  for (const { id } of rows) {
    const version = await loadScenarioVersion(database, id);
    versions.set(version.scenarioId, version);
  }
  return versions;
}

export async function currentScenarioVersion(database: Database, id: string): Promise<ScenarioVersion> {
  const version = (await currentScenarioVersions(database, [id])).get(id);
  if (!version) throw notFound('scenario', id);
  return version;
}

export async function loadScenario(database: Database, id: string): Promise<Scenario> {
  return (await currentScenarioVersion(database, id)).scenario;
}
