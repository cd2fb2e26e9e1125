import { compareIds, groupBy } from '../../model/collections';
import { countConflicts, type ConflictCounts } from '../../model/conflict';
import { nodeEntropy } from '../../model/entropy';
import { InputError } from '../../model/fault';
import { formerIds } from '../../store/network-versions';
import {
  countConflictsBy,
  type ConflictGroup,
  type ConflictGrouping,
} from '../../store/telemetry/conflict-counts';
import { readConflicts, type ConflictFilter } from '../../store/telemetry/conflict-queries';
import { conflictsChanged, type RecordedConflict } from '../../store/telemetry/conflicts';
import type { Dependencies } from '../dependencies';
import { limitError } from '../limits';
import { watch } from '../watch';

/** A node or a vehicle is also looked for under its former ids. Throws NOT_FOUND for an unknown network. */
export async function completeFilter(
  { store, telemetry }: Dependencies,
  filter: ConflictFilter,
): Promise<ConflictFilter> {
  const { networkId, node, vehicleId } = filter;
  await telemetry.networks.get(networkId);
  return {
    ...filter,
    formerIds: {
      node: node === undefined ? undefined : await formerIds(store, networkId, 'nodes', node),
      vehicleId:
        vehicleId === undefined ? undefined : await formerIds(store, networkId, 'vehicles', vehicleId),
    },
  };
}

export async function groupConflicts(
  deps: Dependencies,
  filter: ConflictFilter,
  by: readonly ConflictGrouping[],
  timeZone?: string,
): Promise<ConflictGroup[]> {
  const { store, limits } = deps;
  const zone = await zoneOf(deps, filter.networkId, timeZone);
  const groups = await countConflictsBy(store, await completeFilter(deps, filter), {
    by,
    timeZone: zone,
    limit: limits.answerValues + 1,
  });
  if (groups.length > limits.answerValues)
    throw limitError(limits, 'answerValues', 'There are too many groups.', ['by']);
  return groups;
}

/** The zone that was asked for, or else the network's, or else UTC. */
export async function zoneOf(
  { telemetry }: Dependencies,
  networkId: string,
  asked?: string,
): Promise<string> {
  const known = await telemetry.networks.get(networkId);
  const name = asked ?? known.timeZone ?? 'UTC';
  try {
    const { timeZone } = new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions();
    // Node gives some zones their old names, such as Asia/Calcutta, which a Postgres may lack.
    if (name.includes('/')) return name;
    // Only names get through: Postgres would read `+08:00` as eight hours west of Greenwich.
    if (/^[a-z]/i.test(timeZone)) return timeZone;
  } catch {
    // Told below.
  }
  throw InputError.of('INVALID_VALUE', `"${name}" is not an IANA time zone, such as "Asia/Shanghai".`, [
    'timeZone',
  ]);
}

export interface HotSpot {
  node: string;
  conflictCounts: ConflictCounts;
  entropy: number;
}

/** The nodes with conflicts, the one with the most first. */
export async function hotSpots(deps: Dependencies, filter: ConflictFilter): Promise<HotSpot[]> {
  const { network } = (await deps.telemetry.networks.get(filter.networkId)).atlas;
  const groups = await groupConflicts(deps, filter, ['node', 'kind']);
  const spots = [...groupBy(groups, ({ node = '' }) => node)].map(([node, kinds]): HotSpot => {
    const conflictCounts = countConflicts([]);
    for (const { kind, count } of kinds) {
      conflictCounts.total += count;
      if (kind) conflictCounts[kind] = count;
    }
    return {
      node,
      conflictCounts,
      entropy: nodeEntropy(conflictCounts, network.hasNode(node) && network.node(node).bottleneck),
    };
  });
  return spots.sort((a, b) => b.conflictCounts.total - a.conflictCounts.total || compareIds(a.node, b.node));
}

export const SNAPSHOT_SIZE = 100;
/** A subscriber that falls further behind gets a new snapshot. */
const MAX_UNSENT_IDS = 10_000;

export interface ConflictChanges {
  isSnapshot: boolean;
  recorded: RecordedConflict[];
  withdrawnIds: string[];
}

export async function watchConflicts(
  deps: Dependencies,
  given: ConflictFilter,
): Promise<AsyncIterableIterator<ConflictChanges>> {
  const { store } = deps;
  const filter = await completeFilter(deps, given);
  /** For each conflict that has changed, whether it is new. Absent while a snapshot is due. */
  let unsent: Map<string, boolean> | undefined;
  const forget = (): void => (unsent = undefined);

  async function readChanges(changed: Map<string, boolean>): Promise<ConflictChanges[]> {
    const recorded = await readConflicts(store, { ...filter, ids: [...changed.keys()] });
    for (const { id } of recorded) changed.delete(id);
    // One that was corrected out of the filter is gone too, as far as this subscriber can tell.
    const withdrawnIds = [...changed].filter(([, isNew]) => !isNew).map(([id]) => id);
    return recorded.length + withdrawnIds.length > 0 ? [{ isSnapshot: false, recorded, withdrawnIds }] : [];
  }

  async function readSnapshot(): Promise<ConflictChanges[]> {
    const latest = await readConflicts(store, filter, { limit: SNAPSHOT_SIZE, newestFirst: true });
    return [{ isSnapshot: true, recorded: latest.reverse(), withdrawnIds: [] }];
  }

  return watch(store.events, {
    listen: (wake) => [
      store.events.onResync(forget),
      store.events.subscribe(conflictsChanged, filter.networkId, ({ addedIds, changedIds }) => {
        for (const id of addedIds) unsent?.set(id, true);
        for (const id of changedIds) unsent?.set(id, false);
        if (unsent && unsent.size > MAX_UNSENT_IDS) forget();
        wake();
      }),
    ],
    read() {
      const changed = unsent;
      unsent = new Map();
      return (changed ? readChanges(changed) : readSnapshot()).catch((error: unknown) => {
        forget();
        throw error;
      });
    },
  });
}
