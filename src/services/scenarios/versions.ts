// An edit never changes a version: it adds one, where something differs. The network must be locked.
import { isDeepStrictEqual } from 'node:util';
import type { Scenario } from '../../model/scenario';
import {
  insertNetworkVersion,
  loadNetworkVersion,
  networkContentOf,
  type NetworkContent,
} from '../../store/networks';
import { insertScenarioVersion, type ScenarioVersion } from '../../store/scenarios';
import type { Database } from '../../store/store';

/** Compared as JSON, where neither an undefined field nor the sign of a zero is kept. */
function isSame(a: object, b: object): boolean {
  return isDeepStrictEqual(JSON.parse(JSON.stringify(a)), JSON.parse(JSON.stringify(b)));
}

/**
 * The id of a version that holds `content`: `baseId`, or else a new one. The new one becomes the network's current
 * version only if the base was, so that editing an old scenario does not turn the site back.
 */
export async function networkVersionFor(
  database: Database,
  networkId: string,
  baseId: string,
  content: NetworkContent,
): Promise<string> {
  if (isSame(await loadNetworkVersion(database, baseId), networkContentOf(content))) return baseId;
  const { prisma } = database;
  const base = await prisma.networkVersion.findUniqueOrThrow({ where: { id: baseId } });
  const number = (await prisma.networkVersion.count({ where: { networkId } })) + 1;
  const { count } = await prisma.network.updateMany({
    where: { id: networkId, currentVersion: base.number },
    data: { currentVersion: number },
  });
  return insertNetworkVersion(
    database,
    { networkId, number, baseNumber: base.number, wasCurrent: count > 0 },
    content,
  );
}

export async function addScenarioVersion(
  database: Database,
  before: ScenarioVersion,
  networkVersionId: string,
  scenario: Scenario,
): Promise<void> {
  if (isSame(before.scenario, scenario)) return;
  const { scenarioId } = before;
  const number = before.version + 1;
  await insertScenarioVersion(database, { scenarioId, number, networkVersionId }, scenario);
  await database.prisma.scenario.update({
    where: { id: scenarioId },
    data: { name: scenario.name, currentVersion: number },
  });
}
