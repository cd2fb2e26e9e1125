// Vehicles that the scenario lacks count as soon as they are known to be underground.
import type { Vehicle } from '../../model/scenario';
import type { FleetVehicle } from '../fleet';
import type { Report } from '../inputs';
import type { Shift } from '../shift';
import { isOnNetwork, yardAt } from './locate';

/** Until it is described, a visitor is taken to be a light vehicle with people in it. */
const VISITOR: Omit<Vehicle, 'id'> = { kind: 'personnel', speedKph: 15, loadedSpeedKph: 15 };

/** Nothing for a report that does not put it underground. */
export function admitVisitor(shift: Shift, report: Report): FleetVehicle | undefined {
  if ('trouble' in report || report.place === 'offNetwork' || !isOnNetwork(shift, report.place))
    return undefined;
  return yardAt(shift, report.place) ? undefined : addVisitor(shift, report.vehicleId);
}

export function addVisitor(shift: Shift, id: string): FleetVehicle {
  const vehicle = shift.addVehicle({ id, ...VISITOR }, { visitor: true });
  shift.layRoadway();
  shift.needsOrder = true;
  return vehicle;
}
