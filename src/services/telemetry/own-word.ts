// Places that a person gives: a driver's taps, and a controller's word. They are dated by the server's clock.
import { InputError } from '../../model/fault';
import type { Place } from '../../model/place';
import type { Transaction } from '../../store/store';
import { lockFeed, strikeFixes } from '../../store/telemetry/feed';
import { readLastFixes } from '../../store/telemetry/positions';
import type { Atlas } from '../../tracking/atlas';
import { isSameSpot } from '../../tracking/fix';
import { faultOfReading, type DeviceReading } from '../../tracking/reading';
import { fingerprintOf } from './check-reports';
import { storeBatch } from './store-batch';

/** A tap that is sent again is stored again. So many of them are taken back together. */
const MOST_REPEATS = 50;

export interface VehicleOnNetwork {
  networkId: string;
  vehicleId: string;
  atlas: Atlas;
}

/** It is never taken for a late fix, whatever the vehicle's other clocks say. */
export async function storeWord(
  transaction: Transaction,
  { networkId, vehicleId, atlas }: VehicleOnNetwork,
  reading: DeviceReading,
  nowMs = Date.now(),
): Promise<void> {
  const fault = faultOfReading(atlas, reading);
  if (fault) throw new InputError([fault]);
  await lockFeed(transaction, networkId);
  const [last] = await readLastFixes(transaction, networkId, vehicleId, 1);
  const atMs = Math.max(nowMs, (last?.atMs ?? 0) + 1);
  const fix = { atlas, atMs, reading, fingerprint: fingerprintOf(reading) };
  await storeBatch(transaction, networkId, [{ vehicleId, atMs, fix }]);
}

/** Puts the vehicle where it was before its last tap: its fix before that, or `start` where it has none since then. */
export async function strikeLastTap(
  transaction: Transaction,
  vehicle: VehicleOnNetwork,
  start?: { sinceMs: number; place: Place },
): Promise<void> {
  const { networkId, vehicleId } = vehicle;
  await lockFeed(transaction, networkId);
  const fixes = await readLastFixes(transaction, networkId, vehicleId, MOST_REPEATS);
  const tapped = fixes.at(0)?.place;
  const keptAt = fixes.findIndex(({ source, place }) => source !== 'tap' || !isSameSpot(place!, tapped!));
  const [struck, kept] = keptAt < 0 ? [fixes, []] : [fixes.slice(0, keptAt), fixes.slice(keptAt)];
  if (struck.length === 0)
    throw InputError.of('NO_TAP', `The last that was heard of vehicle "${vehicleId}" is not a tap.`, [
      'vehicleId',
    ]);
  const before = kept.find(({ place }) => place);
  const place = start && (before?.atMs ?? -Infinity) < start.sinceMs ? start.place : before?.place;
  await strikeFixes(transaction, networkId, struck, before);
  if (place) await storeWord(transaction, vehicle, { ...place, byHand: true });
}
