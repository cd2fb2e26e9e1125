// A shift with no dispatcher: each driver keeps to the clock as well as it can.
import { roundUpToStep } from '../model/driving';
import { append } from '../model/collections';
import type { Scenario, Trip } from '../model/scenario';
import { startSeconds, type Schedule, type Visit } from '../model/schedule';
import { tripsOf } from '../model/trips';
import type { Drivers } from './drivers';

export function driveByTimetable(scenario: Scenario, schedule: Schedule, drivers: Drivers): undefined {
  const entries = schedule.trips.toSorted((a, b) => startSeconds(a) - startSeconds(b));
  const duties = new Map<string, { trip: Trip; visits: Visit[] }[]>();
  tripsOf(scenario, { trips: entries }).forEach((trip, at) => {
    if (trip) append(duties, trip.vehicle, { trip, visits: entries[at].visits });
  });

  const handOut = (vehicleId: string, freeSeconds: number): void => {
    const duty = duties.get(vehicleId)?.at(0);
    if (!duty) return;
    const { trip, visits } = duty;
    const route = visits.map(({ node }) => node);
    const depart = Math.max(freeSeconds, visits[0].depart);
    const timetable = visits.with(0, { node: route[0], arrive: depart, depart });
    const permission = { mayLeave: route.length - 2, mayReach: route.length - 1, speedLimits: [] };
    const { dwellSeconds, loadedLeg } = trip;
    drivers.instruct({
      vehicleId,
      tripId: trip.id,
      route,
      siteIndex: route.indexOf(trip.site),
      dwellSeconds,
      loadedLeg,
      timetable,
      ...permission,
    });
  };
  for (const vehicleId of duties.keys()) handOut(vehicleId, 0);
  for (let seconds = drivers.nextMoveSeconds(); seconds < Infinity; seconds = drivers.nextMoveSeconds()) {
    drivers.advanceTo(seconds);
    for (const [vehicleId, left] of duties) {
      const done = drivers.hasOrders(vehicleId) ? undefined : left.shift();
      if (done)
        handOut(
          vehicleId,
          roundUpToStep(seconds + done.trip.turnaroundSeconds, scenario.rules.timeStepSeconds),
        );
    }
  }
}
