// Finds each report's vehicle, true time and roads, or the reason to refuse it.
import { crc32 } from 'node:zlib';
import { groupBy } from '../../model/collections';
import type { Fault } from '../../model/fault';
import type { Database } from '../../store/store';
import type { HeardDevice, Protocol } from '../../store/telemetry/devices';
import type { Connection } from '../../store/telemetry/feed';
import type { Atlas } from '../../tracking/atlas';
import { MAX_AHEAD_MS, type DeviceClock } from '../../tracking/clock';
import { isTooCoarse } from '../../tracking/fix';
import { locate } from '../../tracking/locate';
import { faultOfReading, type DeviceReading } from '../../tracking/reading';
import type { KnownNetwork } from './known-networks';
import type { Identity, Sender } from './senders';
import type { CheckedReport } from './store-batch';

/** What a link's delay can account for. */
const CLOCK_SLACK_MS = 3000;

export interface DeviceReport extends Sender {
  atMs: number;
  /** The message had no time, or one that is not to be used, so `atMs` says nothing of the device's clock. */
  isDatedOnArrival?: boolean;
  /** Absent where the device does not know where it is. */
  reading?: DeviceReading;
  /** Why the rest of the message could not be read. It is only noted with the device. */
  fault?: Fault;
  /** Null says that there is none any more. */
  error?: string | null;
  connection?: Connection;
}

export interface ReportSource {
  networkId: string;
  protocol: Protocol;
  /** The one vehicle that the sender's key is for. */
  onlyVehicleId?: string;
}

/** A refused report may still have a part to store: an error counts, wherever the vehicle is. */
export interface ReportVerdict {
  checked?: CheckedReport;
  fault?: Fault;
}

export async function checkReports(
  database: Database,
  known: KnownNetwork,
  source: ReportSource,
  reports: readonly DeviceReport[],
  clockOf: (deviceId: string) => DeviceClock,
): Promise<{ verdicts: ReportVerdict[]; devices: HeardDevice[] }> {
  const nowMs = Date.now();
  // A program that drives a shift started in the past dates its fixes by that shift's time, at any pace.
  const isByClock = ({ atMs, isDatedOnArrival }: DeviceReport): boolean =>
    !isDatedOnArrival && !(known.backdatedSinceMs <= atMs && atMs < nowMs - CLOCK_SLACK_MS);
  const offsetsMs = clockOffsets(reports, isByClock, nowMs, clockOf);
  const timesMs = reports.map(
    (report) => report.atMs - (isByClock(report) ? offsetsMs.get(report.senderId)! : 0),
  );
  const atlases = await known.atlasesAt(database, timesMs);
  const devices = new Map<string, HeardDevice>();

  const verdicts = reports.map((report, at): ReportVerdict => {
    // A running shift keeps its roads and fleet through an edit. What only the edit has brought is taken too.
    const choices = [atlases[at], known.atlas];
    const isVehicle = (id: string): boolean => choices.some(({ vehicles }) => vehicles.has(id));
    const identity = known.senders.identify(report, source, isVehicle);
    const { vehicleId, device } = identity;
    if (source.onlyVehicleId !== undefined && vehicleId !== source.onlyVehicleId) {
      const message = `This key reports only for the vehicle "${source.onlyVehicleId}".`;
      return { fault: { code: 'FORBIDDEN', message, path: ['vehicleId'] } };
    }
    const isKnown = vehicleId !== undefined && isVehicle(vehicleId);
    const verdict = isKnown
      ? check(vehicleId, identity, report, choices, { atMs: timesMs[at], nowMs })
      : { fault: unknownFault(report, choices[0]) };
    if (device) {
      const { fault } = verdict;
      const reportsAs = isKnown && device.vehicleId == null ? vehicleId : null;
      const heard: HeardDevice = devices.get(device.id) ?? {
        id: device.id,
        protocol: source.protocol,
        heardMs: nowMs,
        reportsAs,
        clockOffsetSeconds: Math.round(offsetsMs.get(report.senderId)! / 1000),
        takesSerialNumber: reportsAs === report.serialNumber && device.reportsAs !== reportsAs,
      };
      devices.set(device.id, heard);
      if (fault)
        Object.assign(heard, { refusedMs: nowMs, refusalCode: fault.code, refusal: storable(fault.message) });
      else if (report.reading) heard.acceptedMs = nowMs;
    }
    return verdict;
  });
  return { verdicts, devices: [...devices.values()] };
}

