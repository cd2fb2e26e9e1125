// The times that bind one trip while its route is sought, beside those that other vehicles set.
import { firstFreeSeconds } from '../../../model/problem/calendar';
import type { Random } from '../../../model/random';
import { endsInStand, leastSeconds, secondsAfterBeginning, secondsAfterOver, type Job } from './jobs';
import { stopEventsOf, type PlannedTrip } from './planned-trip';
import type { Solution } from './solution';
import { FOREVER, NEVER, slotsOf } from './way-graph';

/** Each list is by leg. Ends are those of the trip, if nothing held it up from that leg on. */
export interface Timeframe {
  /** The leg begins no sooner. */
  leaves: number[];
  soonestEnds: number[];
  /** The last that meets the deadlines still ahead. */
  dueEnds: number[];
  /** What the arrival at the first stop waits for. */
  clearance: number;
  /** What ends the stand after the trip. */
  nextStart: number;
}

/** A trip that has to wait at its goal sets out this many times its drive ahead, as it may meet traffic. */
const LEAD = 1.4;

/** When a trip should set out, so as not to stand in the way underground while it waits for the work before it. */
export function leadSeconds({ graph, work, ways }: Solution, job: Job): number {
  const driveSeconds = leastSeconds(job) - secondsAfterBeginning(job);
  return ways.onStep(graph.earliest[work.clearanceOf(job.after)] - LEAD * driveSeconds);
}

/** For a trip that is out, and timed: the `leaves` to try first. */
export function firstLeaves(
  solution: Solution,
  trip: PlannedTrip,
  startSeconds: number,
  random: Random,
): number[] {
  const { job, start, opening } = trip;
  const leaves = job.legs.map(({ notBeforeSeconds }) => notBeforeSeconds);
  if (opening.event !== start) return leaves;
  const tripSeconds = leastSeconds(job);
  leaves[0] = Math.max(
    startSeconds,
    leadSeconds(solution, job),
    lastPlaceSeconds(solution, trip) - LEAD * tripSeconds,
  );

  // A gap after it can be closed by its coming later, or by its standing longer.
  const { nextArrival } = neighboursAtSite(solution, trip);
  if (nextArrival < NEVER && random.chance(2 / 3)) {
    const leaveSeconds = nextArrival - job.demand!.maxGapSeconds!;
    if (random.chance(0.5)) leaves[1] = leaveSeconds;
    else leaves[0] = Math.max(leaves[0], leaveSeconds - tripSeconds + secondsAfterOver(job));
  }
  const readySeconds = Math.max(solution.graph.earliest[start], leaves[0]);
  const freeSeconds = firstFreeSeconds(job.breaks, readySeconds, tripSeconds);
  if (freeSeconds > readySeconds) leaves[0] = freeSeconds;
  return leaves.map((seconds) => solution.ways.onStep(seconds));
}

export function timeframeOf(solution: Solution, trip: PlannedTrip, leaves: number[]): Timeframe {
  const { graph, work } = solution;
  const { job } = trip;
  const { legs, task, demand, breaks } = job;
  const clearance = work.clearanceOf(job.after);
  const soonestEnds = legs.map(() => 0);
  const dueEnds = legs.map(() => NEVER);
  const nextBreak = breaks.find(({ untilSeconds }) => untilSeconds > graph.earliest[trip.start]);
  const overDue =
    Math.min(task.trip.dueSeconds ?? NEVER, demand?.dueSeconds ?? NEVER) + secondsAfterOver(job);
  dueEnds[legs.length - 1] = Math.min(nextBreak?.sinceSeconds ?? NEVER, legs.length === 1 ? overDue : NEVER);
  for (let leg = legs.length - 2; leg >= 0; leg--) {
    soonestEnds[leg] = Math.max(soonestEnds[leg + 1], leaves[leg + 1] + leastSeconds(job, leg + 1));
    dueEnds[leg] = Math.min(dueEnds[leg + 1], overDue, task.stops[leg].dueSeconds + legs[leg].afterSeconds);
  }
  soonestEnds[0] = Math.max(soonestEnds[0], graph.earliest[clearance] + secondsAfterBeginning(job));
  const { lastDeparture } = neighboursAtSite(solution, trip);
  if (lastDeparture >= 0)
    dueEnds[0] = Math.min(dueEnds[0], lastDeparture + demand!.maxGapSeconds! + legs[0].afterSeconds);
  return { leaves, soonestEnds, dueEnds, clearance, nextStart: solution.nextStart(trip) };
}

/** For a demand that allows no long gap: its trips just before and after this one's soonest arrival. */
function neighboursAtSite(
  solution: Solution,
  { job, opening, end }: PlannedTrip,
): { lastDeparture: number; nextArrival: number } {
  const found = { lastDeparture: -1, nextArrival: NEVER };
  if (job.demand?.maxGapSeconds === undefined || opening.leg > 0 || job.legs.length === 1) return found;
  const { graph, chains, agenda } = solution;
  const ownArrival = graph.earliest[end] - secondsAfterBeginning(job);
  found.lastDeparture = agenda.source.servedUntil?.[job.name] ?? -1;
  for (const other of chains.flat()) {
    if (other.job.demand?.id !== job.name) continue;
    const { arrivals, departures } = stopEventsOf(graph, other);
    if (!arrivals[0]) continue;
    if (graph.earliest[arrivals[0]] > ownArrival)
      found.nextArrival = Math.min(found.nextArrival, graph.earliest[arrivals[0]]);
    else found.lastDeparture = Math.max(found.lastDeparture, graph.earliest[departures[1]]);
  }
  return found;
}

/** For a trip after which its vehicle stays for good: when a place there has had its last visitor. */
function lastPlaceSeconds(solution: Solution, trip: PlannedTrip): number {
  const { graph, berths } = solution;
  if (!endsInStand(trip.job) || solution.nextStart(trip) !== berths.forever) return 0;
  const stand = trip.job.ending!;
  const freeSeconds = (resource: number): number =>
    graph.earliest[graph.releaseOf(graph.orders.at(resource, graph.orders.size[resource] - 1), resource)];
  const seconds = Math.min(...(stand.slotCount > 0 ? slotsOf(stand) : [stand.track]).map(freeSeconds));
  return seconds < FOREVER ? seconds : 0;
}
