// A shift's schedule as it was revised.
import type { Restriction } from '../../model/restriction';
import type { Scenario } from '../../model/scenario';
import type { Movement, ScheduledActivity } from '../../model/schedule';
import { loadSchedule } from '../../store/schedules';
import { loadRevisedTrips } from '../../store/shifts/revisions';
import type { Situation, StoredShift } from '../../store/shifts/shifts';
import type { Database } from '../../store/store';

export interface ShiftSchedule {
  scenarioVersionId: string;
  /** With the vehicles and work that were added to the shift. */
  scenario: Scenario;
  trips: Movement[];
  activities?: ScheduledActivity[];
  restrictions: Restriction[];
}

export async function revisedSchedule(
  database: Database,
  shift: StoredShift,
  revision = shift.revision,
): Promise<ShiftSchedule> {
  const { scenario, versionId } = await loadSchedule(database, shift.scheduleId);
  const { restrictions } = shift.situation;
  const activities = shift.situation.activities.flatMap(({ id, startedSeconds, expectedStartSeconds }) => {
    const seconds = startedSeconds ?? expectedStartSeconds;
    return seconds === undefined ? [] : { id, startSeconds: Math.ceil(seconds) };
  });
  return {
    scenarioVersionId: versionId,
    scenario: withAdditions(scenario, shift.situation),
    trips: await loadRevisedTrips(database, shift.id, revision),
    activities: scenario.activities && revision === shift.revision ? activities : undefined,
    restrictions,
  };
}

// All subscribers share a situation, and so compile its scenario once.
const scenarios = new WeakMap<Situation, Scenario>();

function withAdditions(scenario: Scenario, situation: Situation): Scenario {
  const { addedTrips, addedVehicles = [], addedDemands = [] } = situation;
  const whole = scenarios.get(situation) ?? {
    ...scenario,
    vehicles: [...scenario.vehicles, ...addedVehicles],
    trips: [...scenario.trips, ...addedTrips],
    demands: [...scenario.demands, ...addedDemands],
  };
  scenarios.set(situation, whole);
  return whole;
}
