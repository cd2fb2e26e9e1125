// A whole shift as a problem for the search, and the way between its solutions and schedules.
import { groupBy } from '../../../model/collections';
import type { Problem } from '../../../model/problem/problem';
import { startSeconds, type Schedule, type ScheduledTrip } from '../../../model/schedule';
import { timedTasksOf } from '../../../model/timed-tasks';
import { homeOf, mayServe } from '../../../model/trips';
import { assignDemands, nameDemandTrips } from '../../demands';
import { Agenda } from './agenda';
import { settle } from './holds';
import { appendRoutes, type KeptSolution } from './itinerary';
import type { Haul, Job } from './jobs';
import { quickestCover } from './least-trip-time';
import { keepDepartures, rankStages, readVisits, type ReadStage } from './read-visits';
import { Solution } from './solution';
import { FOREVER } from './way-graph';
import { writeSolution } from './write-visits';

export interface ReadShift {
  solution: Solution;
  /** By the index of a trip in the solution. */
  entries: ScheduledTrip[];
  /** By the event that begins it. */
  stageAt: Map<number, ReadStage>;
}

export class ShiftProblem {
  readonly agenda: Agenda;
  /** The nodes where vehicles stand between trips, and are planned around. */
  readonly stands: ReadonlySet<string>;
  private readonly listRanks: Map<string, number>;
  private readonly hauls: Map<string, Haul>;

  /** A vehicle that stands at one of the `overlooked` nodes is taken to be in nobody's way. */
  constructor(
    readonly problem: Problem,
    readonly overlooked: ReadonlySet<string> = new Set(),
  ) {
    const { trips, demands, vehicles, rules } = problem;
    const tips = demands.flatMap(({ to }) => to ?? []);
    const homes = demands.length > 0 ? vehicles.flatMap((vehicle) => homeOf(problem, vehicle) ?? []) : [];
    const origins = new Set([...trips.map(({ from }) => from), ...homes, ...tips]);
    const firstTrips = groupBy(trips, ({ vehicle }) => vehicle);
    const berths = vehicles.map(({ id, home }) => {
      const node = firstTrips.get(id)?.[0].from ?? home;
      return node === undefined ? undefined : { node, readySeconds: 0 };
    });
    const ends = [
      ...trips.map(({ to }) => to),
      ...homes,
      ...tips,
      ...berths.flatMap((berth) => berth?.node ?? []),
    ];
    const stops = [
      ...trips.flatMap((trip) => problem.taskOf(trip).stops.map(({ node }) => node)),
      ...demands.map(({ site }) => site),
    ];
    this.stands = new Set(ends.filter((node) => !overlooked.has(node)));
    this.listRanks = new Map(trips.map(({ id }, rank) => [id, rank]));
    this.hauls = new Map(
      demands.map((demand) => [
        demand.id,
        { demand, loads: vehicles.map((one) => (mayServe(demand, one) ? one.capacity! : 0)) },
      ]),
    );
    this.agenda = new Agenda(problem, {
      needs: {
        nowSeconds: 0,
        origins,
        terminals: new Set([...origins, ...stops, ...ends]),
        stands: this.stands,
      },
      berths,
      hauls: [...this.hauls.values()],
      holding: rules.holding,
      originOf: (_, previous) => (previous?.haul ? previous.to.node : undefined),
    });
  }

  /** The listed trips, and the first choice of trips for demands unless the build makes it. */
  firstJobs(): Job[] {
    const made = this.agenda.isTimed ? [] : assignDemands(this.problem);
    return [...this.listedJobs(), ...made.map((trip) => this.agenda.jobs.of(trip, this.haulOf(trip.demand)))];
  }

  /** The listed trips, and for each demand the trips that take the least time in all. */
  quickestJobs(): Job[] {
    const made = [...this.hauls.values()].flatMap((haul) =>
      quickestCover(
        haul.demand,
        haul.loads.flatMap((_, vehicle) => this.agenda.jobFor(haul, vehicle) ?? []),
      ),
    );
    return [...this.listedJobs(), ...made.sort((a, b) => a.earliestStartSeconds - b.earliestStartSeconds)];
  }

  /** With every trip out. */
  emptySolution(jobs = this.firstJobs()): Solution {
    return timed(this.solutionWith(jobs))!;
  }

