// The one reading of what happened in a shift, for reports and for learning.
import type { Dispatcher } from '../../dispatch/dispatcher';
import { arrivalAt, departureFrom, isDeparture, workStops } from '../../dispatch/journey';
import type { RouteStop } from '../../dispatch/outputs';
import type { SavedPlan, SavedVehicle } from '../../dispatch/saved/format';
import { upgradePlan, upgradeVehicle } from '../../dispatch/saved/upgrade';
import type { JourneyV2, ProgressV2 } from '../../dispatch/saved/version-2';
import { indexById } from '../../model/collections';
import { compile, type Problem } from '../../model/problem/problem';
import type { Activity, Scenario, Trip } from '../../model/scenario';
import type { Movement, Schedule, Visit } from '../../model/schedule';
import { stopsOf } from '../../model/stops';
import type { Note } from './notes';

export interface RecordedTrip {
  /** With the vehicle that drove it. */
  trip: Trip;
  /** What `after` calls it. */
  job: string;
  demand?: string;
  /** Those that it made or will make. One that was turned back leaves some out. */
  stops: RouteStop[];
  startsLoaded: boolean;
  /** As far as it was seen. One taken over from the shift before has times below 0. */
  visits: Visit[];
  /** The node that it drives to, where it has left the last of its visits. */
  boundFor?: string;
  isOver: boolean;
  isCancelled: boolean;
  /** A way in or out, with no work. */
  isErrand: boolean;
  /** When it came into the shift; absent for one that was planned. */
  addedSeconds?: number;
  /** It came from the shift before, which counts what it did until `addedSeconds`. */
  isTakenOver?: boolean;
}

export interface RecordedActivity {
  activity: Activity;
  startSeconds?: number;
  endSeconds?: number;
}

export interface ShiftRecord {
  /** The roads that the shift drove on, with all its vehicles, demands and restrictions. */
  problem: Problem;
  /** What it started on. */
  planned: { scenario: Scenario; schedule: Schedule };
  /** Its end, or now. Its start is 0. */
  untilSeconds: number;
  /** Without visitors that drove no trip. */
  vehicleIds: string[];
  /** Those that only readers see. Their times at the nodes between two readers are estimates. */
  readerVehicleIds: string[];
  /** Also those that have not begun, but for the cancelled ones among them. */
  trips: RecordedTrip[];
  activities: RecordedActivity[];
  notes: Note[];
  /** Holds before this went unrecorded: the shift ran on release 0.1.0, or they were reported afterwards. */
  notedSinceSeconds: number;
}

export interface RecordSource extends Pick<ShiftRecord, 'planned' | 'notes'> {
  /** The record ends then, or with its last event if that is later. */
  untilSeconds: number;
  /** What other records tell of the time before the first of the `notes`. */
  earlierNotes?: Note[];
  /** The trips that were not planned, each with the first revision that had it. */
  additions?: readonly { id: string; revision: number; atSeconds: number }[];
  plan: SavedPlan;
  vehicles: readonly SavedVehicle[];
  /** What fixes that came too late for the dispatcher show. */
  tracked?: readonly (Movement & { isOver: boolean })[];
}

