// Sets a shift going on a schedule.
import { InputError, type Fault } from '../model/fault';
import { findConflicts } from '../model/find-conflicts';
import type { Trip } from '../model/scenario';
import { endSeconds, startSeconds, type Schedule, type ScheduledTrip } from '../model/schedule';
import { movementsOf, tripsOf } from '../model/trips';
import { counted } from '../model/words';
import { newFleetVehicle } from './fleet';
import type { Report } from './inputs';
import { newJourney, timetableOf, type Journey } from './journey';
import { applyReports } from './progress/reports';
import { rearrange } from './repair/rearrange';
import { addJourney, shareOutWork } from './repair/work';
import type { Shift } from './shift';
import { takeOver, type Handover } from './take-over';

export function startShift(
  shift: Shift,
  schedule: Schedule,
  reports: readonly Report[],
  handover?: Handover,
): void {
  const { scenario, network } = shift;
  for (const spec of scenario.vehicles) shift.vehicles.set(spec.id, newFleetVehicle(spec));
  shift.journeys = journeysOf(shift, schedule);
  const byStart = shift.journeys.toSorted((a, b) => a.course.notBeforeSeconds - b.course.notBeforeSeconds);
  for (const journey of byStart) shift.vehicleOf(journey).journeys.push(journey);
  const scheduled = new Set(schedule.trips.map(({ id }) => id));
  const unscheduled = scenario.trips.filter(({ id }) => !scheduled.has(id));
  for (const trip of unscheduled) addJourney(shift, trip);

  const tookOver = handover !== undefined && takeOver(shift, handover);
  shareOutWork(shift);
  const conflicts = findConflicts(network, scenario.rules, movementsOf(scenario, schedule)).length;
  const isAsPlanned = conflicts === 0 && !tookOver && unscheduled.length === 0;
  rearrange(shift, { quickly: isAsPlanned || shift.policy === 'keep-order', ignoresClock: true });
  shift.disturbed = !isAsPlanned;
  applyReports(shift, reports);
  // Nobody can have overstepped a permission before the first was given.
  for (const vehicle of shift.vehicles.values())
    if (vehicle.strayed === 'beyondPermission') vehicle.strayed = undefined;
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
    const timetable = timetableOf(entry.visits);
    const course = {
      route,
      siteIndex: route.indexOf(trip.site),
      timetable,
      notBeforeSeconds: startSeconds(entry),
    };
    return [{ ...newJourney(trip, course, entry.demand), plannedEndSeconds: endSeconds(entry) }];
  });
  if (faults.length > 0) throw new InputError(faults);
  return journeys;
}

function routeProblem(
  { network }: Shift,
  { from, site, to }: Trip,
  { visits }: ScheduledTrip,
): string | undefined {
  const route = visits.map(({ node }) => node);
  if (route[0] !== from || route.at(-1) !== to || !route.includes(site)) {
    return `does not run from "${from}" by "${site}" to "${to}"`;
  }
  const gap = route.findIndex((node, visit) => visit > 0 && !network.segmentBetween(route[visit - 1], node));
  return gap < 0 ? undefined : `drives from "${route[gap - 1]}" to "${route[gap]}", which no segment joins`;
}
