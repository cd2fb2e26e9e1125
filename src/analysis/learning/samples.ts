// The drives and dwells of a shift that nothing held up, as they were driven.
import { groupBy } from '../../model/collections';
import type { Vehicle, VehicleKind } from '../../model/scenario';
import type { RecordedTrip, ShiftRecord } from '../report/record';
import { stretchesOf, type Stretch } from '../report/stretches';

export interface DriveSample {
  /** As it was then. */
  vehicle: Vehicle;
  loaded: boolean;
  /** One segment, or all the way from one reader to the next. */
  route: string[];
  meters: number;
  seconds: number;
}

export interface DwellSample {
  node: string;
  kind: VehicleKind;
  setSeconds: number;
  seconds: number;
  /** Readers don't show when a vehicle left, so only the sum of the dwell and this drive to the next reader is true. */
  onward?: DriveSample;
}

export interface Samples {
  drives: DriveSample[];
  dwells: DwellSample[];
  /** How many others there were: held, queuing, broken down, under a controller's speed limit, or not fully seen. */
  hindered: number;
}

export function samplesOf(record: ShiftRecord): Samples {
  const samples: Samples = { drives: [], dwells: [], hindered: 0 };
  const byTrip = groupBy(stretchesOf(record), ({ tripId }) => tripId);
  for (const trip of record.trips) addTrip(samples, record, trip, byTrip.get(trip.trip.id) ?? []);
  return samples;
}

function addTrip(
  samples: Samples,
  record: ShiftRecord,
  { trip, stops }: RecordedTrip,
  stretches: Stretch[],
): void {
  const { problem } = record;
  const vehicle = problem.vehicle(trip.vehicle);
  const byReaders = record.readerVehicleIds.includes(vehicle.id);
  const isSeenAt = (node = ''): boolean =>
    !byReaders || (node !== '' && Boolean(problem.network.node(node).readers?.length));
  const runs = runsOf(stretches, isSeenAt);
  const driveOf = (run?: Stretch[]): DriveSample | undefined =>
    run && isSeenAt(run[0].from) && run.every((one) => isFreeDrive(record, one))
      ? sampleOf(record, vehicle, run)
      : undefined;

  // A shift that took a trip over lacks its first stays.
  let nextStop = 0;
  runs.forEach((run, at) => {
    const [{ kind, node }] = run;
    if (kind === 'drive') {
      const hasKnownStart = !byReaders || runs[at - 1]?.at(-1)?.kind === 'drive';
      const drive = hasKnownStart ? driveOf(run) : undefined;
      if (drive) samples.drives.push(drive);
      else samples.hindered++;
    }
    const index =
      kind === 'stop' ? stops.findIndex((stop, place) => place >= nextStop && stop.node === node) : -1;
    if (index < 0) return;
    nextStop = index + 1;
    const { dwellSeconds: setSeconds } = stops[index];
    if (setSeconds === 0) return;
    const onward = byReaders ? driveOf(runs.at(at + 1)) : undefined;
    if (!isFree(run[0]) || (byReaders && !onward)) samples.hindered++;
    else samples.dwells.push({ node, kind: vehicle.kind, setSeconds, seconds: run[0].workSeconds, onward });
  });
}

function isFree({ isWhole, basis }: Stretch): boolean {
  return isWhole && basis === 'measured';
}

function isFreeDrive({ problem }: ShiftRecord, stretch: Stretch): boolean {
  const arc = stretch.from === undefined ? undefined : problem.network.arcBetween(stretch.from, stretch.node);
  return (
    arc !== undefined &&
    isFree(stretch) &&
    problem.calendar.speedLimitKph(arc, stretch.sinceSeconds) === Infinity
  );
}

/** From one node where the vehicle is seen to the next. The times in between are guesses, and only their sum is true. */
function runsOf(stretches: readonly Stretch[], isSeenAt: (node: string) => boolean): Stretch[][] {
  const runs: Stretch[][] = [];
  let run: Stretch[] = [];
  for (const stretch of stretches) {
    run.push(stretch);
    if (!isSeenAt(stretch.node)) continue;
    runs.push(run);
    run = [];
  }
  return runs;
}

function sampleOf({ problem: { network } }: ShiftRecord, vehicle: Vehicle, run: Stretch[]): DriveSample {
  return {
    vehicle,
    loaded: run[0].loaded,
    route: [run[0].from!, ...run.map(({ node }) => node)],
    meters: run.reduce((sum, { from, node }) => sum + network.segmentBetween(from!, node)!.lengthMeters, 0),
    seconds: run.reduce((sum, { workSeconds }) => sum + workSeconds, 0),
  };
}
