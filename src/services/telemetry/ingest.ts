// The one way in for positions. Every protocol turns its messages into reports, and hands them over here.
import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import type { Fault } from '../../model/fault';
import type { Store } from '../../store/store';
import { AccessError } from '../access/caller';
import type { ShiftStates } from '../shifts/states';
import { checkReports, type DeviceReport, type ReportSource } from './check-reports';
import type { DeviceLog } from './device-log';
import { FeedWriter } from './feed-writer';
import type { KnownNetworks } from './known-networks';
import type { CheckedReport } from './store-batch';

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
const LARGE_BATCH = 200;

interface Waiting {
  reports: CheckedReport[];
  resolve: () => void;
  reject: (error: unknown) => void;
}

interface Queue {
  waiting: Waiting[];
  size: number;
  done: Promise<void>;
  onArrival?: () => void;
}

export class Ingest {
  /** Reports since the start. One that failed was not stored, and may be sent again. */
  readonly outcomeCounts = { stored: 0, refused: 0, failed: 0 };
  /** A network is listed while a batch of it is being stored. What comes meanwhile shares the next commit. */
  private readonly queues = new Map<string, Queue>();
  private readonly writers = new LRUCache<string, FeedWriter>({ max: 200 });

  constructor(
    private readonly store: Store,
    private readonly networks: KnownNetworks,
    private readonly devices: DeviceLog,
    private readonly shifts: ShiftStates,
  ) {}

  /** For each report, why it was refused, or nothing. It resolves when the others are on disk. */
  async accept(source: ReportSource, reports: readonly DeviceReport[]): Promise<(Fault | undefined)[]> {
    const { networkId } = source;
    const known = await this.networks.get(networkId);
    const { verdicts, devices } = await checkReports(this.store, known, source, reports, (deviceId) =>
      this.devices.clockOf(networkId, deviceId),
    );
    const checked = verdicts.map((verdict) => verdict.checked).filter((one) => one !== undefined);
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
    const queue: Queue = this.queues.get(networkId) ?? {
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
    queue.onArrival?.();
    return new Promise((resolve, reject) => queue.waiting.push({ reports, resolve, reject }));
  }

  private async drain(networkId: string): Promise<void> {
    const queue = this.queues.get(networkId)!;
    const writer = this.writers.get(networkId) ?? this.newWriter(networkId);
    let writing = Promise.resolve();
    while (queue.waiting.length > 0) {
      let size = 0;
      const tooMany = queue.waiting.findIndex(({ reports }) => (size += reports.length) > MAX_BATCH);
      const group = queue.waiting.splice(0, tooMany < 0 ? Infinity : Math.max(1, tooMany));
      const reports = ([] as CheckedReport[]).concat(...group.map((waiting) => waiting.reports));
      const startMs = performance.now();
      const prepared = writer.prepare(reports);
      await Promise.allSettled([prepared, writing]);
      writing = this.answer(
        group,
        reports.length,
        prepared.then((write) => write()),
      ).then(() => void (queue.size -= reports.length));
      // A large batch does not wait: the next is worked out while Postgres writes this one.
      if (reports.length >= LARGE_BATCH) {
        if (queue.waiting.length === 0)
          await Promise.race([writing, new Promise<void>((resolve) => (queue.onArrival = resolve))]);
        continue;
      }
      await writing;
      const pauseMs = startMs + COMMIT_SPACING_MS - performance.now();
      if (pauseMs > 0 && group.length + queue.waiting.length >= MANY_SENDERS && queue.size < LARGE_BATCH)
        await sleep(pauseMs);
    }
    this.queues.delete(networkId);
  }

  private async answer(group: Waiting[], count: number, writing: Promise<void>): Promise<void> {
    try {
      await writing;
      this.outcomeCounts.stored += count;
      for (const { resolve } of group) resolve();
    } catch (error) {
      this.outcomeCounts.failed += count;
      for (const { reject } of group) reject(error);
    }
  }

  private newWriter(networkId: string): FeedWriter {
    const writer = new FeedWriter(this.store, networkId, async () => {
      const { activeShiftId } = await this.networks.get(networkId);
      const shift = activeShiftId === undefined ? undefined : await this.shifts.lastRead(activeShiftId);
      return (vehicleId) => shift?.instructions.get(vehicleId)?.route;
    });
    this.writers.set(networkId, writer);
    return writer;
  }
}
