// A stored schedule and one in memory, in the one form that the type `Schedule` reads.
import { countConflicts, type Conflict } from '../../../model/conflict';
import { scheduleConflicts } from '../../../model/find-conflicts';
import { findOverruns, lateSecondsOf } from '../../../model/lateness';
import type { Problem } from '../../../model/problem/problem';
import type { Scenario, Trip } from '../../../model/scenario';
import { makespanSeconds, totalTripSeconds, type Movement, type Schedule } from '../../../model/schedule';
import { waitsAtStopLines } from '../../../model/stop-lines';
import { legOutOf, siteViewOf, startsLoaded, stopIndexes, stopsOf } from '../../../model/stops';
import { movementsOf, tripsOf } from '../../../model/trips';
import { decidingChain, explainLateness } from '../../../planning/explain';
import { problemOf } from '../../../services/scenarios/problem-of';
import type { Schedule as ScheduleRow } from '../../../store/generated/client';
import { notFound } from '../../../store/rows';
import { conflictCountsOf, loadSchedules } from '../../../store/schedules';
import type { Context } from '../kit/context';
import type { ScheduledTripType, ScheduleType } from './schedule-types';

export interface ScheduleContent {
  /** Its times must be whole seconds. */
  schedule: Schedule;
  /** It must list every trip of the schedule that is not made for a demand. */
  scenario: Scenario;
  /** Where they are not simply those of the schedule on the scenario's network. */
  conflicts?: Conflict[];
}

export interface ScheduleView extends ScheduleType {
  scenarioVersionId: string;
  content: (context: Context) => ScheduleContent | Promise<ScheduleContent>;
}

/** Its trips are read only if they are asked for. */
export function storedSchedule(row: ScheduleRow): ScheduleView {
  const content = async ({ load }: Context): Promise<ScheduleContent> => {
    const stored = await load(loadSchedules, row.id);
    if (!stored) throw notFound('schedule', row.id);
    return stored;
  };
  return { ...row, conflictCounts: conflictCountsOf(row), content };
}

/** Conflicts are remembered for each `content.schedule`, so give all subscribers the same object and don't change it. */
export function scheduleInMemory(
  id: string,
  scenarioVersionId: string,
  content: ScheduleContent,
): ScheduleView {
  return {
    id,
    scenarioVersionId,
    makespanSeconds: makespanSeconds(content.schedule, content.scenario.activities),
    totalTripSeconds: totalTripSeconds(content.schedule),
    get lateSeconds() {
      return lateSecondsOf(overrunsIn(content));
    },
    get conflictCounts() {
      return countConflicts(conflictsOf(content));
    },
    content: () => content,
  };
}

function oncePerSchedule<Value>(
  work: (content: ScheduleContent) => Value,
): (content: ScheduleContent) => Value {
  const known = new WeakMap<Schedule, Value>();
  return (content) => {
    if (!known.has(content.schedule)) known.set(content.schedule, work(content));
    return known.get(content.schedule)!;
  };
}

export const conflictsOf = oncePerSchedule(
  ({ schedule, scenario, conflicts }) => conflicts ?? scheduleConflicts(problemOf(scenario), schedule),
);

export const overrunsIn = oncePerSchedule(({ schedule, scenario }) =>
  findOverruns(problemOf(scenario), schedule),
);

export const explainedOverrunsIn = oncePerSchedule(({ schedule, scenario }) =>
  explainLateness(scenario, schedule),
);

export const decidingChainOf = oncePerSchedule(({ schedule, scenario }) => decidingChain(scenario, schedule));

export const tripViewsOf = oncePerSchedule(({ schedule, scenario }): ScheduledTripType[] => {
  const movements = movementsOf(scenario, schedule);
  const trips = tripsOf(scenario, { trips: movements });
  return movements.map((movement, at) => scheduledTripView(problemOf(scenario), movement, trips[at]));
});

function scheduledTripView(problem: Problem, movement: Movement, trip?: Trip): ScheduledTripType {
  const { id, vehicle: vehicleId, demand: demandId, visits } = movement;
  const route = visits.map(({ node }) => node);
  const stops = trip ? stopsOf(trip) : [];
  const stopAt = stopIndexes(stops, route);
  const view = trip && siteViewOf(trip);
  const task =
    trip && problem.hasVehicle(vehicleId) ? problem.taskOf(trip, problem.vehicle(vehicleId)) : undefined;
  const waits = task && waitsAtStopLines(problem.network, task, visits);
  return {
    id,
    vehicleId,
    demandId,
    site: view?.site,
    siteIndex: view && stopIndexes([{ node: view.site }], route)[0],
    loadedLeg: view?.loadedLeg,
    startsLoaded: trip !== undefined && startsLoaded(trip),
    stops,
    stopIndexes: stopAt,
    visits: visits.map((visit, at) => ({
      ...visit,
      stopLineSeconds: waits?.[at] ?? 0,
      arrivesLoaded: task?.legs[legOutOf(stopAt, at - 1)].loaded ?? false,
    })),
  };
}
