// The least total trip time comes from the quickest vehicles for each demand, and from trips that wait in the
// yard until their way is clear.
import type { Demand } from '../../../model/scenario';
import { meetsDemand } from '../../../model/trips';
import { strideSeconds } from './editor';
import { loadOf } from './haulage';
import { leastSeconds, type Job } from './jobs';
import type { Moves } from './moves';
import type { PlannedTrip } from './planned-trip';
import { byUrgency } from './priorities';
import { LAST_RESORT, styleWith } from './style';
import type { Pausing } from './timed-build';

/** How many trips by other than the most efficient vehicles are tried, to finish off a demand. */
const MOST_ODD_TRIPS = 3;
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

/** Trips that meet a demand in little time altogether. Vehicles that are alike take turns. */
export function quickestCover(demand: Demand, carriers: Job[]): Job[] {
  const areAlike = (a: Job, b: Job): boolean =>
    loadOf(a) === loadOf(b) && leastSeconds(a) === leastSeconds(b);
  const kinds = carriers
    .filter((job, at) => carriers.findIndex((other) => areAlike(job, other)) === at)
    .sort((a, b) => leastSeconds(a) / loadOf(a) - leastSeconds(b) / loadOf(b));
  if (kinds.length === 0) return [];
  const [efficient, ...others] = kinds;

  let best = { seconds: Infinity, odd: [] as Job[], efficientCount: 0 };
  const tryWith = (odd: Job[], firstKind: number): void => {
    const carried = odd.reduce((sum, job) => sum + loadOf(job), 0);
    let efficientCount = Math.max(0, Math.floor((demand.quantity - carried) / loadOf(efficient)));
    if (!meetsDemand(demand, carried + efficientCount * loadOf(efficient))) efficientCount++;
    const seconds = odd.reduce(
      (sum, job) => sum + leastSeconds(job),
      efficientCount * leastSeconds(efficient),
    );
    if (seconds < best.seconds) best = { seconds, odd, efficientCount };
    if (efficientCount === 0 || odd.length === MOST_ODD_TRIPS) return;
    for (let kind = firstKind; kind < others.length; kind++) tryWith([...odd, others[kind]], kind);
  };
  tryWith([], 0);

  return [...new Array<Job>(best.efficientCount).fill(efficient), ...best.odd].map((kind, turn) => {
    const alike = carriers.filter((job) => areAlike(job, kind));
    return alike[turn % alike.length];
  });
}
