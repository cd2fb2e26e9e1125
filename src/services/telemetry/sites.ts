import { LRUCache } from 'lru-cache';
import type { Rules } from '../../model/scenario';
import type { Unsubscribe } from '../../store/events';
import { loadNetwork, networkChanged } from '../../store/networks';
import type { Store } from '../../store/store';
import { devicesChanged, readVehiclesByDevice } from '../../store/telemetry/devices';
import { Site } from '../../tracking/site';

export interface KnownSite {
  site: Site;
  /** Those that count outside a shift. */
  rules: Rules;
  timeZone?: string;
  vehiclesByDevice: Map<string, string>;
}

/** The networks as they are now, kept in memory until they change. */
export class Sites {
  private readonly known = new LRUCache<string, Promise<KnownSite>>({ max: 200 });
  private readonly subscriptions: Unsubscribe[];

  constructor(private readonly store: Store) {
    const forget = (_: void, networkId: string): void => void this.known.delete(networkId);
    this.subscriptions = [
      store.events.subscribeToAll(networkChanged, forget),
      store.events.subscribeToAll(devicesChanged, forget),
      store.events.onResync(() => this.known.clear()),
    ];
  }

  /** Throws NOT_FOUND. */
  get(networkId: string): Promise<KnownSite> {
    let loading = this.known.get(networkId);
    if (!loading) {
      loading = this.load(networkId);
      this.known.set(networkId, loading);
      loading.catch(() => this.known.delete(networkId));
    }
    return loading;
  }

  stop(): void {
    for (const unsubscribe of this.subscriptions) unsubscribe();
  }

  private async load(networkId: string): Promise<KnownSite> {
    const network = await loadNetwork(this.store, networkId);
    const vehiclesByDevice = await readVehiclesByDevice(this.store, networkId);
    return { site: new Site(network), rules: network.rules, timeZone: network.timeZone, vehiclesByDevice };
  }
}
