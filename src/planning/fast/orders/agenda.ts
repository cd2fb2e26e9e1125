// What all solutions of one search have in common: the ways, the work that is not trips, and who may carry what.
import type { Problem } from '../../../model/problem/problem';
import type { Holding } from '../../../model/scenario';
import { tripForDemand } from '../../../model/trips';
import { buildWays, type WayNeeds } from './build-ways';
import { Jobs, leastSeconds, type Haul, type Job } from './jobs';
import { NEVER, type Vertex, type WayGraph } from './way-graph';

/** Where a vehicle is until its first trip, and when it can start. */
export interface Berth {
  node: string;
  readySeconds: number;
}

export interface AgendaSource {
  needs: WayNeeds;
  /** By vehicle; nothing for one that is under way, or nowhere. */
  berths: (Berth | undefined)[];
  hauls: Haul[];
  holding: Holding;
  /** Where a vehicle's trip for a haul starts, after another job or none. By default, at its home. */
  originOf: (vehicle: number, previous: Job | undefined) => string | undefined;
  /** By demand: when a trip that is no longer in the problem last left its site. */
  servedUntil?: Record<string, number>;
}

export class Agenda {
  readonly ways: WayGraph;
  readonly jobs: Jobs;
  /** The ids of the work that other work waits for. */
  readonly awaited: ReadonlySet<string>;
  /** Whether more than traffic decides when trips can go, so that the plain way of building a solution won't do. */
  readonly isTimed: boolean;
  private readonly haulJobs = new Map<Haul, Map<string, Job | undefined>>();

  constructor(
    readonly problem: Problem,
    readonly source: AgendaSource,
  ) {
    const { trips, demands, activities, vehicles } = problem;
    const work = [...trips, ...demands, ...activities];
    const named = new Set(work.flatMap(({ after = [] }) => after));
    this.awaited = new Set(work.map(({ id }) => id).filter((id) => named.has(id)));
    this.ways = buildWays(problem, source.needs);
    this.jobs = new Jobs(this.ways, this.awaited);
    const stopTimes = trips.flatMap(({ stops = [] }) =>
      stops.map((one) => one.dueSeconds ?? one.notBeforeSeconds),
    );
    this.isTimed =
      source.holding !== 'anywhere' ||
      this.awaited.size + activities.length + this.ways.closing.length > 0 ||
      this.ways.vertices.some(({ stand }) => stand) ||
      vehicles.some(({ offDuty }) => offDuty?.length) ||
      [...trips, ...demands].some((one) => (one.dueSeconds ?? one.maxLoadedSeconds) !== undefined) ||
      demands.some((one) => (one.maxGapSeconds ?? one.to) !== undefined) ||
      stopTimes.some((seconds) => seconds !== undefined);
  }

  /** The job of a vehicle that makes a trip for a haul after another job, if it can. */
  jobFor(haul: Haul, vehicle: number, previous?: Job): Job | undefined {
    if (haul.loads[vehicle] === 0) return undefined;
    const from = this.source.originOf(vehicle, previous);
    const known = this.haulJobs.get(haul) ?? new Map<string, Job | undefined>();
    this.haulJobs.set(haul, known);
    const key = from === undefined ? `${vehicle}` : `${vehicle} ${from}`;
    if (!known.has(key)) {
      const { demand } = haul;
      const trip = tripForDemand(this.problem, demand, this.problem.vehicles[vehicle], demand.id, from);
      const job = trip && this.jobs.of(trip, { demand, haul });
      known.set(key, job && leastSeconds(job) < NEVER ? job : undefined);
    }
    return known.get(key);
  }

  berthOf(vehicle: number): Vertex | undefined {
    const berth = this.source.berths[vehicle];
    return berth && this.ways.vertexAt.get(berth.node);
  }
}
