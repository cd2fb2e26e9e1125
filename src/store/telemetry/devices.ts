import { Topic } from '../events';
import type { Database } from '../store';

/** Keyed by the network's id: a device was given a vehicle, or lost it. */
export const devicesChanged = new Topic('devices');

/** A broken sender that makes up ids must not fill the list for good. */
export const MAX_UNASSIGNED_DEVICES = 1000;

/** `adit` is GraphQL and socket.io. */
export const PROTOCOLS = ['adit', 'vda5050', 'traccar', 'osmand'] as const;
export type Protocol = (typeof PROTOCOLS)[number];

export async function readVehiclesByDevice(
  { prisma }: Database,
  networkId: string,
): Promise<Map<string, string>> {
  const devices = await prisma.device.findMany({ where: { networkId, vehicleId: { not: null } } });
  return new Map(devices.map(({ id, vehicleId }) => [id, vehicleId as string]));
}

/** Lists them for the controller. Of those with no vehicle, the longest silent make room. */
export async function noteUnknownDevices(
  { prisma }: Database,
  networkId: string,
  protocol: Protocol,
  ids: string[],
): Promise<void> {
  await prisma.$executeRaw`
    INSERT INTO devices (network_id, id, protocol, last_refused_at)
    SELECT ${networkId}, id, ${protocol}, now() FROM unnest(${ids.toSorted()}::text[]) AS id
    ON CONFLICT (network_id, id) DO UPDATE SET protocol = excluded.protocol, last_refused_at = now()`;
  await prisma.$executeRaw`
    DELETE FROM devices WHERE network_id = ${networkId} AND vehicle_id IS NULL AND id IN (
      SELECT id FROM devices WHERE network_id = ${networkId} AND vehicle_id IS NULL
      ORDER BY last_refused_at DESC, id OFFSET ${MAX_UNASSIGNED_DEVICES} FOR UPDATE SKIP LOCKED)`;
}
