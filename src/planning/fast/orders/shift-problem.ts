// A scenario as a problem for the search, and the way between its solutions and schedules.
import { groupBy } from '../../../model/collections';
import { Network } from '../../../model/network';
import type { Demand, Scenario } from '../../../model/scenario';
import { startSeconds, type Schedule, type ScheduledTrip } from '../../../model/schedule';
import { homeOf, tripForDemand, tripsOf } from '../../../model/trips';
import { assignDemands, nameDemandTrips } from '../../demands';
import { buildWays } from './build-ways';
import { appendRoutes, type Itinerary, type RankedStage } from './itinerary';
import { Jobs, leastSeconds, type Job } from './jobs';
import { quickestCover } from './quickest-cover';
import { rankStages, readVisits, type ReadStage } from './read-visits';
import { NEVER, type WayGraph } from './way-graph';
import { Solution } from './solution';
import { writeVisits } from './write-visits';

/** The first stage may hold the trip in the yard beyond its earliest start. */
type StartedRoute = (RankedStage & { notBeforeSeconds?: number })[];

export class ShiftProblem {
  readonly ways: WayGraph;
  readonly jobs: Jobs;
  private readonly listRanks: Map<string, number>;

  constructor(readonly scenario: Scenario) {
    const { trips, demands, vehicles, rules } = scenario;
    const homes = demands.length > 0 ? vehicles.flatMap((vehicle) => homeOf(scenario, vehicle) ?? []) : [];
    const origins = new Set([...trips.map(({ from }) => from), ...homes]);
    const sites = [...trips, ...demands].map(({ site }) => site);
    const terminals = new Set([...origins, ...sites, ...trips.map(({ to }) => to)]);
    this.ways = buildWays(new Network(scenario), rules, {
      vehicleCount: vehicles.length,
      origins,
      terminals,
    });
    this.jobs = new Jobs(this.ways, vehicles);
    this.listRanks = new Map(trips.map(({ id }, rank) => [id, rank]));
  }

  /** The listed trips, and the first choice of trips for demands. */
  firstJobs(): Job[] {
    const { scenario } = this;
    const listed = scenario.trips.map((trip) => this.jobs.of(trip));
    return [...listed, ...assignDemands(scenario).map((trip) => this.jobs.of(trip, trip.demand))];
  }

  /** The listed trips, and for each demand the trips that take the least time in all. */
  quickestJobs(): Job[] {
    const { scenario } = this;
    const made = scenario.demands.flatMap((demand) =>
      quickestCover(demand, this.carriersOf(demand), scenario.vehicles),
    );
    return [
      ...scenario.trips.map((trip) => this.jobs.of(trip)),
      ...made.sort((a, b) => a.earliestStartSeconds - b.earliestStartSeconds),
    ];
  }

  /** The job of each vehicle that can serve a demand. */
  carriersOf(demand: Demand): Job[] {
    const { scenario } = this;
    const trips = scenario.vehicles.flatMap(
      (vehicle) => tripForDemand(scenario, demand, vehicle, demand.id) ?? [],
    );
    return trips.map((trip) => this.jobs.of(trip, demand.id)).filter((job) => leastSeconds(job) < NEVER);
  }

  /** With every trip out. */
  emptySolution(jobs = this.firstJobs()): Solution {
    const solution = this.solutionWith(jobs);
    solution.timing.retime();
    solution.timing.sortByTime();
    return solution;
  }

  /** Nothing where the orders have a cycle. */
  solutionOf(itineraries: readonly { job: Job; stages: StartedRoute }[]): Solution | undefined {
    const solution = this.solutionWith(itineraries.map(({ job }) => job));
    solution.trips.forEach(({ opening }, at) => {
      opening.notBeforeSeconds = itineraries[at].stages[0].notBeforeSeconds ?? opening.notBeforeSeconds;
    });
    const routes = itineraries.map(({ stages }) => stages);
    appendRoutes(solution, solution.trips, routes);
    if (!solution.timing.retime()) return undefined;
    solution.timing.sortByTime();
    return solution;
  }

  /** The routes and orders of a valid schedule. Nothing where vehicles in it swap places in one instant. */
  read(schedule: Schedule, { keepsStarts }: { keepsStarts: boolean }): Solution | undefined {
    const trips = tripsOf(this.scenario, schedule);
    const read: { job: Job; stages: ReadStage[] }[] = [];
    for (const [at, entry] of schedule.trips.entries()) {
      const job = this.jobs.of(trips[at]!, this.listRanks.has(entry.id) ? undefined : entry.demand);
      const stages = readVisits(this.ways, job, entry.visits);
      if (!stages) return undefined;
      if (keepsStarts) Object.assign(stages[0], { notBeforeSeconds: startSeconds(entry) });
      read.push({ job, stages });
    }
    rankStages(read.map(({ stages }) => stages));
    return this.solutionOf(read.sort((a, b) => a.stages[0].rank - b.stages[0].rank));
  }

  write(itineraries: Itinerary[]): Schedule {
    const visits = writeVisits(this.ways, itineraries, {
      mayStartLater: () => true,
      startOrder: this.startOrder(itineraries),
    });
    const listed: ScheduledTrip[] = [];
    const made: (ScheduledTrip & { demand: string })[] = [];
    itineraries.forEach(({ job: { trip, demand } }, at) => {
      if (demand === undefined) listed[this.listRanks.get(trip.id)!] = { id: trip.id, visits: visits[at] };
      else made.push({ id: trip.id, vehicle: trip.vehicle, demand, visits: visits[at] });
    });
    made.sort((a, b) => startSeconds(a) - startSeconds(b));
    return { trips: [...listed, ...nameDemandTrips(this.scenario, made)] };
  }

  private solutionWith(jobs: Job[]): Solution {
    const solution = new Solution(this.ways, this.scenario.vehicles.length);
    for (const job of jobs) solution.assign(solution.addTrip(job), job);
    for (const [first, second] of this.startOrder(solution.trips)) solution.startInOrder(first, second);
    return solution;
  }

  private startOrder<Item extends { job: Job }>(items: Item[]): [Item, Item][] {
    if (!this.scenario.rules.fixedDepartureOrder) return [];
    const rankOf = ({ job }: Item): number => this.listRanks.get(job.trip.id)!;
    const listed = items.filter(({ job }) => job.demand === undefined).sort((a, b) => rankOf(a) - rankOf(b));
    return [...groupBy(listed, ({ job }) => job.from).values()].flatMap((group) =>
      group.slice(1).map((item, at): [Item, Item] => [group[at], item]),
    );
  }
}
