// A solution apart from its graph: what is kept as the best so far, and what schedules are read into.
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
  const { graph, trips, activities } = solution;
  const { size } = graph.orders;
  const events = trips.map((trip, at) => {
    if (routes[at].length === 0) return [trip.opening.event];
    const last = stopsShort(trip) ? graph.addEvent(trip.index, trip.job.vehicle) : trip.end;
    return [...solution.layRoute(trip, routes[at], last), last];
  });
  const uses = routes.flatMap((route, trip) =>
    route.map(({ rank, way, slot, gate }, at) => ({
      rank,
      event: events[trip][at],
      resources: [way.track, slot, gate],
    })),
  );
  activities.forEach((activity, at) => {
    const rank = activityRanks[at];
    if (rank === undefined) return;
    activity.isIn = true;
    for (const event of activity.claims) uses.push({ rank, event, resources: [graph.slot[event]] });
  });
  for (const { event, resources } of uses.sort((a, b) => a.rank - b.rank))
    for (const resource of resources)
      if (resource !== NO_RESOURCE) graph.join(resource, size[resource], event);
  return events;
}
