// What no order can say: that a vehicle is off a road before it closes, or back before its break. Where times break such
// a rule, the vehicle is held until the closure or the break is over. A hold makes no cycle, so it is always possible.
import { overlaps } from '../../../model/problem/calendar';
import { leastSeconds } from './jobs';
import { stopEventsOf, type PlannedTrip } from './planned-trip';
import type { Solution } from './solution';
import { leadSeconds } from './timeframe';
import { FOREVER, isStay, slotsOf, type Way } from './way-graph';

/** Holds an event back, or gives false to refuse. */
export type Hold = (event: number, untilSeconds: number) => boolean | void;

/** Brings the times up to date, with all the holds that they need. False for a cycle in the orders, or a refusal. */
export function settle(
  solution: Solution,
  hold: Hold = (event, seconds) => solution.graph.setNotBefore(event, seconds),
): boolean {
  const { graph, timing, ways, chains, agenda } = solution;
  for (;;) {
    if (!timing.retime()) return false;
    if (!agenda.isTimed) return true;
    const holds: [number, number][] = [];
    for (const way of ways.closing) {
      forEachOpenUse(solution, way, (use) => {
        const closure = way.closures.find((span) =>
          overlaps(span, graph.earliest[use], graph.earliest[graph.release[use]]),
        );
        if (closure) holds.push([use, closure.untilSeconds]);
      });
    }
    for (const chain of chains) {
      for (const trip of chain[0]?.job.breaks.length > 0 ? chain : []) {
        const untilSeconds = endOfBreakIn(solution, trip);
        if (untilSeconds > 0) holds.push([trip.start, untilSeconds]);
      }
    }
    if (holds.length === 0) return true;
    for (const [event, seconds] of holds)
      if (hold(event, Math.max(seconds, graph.notBefore[event])) === false) return false;
  }
}

/** Those that are not fixed. */
export function forEachOpenUse({ graph }: Solution, way: Way, visit: (use: number) => void): void {
  const { orders } = graph;
  for (const resource of isStay(way) ? slotsOf(way) : [way.track]) {
    for (let place = orders.fixedCount[resource]; place < orders.size[resource]; place++) {
      const use = orders.at(resource, place);
      if (graph.way[use] === way.index) visit(use);
    }
  }
}

/** For a trip that is in and has yet to start: the end of the break that it runs into, or else 0. */
export function endOfBreakIn(solution: Solution, trip: PlannedTrip): number {
  const { earliest } = solution.graph;
  if (trip.opening.event !== trip.start || solution.isOut(trip)) return 0;
  return (
    trip.job.breaks.find((span) => overlaps(span, earliest[trip.start], earliest[trip.end]))?.untilSeconds ??
    0
  );
}

/** A departure that should be later, so that a trip waits before it and not after it. */
export interface Postponement {
  leg: number;
  seconds: number;
}

/** The first wait that the rule on holding forbids. Under `none`, only a later start can take it away. */
export function forbiddenWaitIn(
  { graph, ways, agenda }: Solution,
  trip: PlannedTrip,
): Postponement | undefined {
  const { earliest, next } = graph;
  const mayStand = agenda.source.holding === 'bays';
  for (let event = trip.start; event !== trip.end && graph.way[event] >= 0; event = next[event]) {
    const waitSeconds = earliest[next[event]] - earliest[event] - graph.stageSeconds(event);
    if (waitSeconds === 0 || (mayStand && isStay(ways.all[graph.way[event]]))) continue;
    const leg = mayStand ? graph.leg[event] : 0;
    return { leg, seconds: earliest[stopEventsOf(graph, trip).departures[leg]] + waitSeconds };
  }
  return undefined;
}

/** Legs from `first` up to, but not including, `end` carry one load. */
export function loadsOf({ job }: PlannedTrip): { first: number; end: number }[] {
  const { legs, trip } = job.task;
  if (trip.maxLoadedSeconds === undefined) return [];
  return legs.flatMap(({ loaded }, first) => {
    if (!loaded || legs[first - 1]?.loaded) return [];
    const end = legs.findIndex((leg, at) => at > first && !leg.loaded);
    return { first, end: end < 0 ? legs.length : end };
  });
}

/** The first load that gets too old by waiting, and would not if it were taken later. */
export function staleLoadIn({ graph, ways }: Solution, trip: PlannedTrip): Postponement | undefined {
  const { job, opening, start } = trip;
  for (const { first, end } of loadsOf(trip)) {
    if (first <= opening.leg && opening.event !== start) continue;
    const { departures } = stopEventsOf(graph, trip);
    const emptiedSeconds = graph.earliest[departures[end] ?? trip.end];
    const leastAge = leastSeconds(job, first) - (end < job.legs.length ? leastSeconds(job, end) : 0);
    const mostAge = Math.max(leastAge, job.task.trip.maxLoadedSeconds!);
    if (emptiedSeconds - graph.earliest[departures[first]] <= mostAge) continue;
    return { leg: first, seconds: ways.onStep(emptiedSeconds - (leastAge + mostAge) / 2) };
  }
  return undefined;
}

/** Lets trips that were held for the work before them set out sooner, where that work has moved. No time gets later. */
export function easeHolds(solution: Solution): void {
  const { graph, agenda } = solution;
  if (agenda.awaited.size === 0 || agenda.source.holding !== 'anywhere') return;
  for (const { job, start, opening } of solution.chains.flat()) {
    const heldSeconds = graph.notBefore[start];
    const hasOtherCause =
      job.hasDeadline || job.breaks.some(({ untilSeconds }) => untilSeconds === heldSeconds);
    if (job.after.length === 0 || opening.event !== start || hasOtherCause || heldSeconds >= FOREVER)
      continue;
    const { opensAtSeconds, closures } = solution.ways.all[graph.way[start]];
    const seconds = Math.max(opening.notBeforeSeconds, opensAtSeconds, leadSeconds(solution, job));
    if (seconds < heldSeconds && closures.length === 0) graph.setNotBefore(start, seconds);
  }
}
