import type { Condition, Connection } from '../../store/telemetry/feed';
import type { FixSource, TrackedFix } from '../../tracking/fix';

/** A fix as clients get it, on every way out. */
export interface ReportedPosition {
  vehicleId: string;
  at: Date;
  node?: string;
  from?: string;
  to?: string;
  offsetMeters?: number;
  x?: number;
  y?: number;
  z?: number;
  accuracyMeters?: number;
  source?: FixSource;
  offNetwork: boolean;
  error?: string;
  connection?: Connection;
}

export function positionOf(
  { vehicleId, atMs, place, point, match, accuracyMeters, source }: TrackedFix,
  condition?: Condition,
): ReportedPosition {
  const { error, connection } = condition ?? {};
  return {
    vehicleId,
    at: new Date(atMs),
    ...place,
    ...point,
    accuracyMeters,
    source,
    offNetwork: match === 'offNetwork',
    error,
    connection,
  };
}
