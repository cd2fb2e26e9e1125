// All that a report says of one shift. Figures are kept for ended shifts: see `METHOD` in store/reports/figures.ts.
import { groupBy, sumOf } from '../../model/collections';
import type { VehicleKind } from '../../model/scenario';
import { CAUSES, TIME_USES, type Cause, type TimeUse } from './causes';
import { faceWaitsOf, type FaceWait } from './face-waits';
import { lateWorkOf, type LateWork } from './late-work';
import { faceLoadsOf, loadsOf, type FaceLoads } from './loads';
import { isGivenUp, type RecordedTrip, type ShiftRecord } from './record';
import { stretchesOf, type Stretch } from './stretches';
import { addedUp } from './sums';
import { plannedWork } from './work';

/** The times of its uses add up to `totalSeconds`. */
export interface VehicleTime extends Record<`${TimeUse}Seconds`, number> {
  vehicleId: string;
  kind: VehicleKind;
  trips: number;
  loads: number;
  tonnes: number;
  totalSeconds: number;
  /** Part of its idle time. */
  turnaroundSeconds: number;
}

export interface Loss {
  /** Given where the time was lost on the road from here to `node`. */
  from?: string;
  node: string;
  cause: Cause;
  seconds: number;
  count: number;
}

export interface ReportFigures {
  seconds: number;
  trips: number;
  plannedTrips: number;
  faces: FaceLoads[];
  faceWaits: FaceWait[];
  vehicles: VehicleTime[];
  losses: Loss[];
  late: LateWork[];
}

const WORK_USES: Record<Stretch['kind'], TimeUse> = {
  drive: 'driving',
  pass: 'driving',
  stop: 'loading',
  rest: 'idle',
};

export const lossKey = ({ from, node, cause }: Loss): unknown[] => [from, node, cause];

const isDone = (recorded: RecordedTrip): boolean =>
  recorded.isOver && !recorded.isErrand && !isGivenUp(recorded);

export function figuresOf(record: ShiftRecord): ReportFigures {
  const [planned, stretches] = [plannedWork(record), stretchesOf(record)];
  const losses = stretches.flatMap(({ from, node, pauses }) =>
    pauses
      .filter(({ cause }) => CAUSES[cause].use !== 'idle')
      .map((pause) => ({ from, node, ...pause, count: 1 })),
  );
  return {
    seconds: record.untilSeconds,
    trips: record.trips.filter(isDone).length,
    plannedTrips: planned.trips.length,
    faces: faceLoadsOf(record, planned),
    faceWaits: faceWaitsOf(record, planned),
    vehicles: vehicleTimesOf(record, stretches),
    losses: addedUp(losses, lossKey),
    late: lateWorkOf(record),
  };
}

function vehicleTimesOf(record: ShiftRecord, all: readonly Stretch[]): VehicleTime[] {
  const stretches = groupBy(all, ({ vehicleId }) => vehicleId);
  const trips = groupBy(record.trips.filter(isDone), ({ trip }) => trip.vehicle);
  // One that is taken on and put down on the same trip counts once.
  const carried = loadsOf(record).filter(({ direction, wasBrought }) => direction === 'out' || wasBrought);
  const loads = groupBy(carried, ({ vehicleId }) => vehicleId);
  return record.vehicleIds.map((vehicleId) => {
    const own = loads.get(vehicleId) ?? [];
    const time = {
      vehicleId,
      kind: record.problem.vehicle(vehicleId).kind,
      trips: trips.get(vehicleId)?.length ?? 0,
      loads: own.length,
      tonnes: sumOf(own, ({ tonnes = 0 }) => tonnes),
      totalSeconds: record.untilSeconds,
      turnaroundSeconds: 0,
      ...Object.fromEntries(TIME_USES.map((use) => [`${use}Seconds`, 0])),
    } as VehicleTime;
    for (const { kind, workSeconds, pauses } of stretches.get(vehicleId) ?? []) {
      time[`${WORK_USES[kind]}Seconds`] += workSeconds;
      for (const { cause, seconds } of pauses) {
        time[`${CAUSES[cause].use}Seconds`] += seconds;
        if (cause === 'turnaround') time.turnaroundSeconds += seconds;
      }
    }
    return time;
  });
}
