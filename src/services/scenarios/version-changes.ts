import { changesBetween, type Change } from '../../model/edits/changes';
import type { NetworkVersion } from '../../store/generated/client';
import { networkVersionNumbered, renamesOf } from '../../store/network-versions';
import { loadNetworkVersion } from '../../store/networks';
import type { Database } from '../../store/store';

/** From the version that it was made from. A first version has none. */
export async function changesOf(database: Database, version: NetworkVersion): Promise<Change[]> {
  const { id, networkId, baseNumber } = version;
  const base = baseNumber !== null && (await networkVersionNumbered(database, networkId, baseNumber));
  if (!base) return [];
  const before = await loadNetworkVersion(database, base.id);
  return changesBetween(before, await loadNetworkVersion(database, id), renamesOf(version));
}
