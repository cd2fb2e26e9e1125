import { InputError } from '../../model/fault';
import { idShape, parseShape, record } from '../../model/shape';
import { didYouMean } from '../../model/words';
import type { Device } from '../../store/generated/client';
import type { Listing } from '../../store/listing';
import { notFound } from '../../store/rows';
import { devicesChanged } from '../../store/telemetry/devices';
import type { Dependencies } from '../dependencies';
import { accuracyShape } from './report-positions';

export interface DeviceName {
  networkId: string;
  deviceId: string;
}

export async function listDevices(
  { store: { prisma }, telemetry }: Dependencies,
  networkId: string,
  { assigned, includeVehicles }: { assigned?: boolean; includeVehicles?: boolean },
): Promise<Listing<Device>> {
  await telemetry.networks.get(networkId);
  const where = {
    networkId,
    ...(assigned !== undefined && { vehicleId: assigned ? { not: null } : null }),
    ...(!includeVehicles && { reportsAs: null }),
  };
  return {
    read: (take, after) =>
      prisma.device.findMany({ where: { ...where, id: { gt: after } }, orderBy: { id: 'asc' }, take }),
    readBack: (take, before) =>
      prisma.device.findMany({ where: { ...where, id: { lt: before } }, orderBy: { id: 'desc' }, take }),
    keyOf: ({ id }) => id,
    count: () => prisma.device.count({ where }),
  };
}

/** The device need not have reported yet. */
export async function assignDevice(
  { store, telemetry }: Dependencies,
  { networkId, deviceId: id }: DeviceName,
  vehicleId: string,
): Promise<Device> {
  parseShape(record({ deviceId: idShape }), { deviceId: id });
  const { vehicles } = (await telemetry.networks.get(networkId)).atlas;
  if (!vehicles.has(vehicleId)) {
    const message = `The network has no vehicle "${vehicleId}".${didYouMean(vehicleId, [...vehicles.keys()])}`;
    throw InputError.of('UNKNOWN_VEHICLE', message, ['vehicleId']);
  }
  return store.transaction(({ prisma, publish }) => {
    publish(devicesChanged, networkId, undefined);
    return prisma.device.upsert({
      where: { networkId_id: { networkId, id } },
      create: { networkId, id, vehicleId },
      update: { vehicleId, reportsAs: null },
    });
  });
}

export async function configureDevice(
  { store, telemetry }: Dependencies,
  { networkId, deviceId: id }: DeviceName,
  { accuracyMeters, takesOrders }: { accuracyMeters?: number | null; takesOrders?: boolean },
): Promise<Device> {
  parseShape(record({ deviceId: idShape, accuracyMeters: accuracyShape.optional() }), {
    deviceId: id,
    accuracyMeters,
  });
  const { vehicles } = (await telemetry.networks.get(networkId)).atlas;
  return store.transaction(({ prisma, publish }) => {
    publish(devicesChanged, networkId, undefined);
    return prisma.device.upsert({
      where: { networkId_id: { networkId, id } },
      create: { networkId, id, accuracyMeters, takesOrders, reportsAs: vehicles.has(id) ? id : null },
      update: { accuracyMeters, takesOrders },
    });
  });
}

/** If it reports again, it is listed again, with no vehicle. */
export function removeDevice(
  { store }: Dependencies,
  { networkId, deviceId: id }: DeviceName,
): Promise<void> {
  return store.transaction(async ({ prisma, publish }) => {
    const { count } = await prisma.device.deleteMany({ where: { networkId, id } });
    if (count === 0) throw notFound('device', id);
    publish(devicesChanged, networkId, undefined);
  });
}
