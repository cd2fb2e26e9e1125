// Which measured values count for a drive or a stop. A vehicle's pace and a dwell count only beside the set value that
// they were measured against, so a planner who corrects that value does not get the correction twice.
import { nearestStep, roundUpToStep } from '../driving';
import type { Arc } from '../network';
import type { MeasuredPace, MeasuredTime, NetworkNode, Vehicle, VehicleKind } from '../scenario';

/** The mean time of a stop, on the time step, and its standard deviation as a share of that. */
export interface Dwell {
  seconds: number;
  spread: number;
}

export function setSpeedOf(vehicle: Vehicle, loaded: boolean): number {
  return loaded ? vehicle.loadedSpeedKph : vehicle.speedKph;
}

export function measuredPaceOf(vehicle: Vehicle, loaded: boolean): MeasuredPace | undefined {
  return vehicle.measuredPaces?.find(
    (row) => row.loaded === loaded && row.setSpeedKph === setSpeedOf(vehicle, loaded),
  );
}

export function measuredTimeOn(
  { from, segment }: Arc,
  kind: VehicleKind,
  loaded: boolean,
): MeasuredTime | undefined {
  const backward = from !== segment.from;
  return segment.measuredTimes?.find(
    (row) => row.kind === kind && row.loaded === loaded && row.backward === backward,
  );
}

export function dwellAt(
  node: NetworkNode | undefined,
  kind: VehicleKind,
  setSeconds: number,
  timeStepSeconds: number,
): Dwell {
  const row = node?.measuredDwells?.find((one) => one.kind === kind && one.setSeconds === setSeconds);
  if (!row) return { seconds: roundUpToStep(setSeconds, timeStepSeconds), spread: 0 };
  return { seconds: meanOnStep(row.seconds, timeStepSeconds), spread: (row.spreadPercent ?? 0) / 100 };
}

/** A measured time is a mean and no least time, so rounding it up would make every plan too long. */
export function meanOnStep(seconds: number, timeStepSeconds: number): number {
  return Math.max(timeStepSeconds, nearestStep(seconds, timeStepSeconds));
}
