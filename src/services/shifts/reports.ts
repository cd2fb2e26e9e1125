// From what telemetry stores to what a dispatcher is told.
import type { Report } from '../../dispatch/inputs';
import type { StoredShift } from '../../store/shifts/shifts';
import type { Condition } from '../../store/telemetry/feed';
import { isTooCoarse, type TrackedFix } from '../../tracking/fix';
import { secondsAt } from './clock';

/** For a shift's start, before there is a dispatcher to weigh them against. */
export function reportsOf(shift: Pick<StoredShift, 'startsAt'>, fixes: readonly TrackedFix[]): Report[] {
  return fixes
    .filter((fix) => !isTooCoarse(fix))
    .map(({ vehicleId, atMs, place, source }) => ({
      vehicleId,
      atSeconds: secondsAt(shift, atMs),
      place: place ?? 'offNetwork',
      byHand: source === 'hand',
    }));
}

export function troubleReportsOf(conditions: readonly Condition[], atSeconds: number): Report[] {
  return conditions.flatMap(({ vehicleId, error, connection }): Report[] => [
    { vehicleId, atSeconds, trouble: 'error', active: error != null, detail: error ?? undefined },
    { vehicleId, atSeconds, trouble: 'connectionLost', active: connection === 'lost' },
  ]);
}
