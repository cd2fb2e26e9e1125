// A shift with no dispatcher: each driver keeps to the clock as well as it can, and so does the foreman.
import { groupBy } from '../model/collections';
import { timedActivitiesOf } from '../model/order-of-work';
import type { Schedule } from '../model/schedule';
import { startOrder, timedTasksOf, type TimedTask } from '../model/timed-tasks';
import type { SimulatedFleet } from './fleet';
import type { Orders } from './orders';

/** Gives the trips that were not driven to their end. */
export function driveByTimetable(schedule: Schedule, fleet: SimulatedFleet): string[] {
  const { problem } = fleet;
  for (const { activity, sinceSeconds } of timedActivitiesOf(problem, schedule))
    fleet.foreman.begin(activity, sinceSeconds);
  const duties = groupBy(startOrder(timedTasksOf(problem, schedule)), ({ task }) => task.vehicle.id);
  for (const [first] of duties.values()) fleet.instruct(ordersFor(first, 0));
  for (let seconds = fleet.nextMoveSeconds(); seconds < Infinity; seconds = fleet.nextMoveSeconds()) {
    fleet.advanceTo(seconds);
    for (const [vehicleId, left] of duties) {
      const done = fleet.hasOrders(vehicleId) ? undefined : left.shift();
      if (done && left.length > 0)
        fleet.instruct(ordersFor(left[0], problem.onStep(seconds + done.task.trip.turnaroundSeconds)));
    }
  }
  return [...duties.values()].flat().map(({ entry }) => entry.id);
}

function ordersFor({ task, entry: { id, visits }, stopAt }: TimedTask, freeSeconds: number): Orders {
  const route = visits.map(({ node }) => node);
  const depart = Math.max(freeSeconds, visits[0].depart);
  return {
    vehicleId: task.vehicle.id,
    tripId: id,
    route,
    stops: stopAt.map((index, at) => ({ ...task.stops[at], index, leavesLoaded: task.legs[at + 1].loaded })),
    startsLoaded: task.legs[0].loaded,
    timetable: visits.with(0, { node: route[0], arrive: depart, depart }),
    mayLeave: route.length - 2,
    mayReach: route.length - 1,
    speedLimits: [],
  };
}