/** A message may quote what a device sent, and Postgres holds neither a NUL nor half of a surrogate pair. */
export function storable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}]/gu, ' ');
}

/** How far each sender's clock is ahead, with this message heard. */
function clockOffsets(
  reports: readonly DeviceReport[],
  isByClock: (report: DeviceReport) => boolean,
  nowMs: number,
  clockOf: (deviceId: string) => DeviceClock,
): Map<string, number> {
  const offsetsMs = new Map<string, number>();
  for (const [senderId, own] of groupBy(reports, ({ senderId }) => senderId)) {
    const clock = clockOf(senderId);
    const newestMs = own.reduce((most, one) => (isByClock(one) ? Math.max(most, one.atMs) : most), -Infinity);
    if (newestMs > -Infinity) clock.hear(newestMs, nowMs);
    offsetsMs.set(senderId, clock.offsetMs);
  }
  return offsetsMs;
}

function check(
  vehicleId: string,
  { device }: Identity,
  report: DeviceReport,
  choices: Atlas[],
  { atMs, nowMs }: { atMs: number; nowMs: number },
): ReportVerdict {
  const { reading, error, connection } = report;
  const timeFault = faultOfTime(atMs, nowMs);
  const atlas = reading && choices.find((one) => !faultOfReading(one, reading));
  const fault =
    report.fault ?? timeFault ?? (reading && !atlas ? faultOfReading(choices[1], reading) : undefined);
  if (fault)
    return {
      fault,
      checked: error === undefined ? undefined : { vehicleId, atMs: timeFault ? nowMs : atMs, error },
    };
  const accuracyMeters = reading?.accuracyMeters ?? device?.accuracyMeters ?? undefined;
  const fix = atlas && {
    atlas,
    atMs,
    reading: accuracyMeters === reading.accuracyMeters ? reading : { ...reading, accuracyMeters },
    fingerprint: fingerprintOf(reading),
  };
  return { checked: { vehicleId, atMs, fix, error, connection } };
}

function faultOfTime(atMs: number, nowMs: number): Fault | undefined {
  if (atMs < 0) return { code: 'INVALID_VALUE', message: 'The time is before 1970.', path: ['at'] };
  if (atMs <= nowMs + MAX_AHEAD_MS) return undefined;
  const seconds = Math.round((atMs - nowMs) / 1000);
  const message = `The time is ${seconds} s ahead of the server's clock, and may be at most ${MAX_AHEAD_MS / 1000} s.`;
  return { code: 'TIME_IN_FUTURE', message, path: ['at'] };
}

function unknownFault({ senderId, reading }: DeviceReport, atlas: Atlas): Fault {
  const isUsable = reading && !faultOfReading(atlas, reading) && !isTooCoarse(reading);
  const place = isUsable ? locate(atlas, reading, undefined)?.bearing?.place : undefined;
  const where = !place
    ? ''
    : 'node' in place
      ? ` It reports from ${place.node}.`
      : ` It reports from ${place.from} – ${place.to}.`;
  const message = `"${senderId}" is neither a vehicle of the network nor assigned to one. It is listed among the devices.${where}`;
  return { code: 'UNKNOWN_VEHICLE', message, path: ['vehicleId'] };
}

/** It is stored, so what goes into it must not change. */
export function fingerprintOf({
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
}: DeviceReading): number {
  const said =
    x === undefined && progress ? [progress.lastNode, progress.metersSince] : [x, y, latitude, longitude];
  return crc32(JSON.stringify([node, from, to, offsetMeters, reader, ...said])) | 0;
}
