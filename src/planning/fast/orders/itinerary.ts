// A solution apart from its graph: what is kept as the best so far, and what schedules are read into.
import { NO_WAY } from './event-graph';
import type { Job } from './jobs';
import type { PlannedTrip, Stage } from './planned-trip';
import type { Solution } from './solution';
import { NO_RESOURCE } from './way-graph';

export interface RankedStage extends Stage {
  /** Of two stages that use one resource, the lower rank goes first. */
  rank: number;
}

export interface Itinerary {
  job: Job;
  stages: RankedStage[];
}

export interface KeptSolution {
  /** Vehicle by vehicle, in driving order. */
  itineraries: Itinerary[];
  /** By activity: the rank that all its claims have. Nothing for one that is out. */
  activityRanks: (number | undefined)[];
}

/** The solution has to be timed. Trips that are out are left out. */
export function keep(solution: Solution): KeptSolution {
  const { graph, ways, chains, activities } = solution;
  const { position, notBefore, next } = graph;
  const trips = chains.flat().filter((trip) => !solution.isOut(trip));
  const itineraries = trips.map(({ job, start, end }) => {
    const stages: RankedStage[] = [];
    for (let event = start; event !== end && graph.way[event] >= 0; event = next[event]) {
      stages.push({
        way: ways.all[graph.way[event]],
        leg: graph.leg[event],
        slot: graph.slot[event],
        gate: graph.gate[event],
        rank: position[event],
        heldUntilSeconds: notBefore[event],
      });
    }
    return { job, stages };
  });
  return {
    itineraries,
    activityRanks: activities.map(({ isIn, start }) => (isIn ? position[start] : undefined)),
  };
}

/**
 * Lays the routes of trips that are out, and queues their stages and the activities by rank behind all that are in. A
 * route that `stopsShort` gets an event of its own to end at. Gives each route's events, with the one that ends it.
 */
export function appendRoutes(
  solution: Solution,
  routes: RankedStage[][],
  activityRanks: KeptSolution['activityRanks'],
  stopsShort: (trip: PlannedTrip) => boolean = () => false,
): number[][] {
  const { graph, ways, trips, activities } = solution;
  const { size } = graph.orders;
  const events = trips.map((trip, at) => {
    if (routes[at].length === 0) return [trip.opening.event];
    const last = stopsShort(trip) ? graph.addEvent(trip.index, trip.job.vehicle) : trip.end;
    return [...solution.layRoute(trip, routes[at], last), last];
  });
  const uses: number[] = [];
  const ranks = new Float64Array(graph.eventLimit);
  const add = (event: number, rank: number): void => {
    ranks[event] = rank;
    uses.push(event);
  };
  routes.forEach((route, trip) => route.forEach(({ rank }, at) => add(events[trip][at], rank)));
  activities.forEach((activity, at) => {
    const rank = activityRanks[at];
    if (rank === undefined) return;
    activity.isIn = true;
    for (const claim of activity.claims) add(claim, rank);
  });
  for (const event of uses.sort((a, b) => ranks[a] - ranks[b])) {
    const track = graph.way[event] === NO_WAY ? NO_RESOURCE : ways.all[graph.way[event]].track;
    for (const resource of [track, graph.slot[event], graph.gate[event]])
      if (resource !== NO_RESOURCE) graph.join(resource, size[resource], event);
  }
  return events;
}
