// A schedule with all that the sheets, diagrams and reports say about it.
import { checkSchedule, type CheckResult } from '../../model/check';
import { groupBy, indexById } from '../../model/collections';
import { countConflicts, type Conflict } from '../../model/conflict';
import { InputError } from '../../model/fault';
import { findConflicts } from '../../model/find-conflicts';
import type { Network } from '../../model/network';
import { timedActivitiesOf, type TimedActivity } from '../../model/order-of-work';
import { compile, type Problem } from '../../model/problem/problem';
import type { Restriction } from '../../model/restriction';
import type { Scenario, Stop, Trip } from '../../model/scenario';
import {
  startSeconds,
  type Movement,
  type Schedule,
  type ScheduledTrip,
  type Visit,
} from '../../model/schedule';
import { staysBetweenTrips } from '../../model/stays';
import { waitsAtStopLines } from '../../model/stop-lines';
import { startsLoaded, stopIndexes, stopsOf } from '../../model/stops';
import { tripsOf } from '../../model/trips';
import { quoted } from '../findings';
import { shiftClock, type ShiftClock } from './shift-clock';

export interface Call extends Visit {
  /** The trip's stop that is made here, counted from 1. */
  stop?: Stop & { number: number; work?: 'load' | 'unload' };
  /** The wait at the stop line before this arrival. In a shift as driven, it can't be told from slow driving. */
  stopLineSeconds?: number;
}

export interface TimetableTrip extends Movement {
  /** The nodes of its stops; none for a transfer. */
  stops: string[];
  /** It is written with one site, and not with a list of stops. */
  hasSite: boolean;
  after: string[];
  visits: Call[];
}

/** A shift's conflicts depend on when roads were narrowed, so either they or the restrictions are given. */
export interface Driven {
  conflictList?: Conflict[];
  restrictions?: Restriction[];
}

export interface Timetable {
  scenario: Scenario;
  network: Network;
  /** Each vehicle's trips in driving order, and the vehicles in the scenario's. */
  tripsByVehicle: Map<string, TimetableTrip[]>;
  trips: TimetableTrip[];
  /** Where vehicles stand underground while they have no trip. The last stay of each ends at Infinity. */
  stays: (Visit & { vehicle: string })[];
  /** Earliest first. */
  activities: TimedActivity[];
  result: CheckResult;
  clock: ShiftClock;
  /** It is what vehicles really did, which the hard rules don't bind. */
  isDriven: boolean;
}

export function timetableOf(
  scenario: Scenario,
  schedule: Schedule,
  { startsAt, driven }: { startsAt?: string; driven?: Driven },
): Timetable {
  const problem = compile(scenario);
  const { network } = problem;
  const vehicles = indexById(scenario.vehicles);
  const planned = tripsOf(scenario, schedule);
  const all = schedule.trips.map((entry, at): TimetableTrip => {
    const vehicle = vehicles.get(entry.vehicle ?? planned[at]?.vehicle ?? '');
    const stranger = entry.visits.find(({ node }) => !network.hasNode(node));
    if (!vehicle || stranger) {
      const what = stranger ? `node ${quoted(stranger.node)}` : `vehicle for the trip ${quoted(entry.id)}`;
      throw InputError.of('WRONG_SCENARIO', `This schedule is not for this scenario, which has no ${what}.`);
    }
    return timetableTrip(problem, { ...entry, vehicle: vehicle.id }, planned[at], !driven);
  });
  const begun = all
    .filter(({ visits }) => visits.length > 0)
    .sort((a, b) => startSeconds(a) - startSeconds(b));
  const groups = groupBy(begun, ({ vehicle }) => vehicle);
  const tripsByVehicle = new Map(
    scenario.vehicles.flatMap(({ id }) => (groups.has(id) ? [[id, groups.get(id)!] as const] : [])),
  );
  const result = checkSchedule(problem, schedule);
  if (driven) {
    const conflictList = driven.conflictList ?? findConflicts(compile(scenario, driven.restrictions), all);
    Object.assign(result, { violations: [], conflictList, conflicts: countConflicts(conflictList) });
  }
  return {
    scenario,
    network,
    tripsByVehicle,
    trips: [...tripsByVehicle.values()].flat(),
    stays: staysBetweenTrips(problem, begun).map(({ vehicle, visits: [visit] }) => ({ ...visit, vehicle })),
    activities: timedActivitiesOf(problem, schedule).sort((a, b) => a.sinceSeconds - b.sinceSeconds),
    result,
    clock: shiftClock(startsAt ?? scenario.startTime, scenario.timeZone),
    isDriven: driven !== undefined,
  };
}

function timetableTrip(
  problem: Problem,
  entry: ScheduledTrip & Movement,
  trip: Trip | undefined,
  isPlanned: boolean,
): TimetableTrip {
  const demand = problem.demands.find(({ id }) => id === entry.demand);
  const work = trip ?? demand ?? { site: undefined, after: undefined };
  const stops = stopsOf(work);
  const stopAt = stopIndexes(
    stops,
    entry.visits.map(({ node }) => node),
  );
  const waits =
    trip && isPlanned
      ? waitsAtStopLines(problem.network, problem.taskOf(trip, problem.vehicle(entry.vehicle)), entry.visits)
      : [];
  const visits = entry.visits.map((visit, at): Call => ({ ...visit, stopLineSeconds: waits[at] }));
  stopAt.forEach((visit, at) => {
    const { leavesLoaded } = stops[at];
    const arrivesLoaded = stops[at - 1]?.leavesLoaded ?? startsLoaded(work);
    const change = leavesLoaded ? 'load' : 'unload';
    visits[visit].stop = {
      ...stops[at],
      number: at + 1,
      work: arrivesLoaded === leavesLoaded ? undefined : change,
    };
  });
  return {
    ...entry,
    stops: stops.map(({ node }) => node),
    hasSite: work.site !== undefined,
    after: work.after ?? demand?.after ?? [],
    visits,
  };
}
