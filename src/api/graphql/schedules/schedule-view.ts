// A stored schedule and one in memory, in the one form that the type `Schedule` reads.
import { indexById } from '../../../model/collections';
import { countConflicts, type Conflict } from '../../../model/conflict';
import { findConflicts } from '../../../model/find-conflicts';
import { Network } from '../../../model/network';
import type { Scenario } from '../../../model/scenario';
import { makespanSeconds, totalTripSeconds, type Schedule } from '../../../model/schedule';
import { stopLineWaits } from '../../../model/stop-lines';
import { movementsOf, tripsOf } from '../../../model/trips';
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
    makespanSeconds: makespanSeconds(content.schedule),
    totalTripSeconds: totalTripSeconds(content.schedule),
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
  ({ schedule, scenario, conflicts }) =>
    conflicts ?? findConflicts(new Network(scenario), scenario.rules, movementsOf(scenario, schedule)),
);

export const tripViewsOf = oncePerSchedule(({ schedule, scenario }): ScheduledTripType[] => {
  const network = new Network(scenario);
  const vehicles = indexById(scenario.vehicles);
  const movements = movementsOf(scenario, schedule);
  const trips = tripsOf(scenario, { trips: movements });
  return movements.map(({ id, vehicle: vehicleId, demand, visits }, index) => {
    const [trip, vehicle] = [trips[index], vehicles.get(vehicleId)];
    const siteIndex = visits.findIndex(({ node }) => node === trip?.site);
    const waits =
      trip && vehicle && stopLineWaits(network, scenario.rules.timeStepSeconds, { trip, vehicle, visits });
    return {
      id,
      vehicleId,
      demandId: demand,
      site: trip?.site,
      siteIndex: siteIndex >= 0 ? siteIndex : undefined,
      loadedLeg: trip?.loadedLeg,
      visits: visits.map((visit, at) => ({ ...visit, stopLineSeconds: waits?.[at] ?? 0 })),
    };
  });
});
