// Which trips a build or a large move puts in, and in what order.
import { leastSeconds } from './jobs';
import { NEVER } from './way-graph';
import type { PlannedTrip } from './planned-trip';
import type { Solution } from './solution';

const MOST_DEFERRED_TRIPS = 4;

/** Those that start after a share of the shift, by their middles: about the order in which they are at their sites. */
export function tripsAfter(solution: Solution, share: number): PlannedTrip[] {
  const { earliest } = solution.graph;
  const trips = solution.movableTrips();
  const firstSeconds = trips.reduce((first, { opening }) => Math.min(first, earliest[opening.event]), NEVER);
  const fromSeconds = firstSeconds + share * (solution.makespanSeconds() - firstSeconds);
  const middleOf = ({ opening, end }: PlannedTrip): number => earliest[opening.event] + earliest[end];
  return trips
    .filter(({ opening }) => earliest[opening.event] >= fromSeconds)
    .sort((a, b) => middleOf(a) - middleOf(b));
}

/** As they become ready, but by `urgency` later for a vehicle with time to spare. */
export function* byUrgency(solution: Solution, trips: PlannedTrip[], urgency: number): Iterable<PlannedTrip> {
  const { graph } = solution;
  const waiting = new Set(trips);
  const queues = solution.chains.map((chain) => chain.filter((trip) => waiting.has(trip)).reverse());
  while (waiting.size > 0) {
    const makespanSeconds = solution.makespanSeconds();
    let first = queues[0];
    let firstKey = Infinity;
    for (const queue of queues) {
      if (queue.length === 0) continue;
      const trip = queue[queue.length - 1];
      const slackSeconds = makespanSeconds - solution.finishSeconds(trip.job.vehicle);
      // Without the cap, trips would go in far back in a long shift, and all after them be timed again.
      const deferredSeconds = Math.min(urgency * slackSeconds, MOST_DEFERRED_TRIPS * leastSeconds(trip.job));
      const key = graph.earliest[trip.opening.event] + deferredSeconds;
      if (key >= firstKey || waiting.has(trip.leader!)) continue;
      first = queue;
      firstKey = key;
    }
    const trip = first.pop()!;
    waiting.delete(trip);
    yield trip;
  }
}
