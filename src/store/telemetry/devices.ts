import { Topic } from '../events';
import type { Device } from '../generated/client';
import type { Database } from '../store';
import { raw, sql, table, timeOf } from './sql';

/** Keyed by the network's id: a device's vehicle or settings have changed. */
export const devicesChanged = new Topic('devices');

/** A broken sender that makes up ids must not fill the list for good. */
const MAX_UNKNOWN_DEVICES = 1000;
/** Nor one whose key names its vehicle. */
const MAX_RECOGNISED_DEVICES = 10_000;

/** `adit` is GraphQL and socket.io. */
export const PROTOCOLS = ['adit', 'vda5050', 'traccar', 'osmand'] as const;
export type Protocol = (typeof PROTOCOLS)[number];

export type KnownDevice = Pick<
  Device,
  'id' | 'vehicleId' | 'reportsAs' | 'protocol' | 'accuracyMeters' | 'takesOrders'
>;

export function readKnownDevices({ prisma }: Database, networkId: string): Promise<KnownDevice[]> {
  return prisma.device.findMany({ where: { networkId }, orderBy: { lastHeardAt: 'asc' } });
}

export interface HeardDevice {
  id: string;
  protocol: Protocol;
  reportsAs: string | null;
  /** It is the first robot whose serial number is that vehicle's id. */
  takesSerialNumber?: boolean;
  heardMs: number;
  clockOffsetSeconds: number;
  acceptedMs?: number;
  refusedMs?: number;
  refusalCode?: string;
  refusal?: string;
}

const HEARD = `heard(id text, protocol text, "reportsAs" text, "heardMs" bigint, "clockOffsetSeconds" float8,
  "acceptedMs" bigint, "refusedMs" bigint, "refusalCode" text, refusal text)`;

/** Of those that no one has assigned or set up, the longest silent make room. */
export async function saveHeardDevices(
  { prisma }: Database,
  networkId: string,
  devices: readonly HeardDevice[],
  { addsNew }: { addsNew: boolean },
): Promise<void> {
  const time = (name: string): ReturnType<typeof timeOf> => timeOf(raw(`"${name}"`));
  const isListed = sql`EXISTS (SELECT FROM devices WHERE network_id = ${networkId} AND id = heard.id)`;
  // In the order of their ids, so that two servers lock them alike.
  await prisma.$executeRaw`
    INSERT INTO devices AS old (network_id, id, protocol, reports_as, last_heard_at, clock_offset_seconds,
      last_accepted_at, last_refused_at, last_refusal_code, last_refusal)
    SELECT ${networkId}, id, protocol, "reportsAs", ${time('heardMs')}, "clockOffsetSeconds",
      ${time('acceptedMs')}, ${time('refusedMs')}, "refusalCode", refusal
    FROM ${table(devices, HEARD)} WHERE ${addsNew} OR ${isListed} ORDER BY id
    ON CONFLICT (network_id, id) DO UPDATE SET protocol = excluded.protocol, last_heard_at = excluded.last_heard_at,
      reports_as = CASE WHEN old.vehicle_id IS NULL THEN excluded.reports_as END,
      clock_offset_seconds = excluded.clock_offset_seconds,
      last_accepted_at = coalesce(excluded.last_accepted_at, old.last_accepted_at),
      last_refused_at = coalesce(excluded.last_refused_at, old.last_refused_at),
      last_refusal_code = coalesce(excluded.last_refusal_code, old.last_refusal_code),
      last_refusal = coalesce(excluded.last_refusal, old.last_refusal)
    WHERE old.last_heard_at IS NULL OR old.last_heard_at <= excluded.last_heard_at`;
  if (!addsNew) return;
  for (const [isUnknown, most] of [
    [true, MAX_UNKNOWN_DEVICES],
    [false, MAX_RECOGNISED_DEVICES],
  ] as const) {
    if (!devices.some(({ reportsAs }) => (reportsAs === null) === isUnknown)) continue;
    await prisma.$executeRaw`
      DELETE FROM devices WHERE network_id = ${networkId} AND id IN (
        SELECT id FROM devices
        WHERE network_id = ${networkId} AND vehicle_id IS NULL AND accuracy_meters IS NULL AND NOT takes_orders
          AND (reports_as IS NULL) = ${isUnknown}
        ORDER BY last_heard_at DESC, id OFFSET ${most} FOR UPDATE SKIP LOCKED)`;
  }
}

/** Those heard since then that belong to no vehicle, or whose clock is off. */
export function readTroubledDevices(
  { prisma }: Database,
  networkId: string,
  sinceMs: number,
  take: number,
): Promise<Device[]> {
  const OR = [{ vehicleId: null, reportsAs: null }, { clockOffsetSeconds: { not: 0 } }];
  return prisma.device.findMany({
    where: { networkId, lastHeardAt: { gte: new Date(sinceMs) }, OR },
    orderBy: { id: 'asc' },
    take,
  });
}
