// From what telemetry stores to what a dispatcher is told.
import type { Report } from '../../dispatch/inputs';
import type { StoredShift } from '../../store/shifts/shifts';
import type { Condition } from '../../store/telemetry/feed';
import type { Fix } from '../../tracking/fix';
import { secondsAt } from './clock';

export function reportsOf(
  shift: Pick<StoredShift, 'startsAt'>,
  fixes: readonly Fix[],
  conditions: readonly Condition[] = [],
): Report[] {
  const atSeconds = secondsAt(shift, Date.now());
  return [
    ...fixes.map(({ vehicleId, atMs, place }): Report => ({
      vehicleId,
      atSeconds: secondsAt(shift, atMs),
      place: place ?? 'offNetwork',
    })),
    ...conditions.flatMap(({ vehicleId, error, connection }): Report[] => [
      { vehicleId, atSeconds, trouble: 'error', active: error != null, detail: error ?? undefined },
      { vehicleId, atSeconds, trouble: 'connectionLost', active: connection === 'lost' },
    ]),
  ];
}