export function recordOf(saved: RecordSource): ShiftRecord {
  const { planned, untilSeconds, notes, earlierNotes = [], tracked = [], additions = [] } = saved;
  const { scenario } = planned;
  const { journeys, directions, vehicles: fleet } = upgradePlan(saved.plan, scenario);
  const vehicles = saved.vehicles.map(upgradeVehicle);
  const underWay = new Map(vehicles.map(({ tripIds, progress }) => [tripIds[0], progress]));
  const [tracks, added] = [indexById(tracked), indexById(additions)];
  const trips = journeys.flatMap((journey) => {
    if (journey.activity) return [];
    const heard = tripOf(journey, journey.seen > 0 ? journey : (underWay.get(journey.trip.id) ?? journey));
    const addition = added.get(journey.trip.id);
    if (addition)
      Object.assign(heard, { addedSeconds: addition.atSeconds, isTakenOver: addition.revision === 0 });
    const { visits = [], isOver = false } = tracks.get(journey.trip.id) ?? {};
    const showsMore =
      visits.length > heard.visits.length || (isOver && visits.length === heard.visits.length);
    return showsMore ? { ...heard, visits, isOver, boundFor: undefined } : heard;
  });
  const activities = journeys.flatMap(({ activity, happenedSeconds, seen }) => {
    const [startSeconds, endSeconds] = happenedSeconds.slice(0, seen).map(Math.round);
    return activity ? { activity, startSeconds, endSeconds } : [];
  });
  const drivers = new Set(trips.flatMap(({ trip, visits }) => (visits.length > 0 ? trip.vehicle : [])));
  const facts = new Map(vehicles.map((vehicle) => [vehicle.vehicleId, vehicle.facts]));
  const { positioning } = scenario.rules;
  const ids = fleet.map(({ id }) => id);
  const demands = directions.demands.map(({ demand }) => demand);
  return {
    problem: compile({ ...scenario, vehicles: fleet, demands }, directions.restrictions),
    ...{ planned, trips, activities },
    untilSeconds: Math.max(untilSeconds, lastEventSeconds(trips, activities)),
    notes: [...earlierNotes, ...notes],
    vehicleIds: ids.filter((id) => !facts.get(id)?.visitor || drivers.has(id)),
    readerVehicleIds: ids.filter((id) => (positioning ? positioning === 'readers' : facts.get(id)?.onlyRead)),
    notedSinceSeconds: Math.round(notes.at(0)?.atSeconds ?? Infinity),
  };
}

function lastEventSeconds(trips: readonly RecordedTrip[], activities: readonly RecordedActivity[]): number {
  const ends = [
    ...trips.map(({ visits }) => visits.at(-1)?.arrive),
    ...activities.map((one) => one.endSeconds),
  ];
  return ends.reduce<number>((last, seconds = 0) => Math.max(last, seconds), 0);
}

/** For a shift that was driven in memory. */
export function recordOfDispatcher(
  scenario: Scenario,
  schedule: Schedule,
  dispatcher: Dispatcher,
  notes: Note[],
  untilSeconds: number,
): ShiftRecord {
  const vehicles = dispatcher.vehicles().map(({ vehicleId }) => dispatcher.saveVehicle(vehicleId));
  const planned = { scenario, schedule };
  return recordOf({ planned, plan: dispatcher.savePlan(), vehicles, notes, untilSeconds });
}

function tripOf(journey: JourneyV2, progress: ProgressV2): RecordedTrip {
  const { trip, job, demand, course, cancelled, purpose } = journey;
  const { seen } = progress;
  const seconds = progress.happenedSeconds.slice(0, seen).map(Math.round);
  const visits = course.route.slice(0, Math.ceil(seen / 2)).map((node, visit) => {
    const arrive = seconds[arrivalAt(visit)];
    return { node, arrive, depart: seconds[departureFrom(visit)] ?? arrive };
  });
  return {
    ...{ trip, job, demand, visits, stops: workStops(course), startsLoaded: course.startsLoaded },
    boundFor: seen > 0 && !isDeparture(seen) ? course.route[visits.length] : undefined,
    isOver: seen === 2 * course.route.length,
    isCancelled: cancelled,
    isErrand: purpose !== 'work' && stopsOf(trip).length === 0,
  };
}

/** Whether some of its stops will never be made. */
export function isGivenUp({ trip, stops, isOver, isCancelled }: RecordedTrip): boolean {
  return (isOver || isCancelled) && stops.length < stopsOf(trip).length;
}

/** The stops that it has left again. */
export function stopsMade({ stops, visits, boundFor, isOver }: RecordedTrip): RouteStop[] {
  const left = visits.length - Number(!isOver && boundFor === undefined);
  return stops.filter(({ index }) => index < left);
}
