import type { Condition, Connection } from '../../store/telemetry/feed';
import type { Fix } from '../../tracking/fix';

/** A fix as clients get it, on every way out. */
export interface Position {
  vehicleId: string;
  at: Date;
  node?: string;
  from?: string;
  to?: string;
  offsetMeters?: number;
  x?: number;
  y?: number;
  offNetwork: boolean;
  error?: string;
  connection?: Connection;
}

export function positionOf({ vehicleId, atMs, place, point, match }: Fix, condition?: Condition): Position {
  const { error, connection } = condition ?? {};
  return {
    vehicleId,
    at: new Date(atMs),
    ...place,
    ...point,
    offNetwork: match === 'offNetwork',
    error,
    connection,
  };
}
