// An order's cost, by the model's one comparison of schedules.
import { costOf, weighCost, type Cost } from '../../model/problem/cost';
import type { TimedTask } from '../../model/timed-tasks';
import { arrivalAt, departureFrom, eventCount, workStops, type Journey } from '../journey';
import type { Order } from '../order/order';
import type { Shift } from '../shift';

// While vehicles are being evacuated, against a second of the time when the last is out:
const PEOPLE_OUT_WEIGHT = 2;
const WORK_WEIGHT = 0.01;

/** In seconds. It compares only orders of the same trips. */
export function costOfOrder(shift: Shift, order: Order): number {
  const leaving = shift.directions.evacuation
    ? [...shift.vehicles.values()].flatMap(({ spec, journeys: [first] }) => {
        const seconds =
          first?.purpose === 'evacuation' && !first.halted ? order.slotsOf(first).at(-1)?.seconds : undefined;
        return seconds === undefined ? [] : { seconds, hasPeople: spec.kind === 'personnel' };
      })
    : [];
  const workSeconds = weighCost(costOfWork(shift, order));
  if (leaving.length === 0) return workSeconds;
  const people = leaving.filter(({ hasPeople }) => hasPeople);
  const meanSeconds = people.reduce((sum, { seconds }) => sum + seconds, 0) / Math.max(1, people.length);
  const lastSeconds = Math.max(...leaving.map(({ seconds }) => seconds));
  return lastSeconds + PEOPLE_OUT_WEIGHT * meanSeconds + WORK_WEIGHT * workSeconds;
}

export function costOfWork(shift: Shift, order: Order): Cost {
  const secondsAt = (journey: Journey, event: number): number =>
    event < journey.seen ? journey.happenedSeconds[event] : order.slotsOf(journey)[event].seconds;
  const isTimed = (journey: Journey): boolean =>
    journey.seen === eventCount(journey) || order.slotsOf(journey).length === eventCount(journey);
  const tasks = shift.journeys.filter(isTimed).map((journey): TimedTask => {
    const { trip, course, demand } = journey;
    const stops = workStops(course).map(({ index }) => index);
    const visits = [0, ...stops, course.route.length - 1].map((visit) => ({
      node: course.route[visit],
      arrive: secondsAt(journey, arrivalAt(visit)),
      depart: secondsAt(journey, departureFrom(visit)),
    }));
    return {
      task: shift.problem.taskOf(trip),
      entry: { id: trip.id, visits },
      stopAt: stops.map((_, at) => at + 1),
      demand,
    };
  });
  const activities = shift.activities.filter(isTimed).map((journey) => ({
    activity: journey.activity!,
    sinceSeconds: secondsAt(journey, 0),
    untilSeconds: secondsAt(journey, 1),
  }));
  const demands = shift.directions.demands.map(({ demand }) => demand);
  return costOf(tasks, demands, activities);
}
