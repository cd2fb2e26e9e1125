// Alerts follow from the state of the shift, so each clears by itself when its cause is gone.
import { duration } from '../../model/words';
import { isUnderground, type FleetVehicle } from '../fleet';
import type { Alert, AlertKind, WaitingTrip } from '../outputs';
import { describePlace } from '../progress/reports';
import type { Shift } from '../shift';

const SILENT_AFTER_SECONDS = 120;

export function waitingTrips(shift: Shift): WaitingTrip[] {
  const waiting: WaitingTrip[] = [];
  for (const { trip, waitingReason: reason } of shift.journeys) {
    if (reason !== undefined) waiting.push({ tripId: trip.id, vehicleId: trip.vehicle, reason });
  }
  return waiting;
}

export function alertsOf(shift: Shift): Alert[] {
  const alerts = waitingTrips(shift).map(({ tripId, vehicleId, reason }): Alert => ({
    key: `tripWaiting:${tripId}`,
    kind: 'tripWaiting',
    vehicleId,
    tripId,
    message: `Trip ${tripId} waits. ${reason}`,
  }));
  for (const vehicle of shift.vehicles.values()) addVehicleAlerts(alerts, vehicle, shift.nowSeconds);
  return alerts;
}

function addVehicleAlerts(alerts: Alert[], vehicle: FleetVehicle, nowSeconds: number): void {
  const { spec, place, error, strayed } = vehicle;
  const journey = vehicle.journeys.at(0);
  const raise = (kind: AlertKind, words: string): void => {
    const where = place ? ` It was last seen ${describePlace(place)}.` : '';
    const message = `Vehicle ${spec.id} ${words}.${where}`;
    alerts.push({
      key: `${kind}:${spec.id}`,
      kind,
      vehicleId: spec.id,
      ...(journey && { tripId: journey.trip.id }),
      message,
    });
  };
  if (error !== undefined) raise('error', error ? `reports an error: ${error}` : 'reports an error');
  if (vehicle.connectionLost) raise('connectionLost', 'has lost its connection');
  if (vehicle.offNetwork) raise('offNetwork', 'is off the network');
  if (strayed)
    raise(strayed, strayed === 'offRoute' ? 'has left its route' : 'has gone beyond its permission');
  if (vehicle.stopped && journey) raise('stopped', 'stands although it may drive');
  if (!journey?.permitted || vehicle.offNetwork || vehicle.connectionLost) return;

  const leaveSeconds = isUnderground(vehicle) ? -Infinity : journey.permittedSeconds[0];
  const sinceSeconds = Math.max(vehicle.lastFixSeconds ?? -Infinity, leaveSeconds);
  if (nowSeconds - sinceSeconds < SILENT_AFTER_SECONDS) return;
  raise(
    'silent',
    `${isUnderground(vehicle) ? '' : 'was told to leave, and '}has not reported for over ${duration(SILENT_AFTER_SECONDS)}`,
  );
}
