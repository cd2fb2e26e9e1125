// An edit never changes a version: it adds one, where something differs. The network must be locked.
import { isDeepStrictEqual } from 'node:util';
import type { Scenario } from '../../model/scenario';
import { parseShape, record, textShape } from '../../model/shape';
import type { NetworkRename } from '../../store/network-versions';
import {
  insertNetworkVersion,
  loadNetworkVersion,
  networkContentOf,
  type NetworkContent,
  type StoredNetwork,
} from '../../store/networks';
import { insertScenarioVersion, type ScenarioVersion } from '../../store/scenarios';
import type { Database } from '../../store/store';

/** Who made a version, and why. */
export interface Authorship {
  author?: string;
  note?: string | null;
}

export function checkAuthorship({ note }: Authorship): void {
  parseShape(record({ note: textShape.optional() }), { note });
}

export interface NetworkDraft {
  /** As it was before the edit. */
  network: StoredNetwork;
  /** The version that was edited. */
  base: Pick<StoredNetwork, 'versionId' | 'version'>;
  content: NetworkContent;
  renames: NetworkRename[];
}

/** Compared as JSON, where neither an undefined field nor the sign of a zero is kept. */
function isSame(a: object, b: object): boolean {
  return isDeepStrictEqual(JSON.parse(JSON.stringify(a)), JSON.parse(JSON.stringify(b)));
}

/** Only an edit of the current version changes the network, so that editing an old scenario does not turn it back. */
export function changesNetwork({ network, base, content, renames }: NetworkDraft): boolean {
  if (base.versionId !== network.versionId) return false;
  return renames.length > 0 || !isSame(networkContentOf(network), content);
}

/** The id of a version that holds the draft: the current one, its base, or else a new one. */
export async function networkVersionFor(
  database: Database,
  draft: NetworkDraft,
  { author, note }: Authorship,
): Promise<string> {
  const { prisma } = database;
  const { network, base, content, renames } = draft;
  const wasCurrent = changesNetwork(draft);
  if (!wasCurrent)
    for (const { versionId } of [network, base])
      if (isSame(await loadNetworkVersion(database, versionId), content)) return versionId;
  const number = (await prisma.networkVersion.count({ where: { networkId: network.id } })) + 1;
  if (wasCurrent)
    await prisma.network.update({ where: { id: network.id }, data: { currentVersion: number } });
  const about = {
    networkId: network.id,
    number,
    baseNumber: base.version,
    wasCurrent,
    author,
    note,
    renames,
  };
  return insertNetworkVersion(database, about, content);
}

export async function addScenarioVersion(
  database: Database,
  before: ScenarioVersion,
  networkVersionId: string,
  scenario: Scenario,
): Promise<void> {
  if (before.networkVersionId === networkVersionId && isSame(before.scenario, scenario)) return;
  const { scenarioId } = before;
  const number = before.version + 1;
  await insertScenarioVersion(database, { scenarioId, number, networkVersionId }, scenario);
  await database.prisma.scenario.update({
    where: { id: scenarioId },
    data: { name: scenario.name, currentVersion: number },
  });
}
