// A solution apart from its graph: what is kept as the best so far, and what schedules are read into and written from.
import type { Job } from './jobs';
import { NO_RESOURCE } from './roads';
import type { PlannedTrip, Solution, Step } from './solution';

export interface TimedStep extends Step {
  beginSeconds: number;
  /** Of two steps that use one resource, the lower rank goes first. */
  rank: number;
}

export interface Itinerary {
  job: Job;
  steps: TimedStep[];
  endSeconds: number;
  endRank: number;
}

/** Vehicle by vehicle, in driving order. All trips have to be in, and timed. */
export function itinerariesOf({ graph, roads, chains }: Solution): Itinerary[] {
  const { earliest, position } = graph;
  return chains.flat().map(({ job, start, end }) => {
    const steps: TimedStep[] = [];
    for (let event = start; event !== end; event = graph.next[event]) {
      steps.push({
        way: roads.ways[graph.way[event]],
        leg: graph.leg[event],
        slot: graph.slot[event],
        gate: graph.gate[event],
        beginSeconds: earliest[event],
        rank: position[event],
      });
    }
    return { job, steps, endSeconds: earliest[end], endRank: position[end] };
  });
}

/** Lays the routes of trips that are out, and queues their steps by rank behind all that are in. Gives their events. */
export function appendRoutes(solution: Solution, trips: PlannedTrip[], routes: TimedStep[][]): number[][] {
  const { graph } = solution;
  const { size } = graph.orders;
  const events = trips.map((trip, at) => solution.layRoute(trip, routes[at]));
  const uses = routes.flatMap((route, trip) => route.map((step, at) => ({ step, event: events[trip][at] })));
  for (const { step, event } of uses.sort((a, b) => a.step.rank - b.step.rank)) {
    const { way, slot, gate } = step;
    if (way.lane !== NO_RESOURCE) graph.joinLane(way.lane, size[way.lane], event);
    if (slot !== NO_RESOURCE) graph.joinQueue(slot, size[slot], event);
    if (gate !== NO_RESOURCE) graph.joinQueue(gate, size[gate], event);
  }
  return events;
}
