// The paper's vehicles make one trip each and leave in the order of their numbers. This gives such an order to any scenario.
import { groupBy } from '../../model/collections';
import type { Problem } from '../../model/problem/problem';
import { taskSeconds } from '../../model/problem/tasks';
import type { Trip } from '../../model/scenario';
import type { GapRange } from './constraints';

/** One vehicle's trips that have no place in the order yet. */
interface Queue {
  trips: Trip[];
  freeSeconds: number;
  /** From now until its last trip can start. */
  workSeconds: number;
}

/**
 * First come, first served, in a shift on empty roads with gaps of the mean length. Of the vehicles that wait at once,
 * the one with the most still to do goes first, so that none is left to drive its trips alone at the end, where a
 * largest gap could not be kept. `trips` has each vehicle's in driving order.
 */
export function departureOrder(problem: Problem, trips: Trip[], gaps: GapRange): Trip[] {
  const { fixedDepartureOrder } = problem.rules;
  const cycleSeconds = (trip: Trip): number => taskSeconds(problem.taskOf(trip)) + trip.turnaroundSeconds;

  const bound = new Set(fixedDepartureOrder ? problem.trips : []);
  const boundAtNode = groupBy(bound, ({ from }) => from);
  const hasItsTurn = ({ trips: [next] }: Queue): boolean =>
    next !== undefined && (!bound.has(next) || boundAtNode.get(next.from)![0] === next);

  const openSeconds = new Map<string, number>();
  const startSeconds = ({ trips: [next], freeSeconds }: Queue): number =>
    Math.max(freeSeconds, next.earliestStartSeconds, openSeconds.get(next.from) ?? 0);

  const queues = [...groupBy(trips, ({ vehicle }) => vehicle).values()].map((own) => ({
    trips: own,
    freeSeconds: 0,
    workSeconds: own.slice(0, -1).reduce((sum, trip) => sum + cycleSeconds(trip), 0),
  }));
  return trips.map(() => {
    const queue = queues
      .filter(hasItsTurn)
      .reduce((first, other) =>
        (startSeconds(other) - startSeconds(first) || first.workSeconds - other.workSeconds) < 0
          ? other
          : first,
      );
    const atSeconds = startSeconds(queue);
    const trip = queue.trips.shift()!;
    if (bound.has(trip)) boundAtNode.get(trip.from)!.shift();
    openSeconds.set(trip.from, atSeconds + (gaps.leastSeconds + gaps.mostSeconds) / 2);
    queue.freeSeconds = atSeconds + cycleSeconds(trip);
    queue.workSeconds -= cycleSeconds(trip);
    return trip;
  });
}
