// The one way in for positions. Every protocol turns its messages into reports, and hands them over here.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Fault } from '../../model/fault';
import type { Store } from '../../store/store';
import { AccessError } from '../access/caller';
import { checkReports, type DeviceReport, type ReportSource } from './check-reports';
import type { DeviceLog } from './device-log';
import type { KnownNetworks } from './known-networks';
import { storeBatch, type CheckedReport } from './store-batch';

/** Ten minutes at 10 Hz fit in one. */
export const MAX_BATCH = 10_000;
/** Reports of one network that wait to be stored. Past this the sender is told to try again. */
const MAX_WAITING = 50_000;

/**
 * While many send at once, commits begin at least this far apart. Back to back, a hundred vehicles at 10 Hz would keep
 * a core busy with commits of a few fixes each. A lone sender never waits.
 */
const COMMIT_SPACING_MS = 30;
const MANY_SENDERS = 3;

interface Waiting {
  reports: CheckedReport[];
  resolve: () => void;
  reject: (error: unknown) => void;
}

export class Ingest {
  /** Reports since the start. One that failed was not stored, and may be sent again. */
  readonly outcomeCounts = { stored: 0, refused: 0, failed: 0 };
  /** A network is listed while a batch of it is being stored. What comes meanwhile shares the next commit. */
  private readonly queues = new Map<string, { waiting: Waiting[]; size: number; done: Promise<void> }>();

  constructor(
    private readonly store: Store,
    private readonly networks: KnownNetworks,
    private readonly devices: DeviceLog,
  ) {}

  /** For each report, why it was refused, or nothing. It resolves when the others are on disk. */
  async accept(source: ReportSource, reports: readonly DeviceReport[]): Promise<(Fault | undefined)[]> {
    const { networkId } = source;
    const known = await this.networks.get(networkId);
    const { verdicts, devices } = await checkReports(this.store, known, source, reports, (deviceId) =>
      this.devices.clockOf(networkId, deviceId),
    );
    const checked = verdicts.flatMap((verdict) => verdict.checked ?? []);
    this.outcomeCounts.refused += reports.length - checked.length;
    await Promise.all([
      checked.length > 0 && this.enqueue(networkId, checked),
      this.devices.note(networkId, devices),
    ]);
    return verdicts.map(({ fault }) => fault);
  }

  /** Waits for what was handed over. */
  async stop(): Promise<void> {
    await Promise.all([...this.queues.values()].map(({ done }) => done));
  }

  private enqueue(networkId: string, reports: CheckedReport[]): Promise<void> {
    const queue = this.queues.get(networkId) ?? {
      waiting: [],
      size: 0,
      done: Promise.resolve().then(() => this.drain(networkId)),
    };
    this.queues.set(networkId, queue);
    if (queue.size + reports.length > MAX_WAITING) {
      this.outcomeCounts.failed += reports.length;
      return Promise.reject(
        new AccessError(
          'RATE_LIMITED',
          'Positions are coming faster than they can be stored. Send these again.',
        ),
      );
    }
    queue.size += reports.length;
    return new Promise((resolve, reject) => queue.waiting.push({ reports, resolve, reject }));
  }

  private async drain(networkId: string): Promise<void> {
    const queue = this.queues.get(networkId);
    while (queue && queue.waiting.length > 0) {
      let size = 0;
      const tooMany = queue.waiting.findIndex(({ reports }) => (size += reports.length) > MAX_BATCH);
      const group = queue.waiting.splice(0, tooMany < 0 ? Infinity : Math.max(1, tooMany));
      const reports = group.flatMap((waiting) => waiting.reports);
      const startMs = performance.now();
      try {
        await this.store.transaction((transaction) => storeBatch(transaction, networkId, reports));
        this.outcomeCounts.stored += reports.length;
        for (const { resolve } of group) resolve();
      } catch (error) {
        this.outcomeCounts.failed += reports.length;
        for (const { reject } of group) reject(error);
      }
      queue.size -= reports.length;
      const pauseMs = startMs + COMMIT_SPACING_MS - performance.now();
      if (pauseMs > 0 && group.length + queue.waiting.length >= MANY_SENDERS && queue.size < MAX_BATCH)
        await sleep(pauseMs);
    }
    this.queues.delete(networkId);
  }
}
