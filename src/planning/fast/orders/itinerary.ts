// A solution apart from its graph: what is kept as the best so far, and what schedules are read into and written from.

import type { Job } from './jobs';
import { NO_RESOURCE } from './roads';
import type { PlannedTrip, Solution, Step } from './solution';

export interface RankedStep extends Step {
  /** Of two steps that use one resource, the lower rank goes first. */
  rank: number;
}

export interface KeptStep extends RankedStep {
  notBeforeSeconds: number;
  leastSeconds: number;
}

export interface Itinerary {
  job: Job;
  steps: KeptStep[];
  end: Pick<KeptStep, 'rank' | 'notBeforeSeconds'>;
}

/** Vehicle by vehicle, in driving order. All trips have to be in, and timed. */
export function itinerariesOf({ graph, roads, chains }: Solution): Itinerary[] {
  const { position, notBefore, next } = graph;
  return chains.flat().map(({ job, start, end }) => {
    const steps: KeptStep[] = [];
    for (let event = start; event !== end; event = next[event]) {
      steps.push({
        way: roads.ways[graph.way[event]],
        leg: graph.leg[event],
        slot: graph.slot[event],
        gate: graph.gate[event],
        rank: position[event],
        notBeforeSeconds: notBefore[event],
        leastSeconds: graph.stepSeconds(event),
      });
    }
    return { job, steps, end: { rank: position[end], notBeforeSeconds: notBefore[end] } };
  });
}

/** Puts a solution back as it was. Each vehicle's chain has to be as it was then. */
export function restoreItineraries(solution: Solution, itineraries: Itinerary[]): void {
  const stepsOf = new Map(itineraries.map(({ job, steps }) => [job, steps]));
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
 * Lays the routes of trips that are out, and queues their steps by rank behind all that are in. A route that
 * `stopsShort` gets an event of its own to end at. Gives each route's events, with the one that ends it.
 */
export function appendRoutes(
  solution: Solution,
  trips: PlannedTrip[],
  routes: RankedStep[][],
  stopsShort: (trip: PlannedTrip) => boolean = () => false,
): number[][] {
  const { graph } = solution;
  const { size } = graph.orders;
  const events = trips.map((trip, at) => {
    if (routes[at].length === 0) return [trip.opening.event];
    const last = stopsShort(trip) ? graph.addEvent(trip.index, trip.job.vehicle) : trip.end;
    return [...solution.layRoute(trip, routes[at], last), last];
  });
  const uses = routes.flatMap((route, trip) => route.map((step, at) => ({ step, event: events[trip][at] })));
  for (const { step, event } of uses.sort((a, b) => a.step.rank - b.step.rank)) {
    const { way, slot, gate } = step;
    if (way.lane !== NO_RESOURCE) graph.joinLane(way.lane, size[way.lane], event);
    if (slot !== NO_RESOURCE) graph.joinQueue(slot, size[slot], event);
    if (gate !== NO_RESOURCE) graph.joinQueue(gate, size[gate], event);
  }
  return events;
}
