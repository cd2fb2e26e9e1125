// The one way in for positions. Every protocol turns its messages into reports, and hands them over here.
import { setTimeout as sleep } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import type { Fault } from '../../model/fault';
import type { Store } from '../../store/store';
import { noteUnknownDevices, type Protocol } from '../../store/telemetry/devices';
import type { Connection } from '../../store/telemetry/feed';
import { faultOfReading, type Reading } from '../../tracking/reading';
import { AccessError } from '../access/caller';
import type { KnownSite, Sites } from './sites';
import { storeBatch, type CheckedReport } from './store-batch';

/** Ten minutes at 10 Hz fit in one. */
export const MAX_BATCH = 10_000;
export const MAX_AHEAD_MS = 60_000;
/** Reports of one network that wait to be stored. Past this the sender is told to try again. */
const MAX_WAITING = 50_000;

/**
 * While many send at once, commits begin at least this far apart. Back to back, a hundred vehicles at 10 Hz would keep
 * a core busy with commits of a few fixes each. A lone sender never waits.
 */
const COMMIT_SPACING_MS = 30;
const MANY_SENDERS = 3;

export interface Report {
  /** A device's id, or a vehicle's. */
  senderId: string;
  /** Another name of the sender that may be a vehicle's id, such as a serial number. */
  alias?: string;
  atMs: number;
  /** Absent where the device does not know where it is. */
  reading?: Reading;
  /** Null says that there is none any more. */
  error?: string | null;
  connection?: Connection;
}

export interface Source {
  networkId: string;
  protocol: Protocol;
  /** The one vehicle that the sender's key is for. */
  onlyVehicleId?: string;
}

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
    private readonly sites: Sites,
  ) {}

  /** For each report, why it was refused, or nothing. It resolves when the others are on disk. */
  async accept(source: Source, reports: readonly Report[]): Promise<(Fault | undefined)[]> {
    const known = await this.sites.get(source.networkId);
    const nowMs = Date.now();
    const outcomes = reports.map((report) => check(known, source, report, nowMs));
    const faults = outcomes.map((outcome) => ('code' in outcome ? outcome : undefined));
    const checked = outcomes.filter((outcome): outcome is CheckedReport => !('code' in outcome));
    const unknown = new Set(
      reports.filter((_, at) => faults[at]?.code === 'UNKNOWN_VEHICLE').map(({ senderId }) => senderId),
    );
    this.outcomeCounts.refused += reports.length - checked.length;
    await Promise.all([
      checked.length > 0 && this.enqueue(source.networkId, checked),
      unknown.size > 0 && noteUnknownDevices(this.store, source.networkId, source.protocol, [...unknown]),
    ]);
    return faults;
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
        const { site } = await this.sites.get(networkId);
        await this.store.transaction((transaction) => storeBatch(transaction, networkId, site, reports));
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

function check(known: KnownSite, source: Source, report: Report, nowMs: number): CheckedReport | Fault {
  const { senderId, atMs, reading, error, connection } = report;
  const vehicleId = vehicleOf(known, source, report);
  if (source.onlyVehicleId !== undefined && vehicleId !== source.onlyVehicleId) {
    const message = `This key reports only for the vehicle "${source.onlyVehicleId}".`;
    return { code: 'FORBIDDEN', message, path: ['vehicleId'] };
  }
  if (vehicleId === undefined || !known.site.vehicles.has(vehicleId)) {
    const message = `"${senderId}" is neither a vehicle of the network nor assigned to one. It is listed among the devices.`;
    return { code: 'UNKNOWN_VEHICLE', message, path: ['vehicleId'] };
  }
  if (atMs > nowMs + MAX_AHEAD_MS) {
    const seconds = Math.round((atMs - nowMs) / 1000);
    const message = `The time is ${seconds} s ahead of the server's clock, and may be at most ${MAX_AHEAD_MS / 1000} s.`;
    return { code: 'TIME_IN_FUTURE', message, path: ['at'] };
  }
  if (atMs < 0) return { code: 'INVALID_VALUE', message: 'The time is before 1970.', path: ['at'] };
  const fault = reading && faultOfReading(known.site, reading);
  const fix = reading && { atMs, reading, fingerprint: fingerprintOf(reading) };
  return fault ?? { vehicleId, atMs, fix, error, connection };
}

/** A tracker's id may happen to be some vehicle's, so its assignment comes first. Adit's own protocol names vehicles. */
function vehicleOf(
  { site, vehiclesByDevice }: KnownSite,
  source: Source,
  { senderId, alias }: Report,
): string | undefined {
  const named = [senderId, alias].find((id) => id !== undefined && site.vehicles.has(id));
  const assigned = vehiclesByDevice.get(senderId);
  return source.protocol === 'adit' ? (named ?? assigned) : (assigned ?? named ?? source.onlyVehicleId);
}

/** It is stored, so what goes into it must not change. */
function fingerprintOf({
  node,
  from,
  to,
  offsetMeters,
  reader,
  x,
  y,
  latitude,
  longitude,
  progress,
}: Reading): number {
  const said =
    x === undefined && progress ? [progress.lastNode, progress.metersSince] : [x, y, latitude, longitude];
  return crc32(JSON.stringify([node, from, to, offsetMeters, reader, ...said])) | 0;
}
