// A trip in a solution, and the parts that its route is made of.
import { NO_EVENT, NO_WAY, type EventGraph } from './event-graph';
import type { Job } from './jobs';
import { isStay, type Vertex, type Way } from './way-graph';

/** A drive or a stay, and the resources that it takes besides its way's track. */
export interface Stage {
  way: Way;
  /** The leg that the vehicle is on after it. The stay at a stop counts to the leg that leaves the stop. */
  leg: number;
  slot: number;
  gate: number;
  /** A time that it is held back until, beyond what the orders ask; else 0. */
  heldUntilSeconds: number;
}

/** A stage with its place in each order. */
export interface PlacedStage extends Stage {
  trackPlace: number;
  slotPlace: number;
  gatePlace: number;
}

/** Where the part of a trip that may be planned begins: at its start, unless it is under way. */
export interface Opening {
  event: number;
  vertex: Vertex;
  leg: number;
  /** The stage that led there. */
  after: Way | undefined;
  /** Vertices of this leg that it may not come back to. */
  passed: readonly number[];
  notBeforeSeconds: number;
}

/** A trip that is taken out keeps its opening, its end and its being over, their least times apart. */
export interface PlannedTrip {
  readonly index: number;
  job: Job;
  start: number;
  end: number;
  /** What the work that is after it waits for. NO_EVENT in a problem where nothing waits. */
  over: number;
  opening: Opening;
  /** The trip that a fixed order of departures puts before it. */
  leader: PlannedTrip | undefined;
}

export function isMovable({ opening, end }: PlannedTrip): boolean {
  return opening.event !== end;
}

/** For a trip that is in: the opening that keeps all stages which end before a time. */
export function openingAt(graph: EventGraph, { opening, end }: PlannedTrip, seconds: number): Opening {
  const { earliest, next, ways } = graph;
  let { event, leg, after } = opening;
  let passed = [...opening.passed];
  for (; next[event] !== end && earliest[next[event]] < seconds; event = next[event]) {
    if (graph.leg[event] !== leg) [leg, passed] = [graph.leg[event], []];
    after = ways.all[graph.way[event]];
    if (!isStay(after)) passed.push(after.from);
  }
  if (!after || event === opening.event) return opening;
  return { event, vertex: ways.vertices[after.to], leg, after, passed, notBeforeSeconds: 0 };
}

export function stageSeconds(job: Job, { way, leg }: Pick<Stage, 'way' | 'leg'>): number {
  const { driveSeconds, from, dwellSeconds } = job.legs[leg];
  if (!isStay(way)) return driveSeconds[way.index];
  return way === from.stay ? dwellSeconds : 0;
}

export interface StopEvents {
  /** By stop. NO_EVENT for one that is past, or on the part of the route that is out. */
  arrivals: number[];
  /** By leg: the event that begins it, likewise. */
  departures: number[];
}

export function stopEventsOf(graph: EventGraph, { job, start }: PlannedTrip): StopEvents {
  const arrivals = job.task.stops.map(() => NO_EVENT);
  const departures = [job.past.length === 0 ? start : NO_EVENT, ...arrivals];
  let leg = Math.max(0, job.past.length - 1);
  for (let event = start; leg < arrivals.length && graph.way[event] !== NO_WAY; event = graph.next[event]) {
    if (graph.leg[event] === leg) continue;
    arrivals[leg++] = event;
    departures[leg] = isStay(graph.ways.all[graph.way[event]]) ? graph.next[event] : event;
  }
  return { arrivals, departures };
}

/** The event at which a trip is over, as `stopEventsOf` finds it. */
export function overEventOf(graph: EventGraph, trip: PlannedTrip): number {
  return trip.job.legs.length > 1 ? stopEventsOf(graph, trip).departures.at(-1)! : trip.end;
}
