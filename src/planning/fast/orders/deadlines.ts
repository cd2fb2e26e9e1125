// A solution's times as the model's cost reads them, and the latest times that deadlines, breaks and closures set.
import { append } from '../../../model/collections';
import { overrunsOf, type Overrun } from '../../../model/lateness';
import type { TimedActivity } from '../../../model/order-of-work';
import { costOf, type Cost } from '../../../model/problem/cost';
import { totalTripSeconds, type Visit } from '../../../model/schedule';
import type { TimedTask } from '../../../model/timed-tasks';
import { NO_EVENT } from './event-graph';
import { forEachOpenUse, loadsOf } from './holds';
import { overEventOf, stopEventsOf, type PlannedTrip } from './planned-trip';
import type { Solution } from './solution';

export interface SolutionCost extends Cost {
  /** By how much fixed starts are missed, and trips under way run into breaks: the hard rules that no hold can keep. */
  breachSeconds: number;
  /** With no weights, for where it is the objective. */
  totalTripSeconds: number;
}

/** A trip that is in, with a visit only for its start, its stops and its end. */
function outlineOf({ graph }: Solution, trip: PlannedTrip, startSeconds: number): TimedTask {
  const { earliest } = graph;
  const { task, past, demand } = trip.job;
  const { arrivals, departures } = stopEventsOf(graph, trip);
  const visit = (node: string, arrive: number, depart = arrive): Visit => ({ node, arrive, depart });
  const visits = [
    past[0] ?? visit(task.trip.from, startSeconds),
    ...task.stops.map(
      ({ node }, at) => past[at + 1] ?? visit(node, earliest[arrivals[at]], earliest[departures[at + 1]]),
    ),
    visit(task.trip.to, earliest[trip.end]),
  ];
  // Trips for one demand have no ids of their own yet, so the index stands in.
  return {
    task,
    entry: { id: `${trip.index}`, visits },
    stopAt: arrivals.map((_, at) => at + 1),
    demand: demand?.id,
  };
}

/** With a stand-in for the last trip of each demand that was at its site before the problem begins. */
function withServed({ agenda }: Solution, timed: TimedTask[]): TimedTask[] {
  const served = Object.entries(agenda.source.servedUntil ?? {}).flatMap(([demand, seconds]) => {
    const like = timed.find((one) => one.demand === demand && one.stopAt.length > 0);
    const visits = like?.entry.visits.map(({ node }) => ({ node, arrive: seconds, depart: seconds }));
    return like && visits ? { ...like, entry: { id: '', visits } } : [];
  });
  return [...timed, ...served];
}

/** Of the trips that are in. A demand counts only if all its trips are, and none is still to be made. */
export function overrunsIn(solution: Solution, isComplete = true): { overrun: Overrun; trip: PlannedTrip }[] {
  const trips: PlannedTrip[] = [];
  const unfinished = new Set<string>();
  for (const chain of solution.chains) {
    for (const trip of chain) {
      if (!trip.job.hasDeadline) continue;
      if (solution.isOut(trip)) unfinished.add(trip.job.name);
      else trips.push(trip);
    }
  }
  if (trips.length === 0) return [];
  const timed = trips.map((trip) => outlineOf(solution, trip, solution.graph.earliest[trip.start]));
  const demands = solution.agenda.problem.demands.filter(({ id }) => isComplete && !unfinished.has(id));
  return overrunsOf(withServed(solution, timed), demands).map((overrun) => {
    const isAtFault = ({ task, entry }: TimedTask): boolean =>
      task.trip.id === overrun.trip &&
      entry.visits.some(({ arrive, depart }) => arrive === overrun.atSeconds || depart === overrun.atSeconds);
    return { overrun, trip: trips[Math.max(0, timed.findIndex(isAtFault))] };
  });
}

/** The event that is late. */
export function lateEventOf({ graph }: Solution, overrun: Overrun, trip: PlannedTrip): number {
  const { arrivals, departures } = stopEventsOf(graph, trip);
  const events = [...arrivals, ...departures];
  return (
    events.find((event) => event !== NO_EVENT && graph.earliest[event] === overrun.atSeconds) ?? trip.end
  );
}

export function breachSecondsOf({ activities, chains, graph, agenda }: Solution): number {
  let seconds = activities.reduce((sum, activity) => sum + activity.breachSeconds(), 0);
  for (const [first] of chains) {
    if (!first || first.opening.event === first.start) continue;
    const next = first.job.breaks.find(({ sinceSeconds }) => sinceSeconds >= agenda.source.needs.nowSeconds);
    if (next) seconds += Math.max(0, graph.earliest[first.end] - next.sinceSeconds);
  }
  return seconds;
}

