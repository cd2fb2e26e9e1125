// What a server keeps running for positions: their intake, their subscribers, observed conflicts and retention.
import { setTimeout as sleep } from 'node:timers/promises';
import { isOutage } from '../../store/pool';
import { DAY_MS, preparePartitions, removePositionsBefore } from '../../store/telemetry/partitions';
import { networksWithChangedTracks } from '../../store/telemetry/tracks';
import type { Core, Part } from '../core';
import { keepTrackedTrips } from '../shifts/driven';
import type { ShiftStates } from '../shifts/states';
import { DeviceLog } from './device-log';
import { Ingest } from './ingest';
import { LivePositions } from './live-positions';
import { observeConflicts } from './observe-conflicts';
import type { TelemetrySettings } from './retention';
import { KnownNetworks } from './known-networks';

const OBSERVE_EVERY_MS = 400;
const NOTE_DEVICES_EVERY_MS = 1000;
const TIDY_EVERY_MS = 3_600_000;

export interface BridgeHealth {
  /** Why no message comes from the broker. It is shown without a key, so it names no address. */
  outage?: string;
  refusedFilters: string[];
}

export class Telemetry implements Part {
  /** Present on the server that is the client of an outside MQTT broker. */
  bridge?: BridgeHealth;
  readonly networks: KnownNetworks;
  readonly ingest: Ingest;
  readonly live: LivePositions;
  private readonly devices: DeviceLog;
  private readonly stopping = new AbortController();
  private chores: Promise<void>[] = [];

  constructor(
    private readonly core: Core,
    private readonly settings: TelemetrySettings,
    shifts: ShiftStates,
  ) {
    this.networks = new KnownNetworks(core.store);
    this.devices = new DeviceLog(core.store);
    this.ingest = new Ingest(core.store, this.networks, this.devices, shifts);
    this.live = new LivePositions(core);
  }

  async start(): Promise<void> {
    // Before any fix comes, so that today's go to today's partition.
    await this.attempt('Preparing partitions', () => preparePartitions(this.core.store, Date.now()));
    this.chores = [
      this.repeat('Looking for conflicts', OBSERVE_EVERY_MS, () => this.observe()),
      this.repeat('Noting devices', NOTE_DEVICES_EVERY_MS, () => this.devices.flush()),
      this.repeat('Removing old positions', TIDY_EVERY_MS, () => this.tidy()),
    ];
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all([this.ingest.stop(), ...this.chores]);
    this.networks.stop();
    this.devices.stop();
    this.live.stop();
  }

  private get keptSinceMs(): number {
    return Date.now() - this.settings.keepPositionsDays * DAY_MS;
  }

  private async observe(): Promise<void> {
    const { store } = this.core;
    for (const networkId of await networksWithChangedTracks(store)) {
      await this.attempt('Looking for conflicts', async () =>
        observeConflicts(store, networkId, await this.networks.get(networkId), this.keptSinceMs),
      );
    }
  }

  private async tidy(): Promise<void> {
    await keepTrackedTrips(this.core.store, this.keptSinceMs);
    await removePositionsBefore(this.core.store, this.keptSinceMs);
    await preparePartitions(this.core.store, Date.now());
  }

  private async repeat(what: string, everyMs: number, chore: () => Promise<void>): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      await this.attempt(what, chore);
      await sleep(everyMs, undefined, { signal }).catch(() => {});
    }
  }

  /** The work stays in the store, so a failure only puts it off. An outage is logged elsewhere, once. */
  private async attempt(what: string, chore: () => Promise<void>): Promise<void> {
    await chore().catch((error: unknown) => {
      if (!isOutage(error)) this.core.log.error({ err: error }, `${what} failed`);
    });
  }
}
