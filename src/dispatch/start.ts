// Sets a shift going on a schedule.
import { InputError, type Fault } from '../model/fault';
import { scheduleConflicts } from '../model/find-conflicts';
import { compile } from '../model/problem/problem';
import type { Trip } from '../model/scenario';
import { endSeconds, startSeconds, type Schedule, type ScheduledTrip } from '../model/schedule';
import { startsLoaded, stopIndexes, stopsOf } from '../model/stops';
import { tripsOf } from '../model/trips';
import { counted, listed } from '../model/words';
import type { Report } from './inputs';
import { activityJourney, newJourney, timetableOf, type Journey } from './journey';
import { applyReports } from './progress/reports';
import { rearrange } from './repair/rearrange';
import { addJourney, shareOutWork } from './repair/work';
import { firstPlaceOf, rest } from './resting';
import type { Shift } from './shift';
import { takeOver, type PreviousShift } from './take-over';

export function startShift(
  shift: Shift,
  schedule: Schedule,
  reports: readonly Report[],
  previous?: PreviousShift,
): void {
  const { scenario } = shift;
  const journeys = journeysOf(shift, schedule);
  const starts = new Map(schedule.activities?.map(({ id, startSeconds }) => [id, startSeconds]));
  const activities = (scenario.activities ?? []).map((activity) =>
    activityJourney(
      activity,
      starts.get(activity.id) ?? activity.startSeconds ?? activity.earliestStartSeconds ?? 0,
    ),
  );
  shift.changePlan({ journeys, activities });
  const byStart = journeys.toSorted((a, b) => a.course.notBeforeSeconds - b.course.notBeforeSeconds);
  for (const spec of scenario.vehicles) {
    shift.updateVehicle(shift.addVehicle(spec), {
      journeys: byStart.filter(({ trip }) => trip.vehicle === spec.id),
    });
  }
  shift.layRoadway();
  const scheduled = new Set(schedule.trips.map(({ id }) => id));
  const unscheduled = scenario.trips.filter(({ id }) => !scheduled.has(id));
  for (const trip of unscheduled) addJourney(shift, trip);
  for (const vehicle of shift.vehicles.values()) rest(shift, vehicle, firstPlaceOf(shift, vehicle));

  const tookOver = previous !== undefined && takeOver(shift, previous);
  shareOutWork(shift);
  const conflicts = scheduleConflicts(compile(scenario), schedule).length;
  const isAsPlanned = conflicts === 0 && !tookOver && unscheduled.length === 0;
  rearrange(shift, { quickly: isAsPlanned || shift.policy === 'keep-order', ignoresClock: true });
  shift.disturbed = !isAsPlanned;
  applyReports(shift, reports);
  // Nobody can have overstepped a permission before the first was given.
  for (const vehicle of shift.vehicles.values())
    if (vehicle.strayed === 'beyondPermission') shift.updateVehicle(vehicle, { strayed: undefined });
  const waits =
    conflicts > 0 ? ` Waits take the place of the schedule's ${counted(conflicts, 'conflict')}.` : '';
  shift.news = { cause: 'start', reason: `The shift started.${waits}` };
}

function journeysOf(shift: Shift, schedule: Schedule): Journey[] {
  const trips = tripsOf(shift.scenario, schedule);
  const faults: Fault[] = [];
  const ids = new Set<string>();
  const journeys = schedule.trips.flatMap((entry, at): Journey[] => {
    const trip = trips[at];
    const problem = ids.has(entry.id)
      ? 'appears twice'
      : trip
        ? routeProblem(shift, trip, entry)
        : 'is not in the scenario';
    ids.add(entry.id);
    if (problem || !trip) {
      faults.push({
        code: 'INVALID_SCHEDULE',
        message: `Trip "${entry.id}" ${problem}.`,
        path: ['trips', at],
      });
      return [];
    }
    const route = entry.visits.map(({ node }) => node);
    const indexes = stopIndexes(stopsOf(trip), route);
    const course = {
      route,
      stops: stopsOf(trip).map((stop, number) => ({ ...stop, index: indexes[number] })),
      startsLoaded: startsLoaded(trip),
      timetable: timetableOf(entry.visits),
      notBeforeSeconds: startSeconds(entry),
    };
    return [newJourney(trip, course, { demand: entry.demand, plannedEndSeconds: endSeconds(entry) })];
  });
  if (faults.length > 0) throw new InputError(faults);
  return journeys;
}

function routeProblem({ network }: Shift, trip: Trip, { visits }: ScheduledTrip): string | undefined {
  const route = visits.map(({ node }) => node);
  const stops = stopsOf(trip);
  if (route[0] !== trip.from || route.at(-1) !== trip.to || stopIndexes(stops, route).length < stops.length) {
    const by = stops.length > 0 ? ` by ${listed(stops.map(({ node }) => `"${node}"`))}` : '';
    return `does not run from "${trip.from}"${by} to "${trip.to}"`;
  }
  const gap = route.findIndex((node, visit) => visit > 0 && !network.segmentBetween(route[visit - 1], node));
  return gap < 0 ? undefined : `drives from "${route[gap - 1]}" to "${route[gap]}", which no segment joins`;
}
