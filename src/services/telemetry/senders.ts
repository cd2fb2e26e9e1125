// Which vehicle a message is about.
import { indexById } from '../../model/collections';
import type { KnownDevice, Protocol } from '../../store/telemetry/devices';

export interface Sender {
  /** A device's id, or a vehicle's. */
  senderId: string;
  /** A robot's serial number, which may be a vehicle's id. It is unique only among those of its maker. */
  serialNumber?: string;
}

export interface Identity {
  /** Absent for a device that belongs to no vehicle. */
  vehicleId?: string;
  /** Absent where the name is a vehicle's, and the device of that name is another vehicle's. */
  device?: Pick<KnownDevice, 'id'> & Partial<KnownDevice>;
}

const isRobot = ({ id, protocol }: KnownDevice): boolean =>
  (protocol ?? 'vda5050') === 'vda5050' && id.includes('/');

export class Senders {
  private readonly devices: Map<string, KnownDevice>;
  /** The id of each vehicle's robot: the assigned one, or else the first that came with its serial number. */
  private readonly robotIds = new Map<string, string>();

  constructor(devices: KnownDevice[]) {
    this.devices = indexById(devices);
    for (const field of ['reportsAs', 'vehicleId'] as const)
      for (const robot of devices.filter(isRobot))
        if (robot[field] !== null) this.robotIds.set(robot[field], robot.id);
  }

  /** A tracker's id may happen to be some vehicle's, so its assignment comes first. Adit's own protocol names vehicles. */
  identify(
    { senderId, serialNumber }: Sender,
    { protocol, onlyVehicleId }: { protocol: Protocol; onlyVehicleId?: string },
    isVehicle: (id: string) => boolean,
  ): Identity {
    const device: Identity['device'] = this.devices.get(senderId) ?? { id: senderId };
    const assigned = device.vehicleId ?? undefined;
    if (protocol === 'adit') {
      if (!isVehicle(senderId)) return { vehicleId: assigned, device };
      return { vehicleId: senderId, device: (assigned ?? senderId) === senderId ? device : undefined };
    }
    if (assigned !== undefined) return { vehicleId: assigned, device };
    if (isVehicle(senderId)) return { vehicleId: senderId, device };
    if (serialNumber === undefined || !isVehicle(serialNumber)) return { vehicleId: onlyVehicleId, device };
    // Another vehicle's key is refused, and must not take the name on its way.
    if (onlyVehicleId !== undefined) return { vehicleId: serialNumber, device };
    if (!this.robotIds.has(serialNumber)) this.robotIds.set(serialNumber, senderId);
    return { vehicleId: this.robotIds.get(serialNumber) === senderId ? serialNumber : undefined, device };
  }
}
