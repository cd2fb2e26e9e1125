import { LRUCache } from 'lru-cache';
import type { Clearances } from '../../model/find-conflicts';
import { rulesShape } from '../../model/scenario-shape';
import type { Unsubscribe } from '../../store/events';
import { networkVersionSpans, type VersionSpan } from '../../store/network-versions';
import { loadNetwork, loadNetworkVersion, networkChanged } from '../../store/networks';
import { activeShiftIdOf, shiftsChanged } from '../../store/shifts/shifts';
import type { Database, Store } from '../../store/store';
import { devicesChanged, readKnownDevices } from '../../store/telemetry/devices';
import {
  readBackdatedStartMs,
  readClearanceSpans,
  type ClearanceSpan,
} from '../../store/telemetry/shift-context';
import { Atlas } from '../../tracking/atlas';
import { Senders } from './senders';

// Placing a fix needs none of a scenario's rules.
const DEFAULT_RULES = rulesShape.parse({});

// A version never changes, and indexing its roads takes a while.
const atlases = new LRUCache<string, Atlas>({ max: 50 });

async function atlasOf(database: Database, versionId: string): Promise<Atlas> {
  const atlas =
    atlases.get(versionId) ??
    new Atlas({ ...(await loadNetworkVersion(database, versionId)), rules: DEFAULT_RULES });
  atlases.set(versionId, atlas);
  return atlas;
}

/** A network as it is now, and as it was at each time. */
export class KnownNetwork {
  private constructor(
    /** The present version. */
    readonly atlas: Atlas,
    readonly timeZone: string | undefined,
    readonly senders: Senders,
    readonly activeShiftId: string | undefined,
    /** The start of the active shift, if that was past when it was started. Otherwise Infinity. */
    readonly backdatedSinceMs: number,
    private readonly versions: VersionSpan[],
    private readonly clearances: ClearanceSpan[],
  ) {}

  static async load(database: Database, networkId: string): Promise<KnownNetwork> {
    const { versionId, timeZone, rules } = await loadNetwork(database, networkId);
    return new KnownNetwork(
      await atlasOf(database, versionId),
      timeZone,
      new Senders(await readKnownDevices(database, networkId)),
      await activeShiftIdOf(database, networkId),
      await readBackdatedStartMs(database, networkId),
      await networkVersionSpans(database, networkId),
      await readClearanceSpans(database, networkId, rules),
    );
  }

  /** The times at which other roads, or other clearances, began to count. */
  get bordersMs(): number[] {
    return [...this.versions, ...this.clearances].map(({ sinceMs }) => sinceMs);
  }

  atlasAt(database: Database, atMs: number): Promise<Atlas> {
    return atlasOf(database, this.versionIdAt(atMs));
  }

  /** The same for many times at once. */
  async atlasesAt(database: Database, timesMs: readonly number[]): Promise<Atlas[]> {
    const ids = timesMs.map((atMs) => this.versionIdAt(atMs));
    const byId = new Map<string, Atlas>();
    for (const id of new Set(ids)) byId.set(id, await atlasOf(database, id));
    return ids.map((id) => byId.get(id)!);
  }

  /** Those that count outside a shift. */
  clearancesAt(atMs: number): Clearances {
    return this.clearances.findLast(({ sinceMs }) => sinceMs <= atMs)!.clearances;
  }

  private versionIdAt(atMs: number): string {
    return this.versions.findLast(({ sinceMs }) => sinceMs <= atMs)!.id;
  }
}

/** Keeps each in memory until it changes. */
export class KnownNetworks {
  private readonly known = new LRUCache<string, Promise<KnownNetwork>>({ max: 200 });
  private readonly subscriptions: Unsubscribe[];

  constructor(private readonly store: Store) {
    const forget = (_: void, networkId: string): void => void this.known.delete(networkId);
    this.subscriptions = [
      ...[networkChanged, devicesChanged, shiftsChanged].map((topic) =>
        store.events.subscribeToAll(topic, forget),
      ),
      store.events.onResync(() => this.known.clear()),
    ];
  }

  /** Throws NOT_FOUND. */
  get(networkId: string): Promise<KnownNetwork> {
    let loading = this.known.get(networkId);
    if (!loading) {
      loading = KnownNetwork.load(this.store, networkId);
      this.known.set(networkId, loading);
      loading.catch(() => this.known.delete(networkId));
    }
    return loading;
  }

  stop(): void {
    for (const unsubscribe of this.subscriptions) unsubscribe();
  }
}