  /** Nothing where the orders have a cycle. With `keepsStarts`, a trip that is planned again starts no sooner than now. */
  solutionOf({ itineraries, activityRanks }: KeptSolution, keepsStarts = false): Solution | undefined {
    const solution = this.solutionWith(itineraries.map(({ job }) => job));
    solution.trips.forEach(({ opening }, at) => {
      if (keepsStarts)
        opening.notBeforeSeconds = Math.max(
          opening.notBeforeSeconds,
          itineraries[at].stages[0].heldUntilSeconds,
        );
    });
    appendRoutes(
      solution,
      itineraries.map(({ stages }) => stages),
      activityRanks,
    );
    return timed(solution);
  }

  /**
   * The routes and orders of a valid schedule. A trip that `keepsTimes` leaves its start and its stops no sooner than it
   * does there. Nothing where the orders have a cycle, as where vehicles meet, or swap places in one instant.
   */
  read(schedule: Schedule, keepsTimes: (job: Job) => boolean): ReadShift | undefined {
    const read = this.readJobs(schedule);
    const solution = this.solutionWith(read.map(({ job }) => job));
    const routes: ReadStage[][] = [];
    for (const { job, entry, stopAt } of read) {
      const stages =
        stopAt.length === job.task.stops.length && readVisits(this.agenda.ways, job, entry.visits, stopAt);
      if (!stages) return undefined;
      if (keepsTimes(job)) keepDepartures(stages);
      routes.push(stages);
    }
    const starts = new Map(schedule.activities?.map(({ id, startSeconds }) => [id, startSeconds]));
    const activityStarts = this.problem.activities.map(({ id }) => starts.get(id) ?? 0);
    const events = appendRoutes(solution, routes, rankStages(solution, routes, activityStarts));
    const stageAt = new Map(
      routes.flatMap((stages, trip) => stages.map((stage, at) => [events[trip][at], stage] as const)),
    );
    return timed(solution) && { solution, entries: read.map(({ entry }) => entry), stageAt };
  }

  /** A schedule's trips on empty roads: only their vehicles and the order of work make them wait. */
  readWithoutTraffic(schedule: Schedule): ReadShift | undefined {
    const read = this.readJobs(schedule);
    const solution = timed(this.solutionWith(read.map(({ job }) => job)));
    return solution && { solution, entries: read.map(({ entry }) => entry), stageAt: new Map() };
  }

  /** It may hold events of the solution back, by the few seconds that the search leaves out. */
  write(solution: Solution): Schedule {
    const { visits: visitsOf, activities } = writeSolution(solution);
    const listed: ScheduledTrip[] = [];
    const made: (ScheduledTrip & { demand: string })[] = [];
    for (const [{ job }, visits] of visitsOf) {
      const { id, vehicle } = job.task.trip;
      if (job.demand) made.push({ id, vehicle, demand: job.demand.id, visits });
      else listed.push({ id, visits });
    }
    listed.sort((a, b) => this.listRanks.get(a.id)! - this.listRanks.get(b.id)!);
    made.sort((a, b) => startSeconds(a) - startSeconds(b));
    return { trips: [...listed, ...nameDemandTrips(this.problem, made)], ...(activities && { activities }) };
  }

  private listedJobs(): Job[] {
    return this.problem.trips.map((trip) => this.agenda.jobs.of(trip));
  }

  private haulOf(demand: string | undefined): Pick<Job, 'demand' | 'haul'> {
    const haul = demand === undefined ? undefined : this.hauls.get(demand);
    return { haul, demand: haul?.demand };
  }

  /** In the order of their starts. */
  private readJobs(schedule: Schedule): { job: Job; entry: ScheduledTrip; stopAt: number[] }[] {
    return timedTasksOf(this.problem, schedule)
      .map(({ task, entry, stopAt, demand }) => ({
        job: this.agenda.jobs.of(task.trip, this.haulOf(demand)),
        entry,
        stopAt,
      }))
      .sort((a, b) => startSeconds(a.entry) - startSeconds(b.entry));
  }

  private solutionWith(jobs: Job[]): Solution {
    const solution = new Solution(this.agenda);
    for (const job of jobs) solution.assign(solution.addTrip(job), job);
    if (!this.problem.rules.fixedDepartureOrder) return solution;
    const rankOf = ({ job }: { job: Job }): number => this.listRanks.get(job.task.trip.id)!;
    const listed = solution.trips.filter(({ job }) => !job.demand).sort((a, b) => rankOf(a) - rankOf(b));
    for (const group of groupBy(listed, ({ job }) => job.from).values())
      group.slice(1).forEach((trip, at) => solution.startInOrder(group[at], trip));
    return solution;
  }
}

function timed(solution: Solution): Solution | undefined {
  // Whoever waits for a vehicle that stays for good has no time either.
  if (!settle(solution) || solution.makespanSeconds() >= FOREVER) return undefined;
  solution.timing.sortByTime();
  return solution;
}
