// What this server has lately heard of each device. News is stored at once; that a device is still there, each second.
import { LRUCache } from 'lru-cache';
import type { Unsubscribe } from '../../store/events';
import type { Store } from '../../store/store';
import { devicesChanged, saveHeardDevices, type HeardDevice } from '../../store/telemetry/devices';
import { DeviceClock } from '../../tracking/clock';

const MOST_DEVICES = 20_000;

export class DeviceLog {
  private readonly clocks = new LRUCache<string, DeviceClock>({ max: MOST_DEVICES });
  /** What the store says of each device, or is being told: a slow database must not get a query for each message. */
  private readonly stored = new LRUCache<string, { gist: string; saving: Promise<void> }>({
    max: MOST_DEVICES,
  });
  private readonly unsaved = new Map<string, Map<string, HeardDevice>>();
  readonly stop: Unsubscribe;

  constructor(private readonly store: Store) {
    this.stop = store.events.subscribeToAll(devicesChanged, () => this.stored.clear());
  }

  clockOf(networkId: string, deviceId: string): DeviceClock {
    const key = `${networkId} ${deviceId}`;
    const clock = this.clocks.get(key) ?? new DeviceClock();
    this.clocks.set(key, clock);
    return clock;
  }

  async note(networkId: string, devices: readonly HeardDevice[]): Promise<void> {
    const news = new Map<string, string>();
    const savings = new Set<Promise<void>>();
    const unsaved = this.unsaved.get(networkId) ?? new Map<string, HeardDevice>();
    this.unsaved.set(networkId, unsaved);
    const fresh = devices.filter((device) => {
      const { id, reportsAs, refusalCode, acceptedMs, clockOffsetSeconds } = device;
      const key = `${networkId} ${id} ${refusalCode ?? acceptedMs !== undefined}`;
      const gist = JSON.stringify([reportsAs, clockOffsetSeconds]);
      const stored = this.stored.get(key);
      if (stored?.gist !== gist) {
        news.set(key, gist);
        return true;
      }
      savings.add(stored.saving);
      unsaved.set(id, Object.assign(unsaved.get(id) ?? {}, device));
      return false;
    });
    if (fresh.length > 0) {
      const saving = this.saveNews(networkId, fresh);
      for (const [key, gist] of news) this.stored.set(key, { gist, saving });
      saving.catch(() => news.forEach((_, key) => this.stored.delete(key)));
      savings.add(saving);
    }
    await Promise.all(savings);
  }

  private async saveNews(networkId: string, fresh: HeardDevice[]): Promise<void> {
    await saveHeardDevices(this.store, networkId, fresh, { addsNew: true });
    // Other servers must learn whose serial number it is.
    if (fresh.some(({ takesSerialNumber }) => takesSerialNumber))
      await this.store.events.publish(devicesChanged, networkId, undefined);
  }

  async flush(): Promise<void> {
    for (const [networkId, devices] of [...this.unsaved]) {
      this.unsaved.delete(networkId);
      // A device that was removed meanwhile stays so until it reports again.
      if (devices.size > 0)
        await saveHeardDevices(this.store, networkId, [...devices.values()], { addsNew: false });
    }
  }
}