export function timedActivitiesIn({ activities }: Solution, times: Int32Array): TimedActivity[] {
  return activities.map(({ activity, start }) => {
    const sinceSeconds = activity.startSeconds ?? times[start];
    return { activity, sinceSeconds, untilSeconds: sinceSeconds + activity.durationSeconds };
  });
}

/** With all trips in. Judged as the schedule will be written: each trip starts as late as it can at no other cost. */
export function costOfSolution(solution: Solution): SolutionCost {
  const { graph, timing, agenda } = solution;
  timing.clearLatest(0);
  pinResults(solution);
  timing.spreadLatest();
  const timed = solution.chains
    .flat()
    .map((trip) =>
      outlineOf(solution, trip, (mayStartLater(solution, trip) ? graph.latest : graph.earliest)[trip.start]),
    );
  const cost = costOf(
    withServed(solution, timed),
    agenda.problem.demands,
    timedActivitiesIn(solution, graph.earliest),
  );
  const trips = timed.map(({ entry }) => entry);
  return { ...cost, breachSeconds: breachSecondsOf(solution), totalTripSeconds: totalTripSeconds({ trips }) };
}

/** Whether the trip can take its waits before it starts. */
export function mayStartLater({ agenda }: Solution, { job, opening, start }: PlannedTrip): boolean {
  return (
    opening.event === start && agenda.source.holding === 'anywhere' && job.from.stay.closures.length === 0
  );
}

/** Sets `latest` so that nothing that counts in the cost gets later, and no rule is broken. */
export function pinResults(solution: Solution): void {
  const { graph } = solution;
  const { earliest, latest } = graph;
  for (const trip of solution.chains.flat()) {
    const { arrivals, departures } = trip.job.hasDeadline
      ? stopEventsOf(graph, trip)
      : { arrivals: [], departures: [] };
    for (const event of [trip.end, overEventOf(graph, trip), ...arrivals, ...departures.slice(1)])
      latest[event] = earliest[event];
  }
  for (const { start } of solution.activities) latest[start] = earliest[start];
  keepClearOfClosures(solution);
}

/** Lowers `latest` to the deadlines and breaks of the trips that are in. One that is missed already may get no worse. */
export function keepDeadlines(solution: Solution): void {
  const { graph, chains, activities } = solution;
  const { earliest } = graph;
  const lastDepartures = new Map<string, number[]>();
  const pours: { name: string; arrival: number; gapSeconds: number }[] = [];
  for (const chain of chains) {
    for (const trip of chain) {
      const { job, start, end } = trip;
      if ((job.breaks.length === 0 && !job.hasDeadline) || solution.isOut(trip)) continue;
      limit(
        solution,
        end,
        job.breaks.find(({ untilSeconds }) => untilSeconds > earliest[start])?.sinceSeconds,
      );
      if (!job.hasDeadline) continue;
      const { task, demand, name } = job;
      const { arrivals, departures } = stopEventsOf(graph, trip);
      arrivals.forEach((arrival, at) => limit(solution, arrival, task.stops[at].dueSeconds));
      limit(
        solution,
        arrivals.length > 0 ? departures.at(-1)! : end,
        demand?.dueSeconds ?? task.trip.dueSeconds,
      );
      for (const load of loadsOf(trip)) {
        const loadedSeconds = job.past[load.first]?.depart ?? earliest[departures[load.first]];
        limit(solution, departures[load.end] ?? end, loadedSeconds + task.trip.maxLoadedSeconds!);
      }
      if (demand?.maxGapSeconds === undefined || !arrivals[0]) continue;
      append(lastDepartures, name, earliest[departures[1]]);
      pours.push({ name, arrival: arrivals[0], gapSeconds: demand.maxGapSeconds });
    }
  }
  for (const { name, arrival, gapSeconds } of pours) {
    const before = lastDepartures.get(name)!.filter((seconds) => seconds <= earliest[arrival]);
    if (before.length > 0) limit(solution, arrival, Math.max(...before) + gapSeconds);
  }
  for (const { activity, start } of activities) limit(solution, start, activity.startSeconds);
  keepClearOfClosures(solution);
}

function keepClearOfClosures(solution: Solution): void {
  const { earliest, release } = solution.graph;
  for (const way of solution.ways.closing) {
    forEachOpenUse(solution, way, (use) =>
      limit(
        solution,
        release[use],
        way.closures.find(({ untilSeconds }) => untilSeconds > earliest[use])?.sinceSeconds,
      ),
    );
  }
}

function limit(
  { graph: { earliest, latest }, agenda }: Solution,
  event: number,
  dueSeconds = Infinity,
): void {
  const { timeStepSeconds } = agenda.problem.rules;
  if (event === NO_EVENT || dueSeconds >= latest[event]) return;
  latest[event] = Math.min(
    latest[event],
    Math.max(earliest[event], dueSeconds - (dueSeconds % timeStepSeconds)),
  );
}
