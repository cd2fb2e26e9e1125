// The least total trip time comes from trips that wait in the yard until their way is clear.
import { leastSeconds } from './jobs';
import { strideSeconds } from './editor';
import type { Moves } from './moves';
import type { PlannedTrip } from './planned-trip';
import type { Pausing } from './timed-build';
import { LAST_RESORT, styleWith } from './style';
import { byUrgency } from './trip-order';

const WITHOUT_PUSHING = styleWith({
  lateLimitSeconds: 0,
  reachSeconds: 0,
  arrivalWeight: 1,
  detourWeight: 0.5,
  bayStayWeight: 0.1,
});

/** Puts in every trip of an empty solution, so that none takes more than `delaySeconds` over its least time. */
export function* buildUnhindered(moves: Moves, delaySeconds: number, urgency: number): Pausing<void> {
  const { solution, editor } = moves;
  const { graph, ways } = solution;
  const placed: PlannedTrip[] = [];
  const dueAsPlaced = (): void => {
    for (const { end } of placed) graph.latest[end] = graph.earliest[end];
  };
  for (const trip of byUrgency(solution, solution.movableTrips(), urgency)) {
    for (let tries = 0; ; tries++) {
      if (!editor.putIn(trip, WITHOUT_PUSHING, dueAsPlaced)) editor.putIn(trip, LAST_RESORT, dueAsPlaced);
      yield;
      const clearStartSeconds = graph.earliest[trip.end] - leastSeconds(trip.job);
      if (clearStartSeconds - graph.earliest[trip.start] <= delaySeconds) break;
      trip.opening.notBeforeSeconds = ways.onStep(clearStartSeconds - delaySeconds + strideSeconds(tries));
      solution.takeOut(trip);
    }
    placed.push(trip);
    solution.timing.tidy();
  }
}
