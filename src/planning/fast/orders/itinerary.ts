// A solution apart from its graph: what is kept as the best so far, and what schedules are read into and written from.

import type { Job } from './jobs';
import { NO_RESOURCE } from './way-graph';
import type { PlannedTrip, Solution, Stage } from './solution';

export interface RankedStage extends Stage {
  /** Of two stages that use one resource, the lower rank goes first. */
  rank: number;
}

export interface KeptStage extends RankedStage {
  notBeforeSeconds: number;
  leastSeconds: number;
}

export interface Itinerary {
  job: Job;
  stages: KeptStage[];
  end: Pick<KeptStage, 'rank' | 'notBeforeSeconds'>;
}

/** Vehicle by vehicle, in driving order. All trips have to be in, and timed. */
export function itinerariesOf({ graph, ways, chains }: Solution): Itinerary[] {
  const { position, notBefore, next } = graph;
  return chains.flat().map(({ job, start, end }) => {
    const stages: KeptStage[] = [];
    for (let event = start; event !== end; event = next[event]) {
      stages.push({
        way: ways.all[graph.way[event]],
        leg: graph.leg[event],
        slot: graph.slot[event],
        gate: graph.gate[event],
        rank: position[event],
        notBeforeSeconds: notBefore[event],
        leastSeconds: graph.stageSeconds(event),
      });
    }
    return { job, stages, end: { rank: position[end], notBeforeSeconds: notBefore[end] } };
  });
}

/** Puts a solution back as it was. Each vehicle's chain has to be as it was then. */
export function restoreItineraries(solution: Solution, itineraries: Itinerary[]): void {
  const stepsOf = new Map(itineraries.map(({ job, stages }) => [job, stages]));
  const trips = solution.movableTrips();
  const routes = trips.map((trip) => {
    let fixedCount = 0;
    for (let event = trip.start; event !== trip.opening.event; event = solution.graph.next[event])
      fixedCount++;
    return stepsOf.get(trip.job)!.slice(fixedCount);
  });
  for (const trip of trips) solution.takeOut(trip);
  appendRoutes(solution, trips, routes);
  solution.timing.retime();
  solution.timing.sortByTime();
}

/**
 * Lays the routes of trips that are out, and queues their stages by rank behind all that are in. A route that
 * `stopsShort` gets an event of its own to end at. Gives each route's events, with the one that ends it.
 */
export function appendRoutes(
  solution: Solution,
  trips: PlannedTrip[],
  routes: RankedStage[][],
  stopsShort: (trip: PlannedTrip) => boolean = () => false,
): number[][] {
  const { graph } = solution;
  const { size } = graph.orders;
  const events = trips.map((trip, at) => {
    if (routes[at].length === 0) return [trip.opening.event];
    const last = stopsShort(trip) ? graph.addEvent(trip.index, trip.job.vehicle) : trip.end;
    return [...solution.layRoute(trip, routes[at], last), last];
  });
  const uses = routes.flatMap((route, trip) =>
    route.map((stage, at) => ({ stage, event: events[trip][at] })),
  );
  for (const { stage, event } of uses.sort((a, b) => a.stage.rank - b.stage.rank)) {
    const { way, slot, gate } = stage;
    if (way.track !== NO_RESOURCE) graph.joinTrack(way.track, size[way.track], event);
    if (slot !== NO_RESOURCE) graph.joinQueue(slot, size[slot], event);
    if (gate !== NO_RESOURCE) graph.joinQueue(gate, size[gate], event);
  }
  return events;
}
