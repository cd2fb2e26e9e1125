// The rest of a running shift as a problem for the search, and the way back to visits.
import { groupBy } from '../../../model/collections';
import { makespanSeconds, type Schedule, type ScheduledTrip, type Visit } from '../../../model/schedule';
import type { OpenTrip, ReplanRequest } from '../../replan-request';
import type { Agenda } from './agenda';
import { OWN } from './event-graph';
import { settle } from './holds';
import { appendRoutes, type Itinerary, type KeptSolution } from './itinerary';
import type { Job } from './jobs';
import { stageSeconds, type PlannedTrip } from './planned-trip';
import { isTimedWithCare, keepDepartures, rankStages, readVisits, type ReadStage } from './read-visits';
import { repairAgenda } from './repair-agenda';
import { Solution } from './solution';
import type { TripProgress } from './trip-progress';
import { isStay, NEVER, NO_RESOURCE } from './way-graph';
import { writeSolution } from './write-visits';

interface ReadTrip extends TripProgress {
  job: Job;
  /** Its current stages, from the first that still matters. The first `fixedCount` are driven or permitted. */
  stages: ReadStage[];
  fixedCount: number;
}

export class RepairProblem {
  /** When the last trip ends by the request's own times. */
  readonly expectedEndSeconds: number;
  private readonly agenda: Agenda;
  private readonly trips: ReadTrip[];
  private readonly tripOf: Map<Job, ReadTrip>;
  private readonly activityRanks: number[];

  /** Every trip of the request has to be possible. */
  constructor(request: ReplanRequest, heedsStands: boolean) {
    const { agenda, progress, haulOf } = repairAgenda(request, heedsStands);
    this.agenda = agenda;
    this.expectedEndSeconds = makespanSeconds({
      trips: request.trips.map(({ trip, visits }) => ({ id: trip.id, visits })),
    });
    this.trips = progress.map((one) => {
      const { open, past, hasBegun, readySeconds } = one;
      const demand = agenda.problem.demands.find(({ id }) => id === open.demand);
      const trip = { ...open.trip, earliestStartSeconds: past.length === 0 ? readySeconds : 0 };
      const job = agenda.jobs.of(trip, { demand, haul: haulOf.get(open), past, hasBegun });
      const stages = readVisits(agenda.ways, job, open.visits, one.stopAt, one.readFrom) ?? [];
      if (isTimedWithCare(job)) keepDepartures(stages);
      return { ...one, job, stages, fixedCount: stages.filter((stage) => isFixed(open, stage)).length };
    });
    this.tripOf = new Map(this.trips.map((trip) => [trip.job, trip]));
    for (const trip of this.trips) this.guardTurningBack(trip);
    const fixed = new Set(this.trips.flatMap(({ stages, fixedCount }) => stages.slice(0, fixedCount)));
    this.activityRanks = rankStages(
      this.emptySolution(this.trips),
      this.trips.map(({ stages }) => stages),
      (request.activities ?? []).map(({ startSeconds }) => startSeconds),
      (stage) => fixed.has(stage),
    );
  }

  /** The current routes and order. A trip whose route can't be driven is out. Nothing where they have a cycle. */
  currentSolution(): Solution | undefined {
    const canDrive = ({ job, stages, fixedCount, stopAt }: ReadTrip): boolean =>
      stages.length > 0 &&
      stopAt.length === job.task.stops.length &&
      stages
        .slice(fixedCount)
        .every((stage) => stage.way.opensAtSeconds < NEVER && stageSeconds(job, stage) < NEVER);
    return this.solutionWith(this.trips, this.activityRanks, (job) => canDrive(this.tripOf.get(job)!));
  }

  /** Only what is fixed, with every trip and activity out. */
  fixedSolution(): Solution | undefined {
    return this.solutionWith(this.trips, [], () => false);
  }

  solutionOf({ itineraries, activityRanks }: KeptSolution): Solution {
    return this.solutionWith(itineraries, activityRanks, () => true)!;
  }

  write(solution: Solution): Schedule {
    const { visits: visitsOf, activities } = writeSolution(solution);
    const planned = this.matched([...visitsOf.keys()]);
    const trips = this.trips.map((trip): ScheduledTrip => {
      const { open, job } = trip;
      const visits = withFixedPart(trip, visitsOf.get(planned.get(trip)!)!);
      const { vehicle } = planned.get(trip)!.job.task.trip;
      return job.haul
        ? { id: open.trip.id, vehicle, demand: open.demand, visits }
        : { id: open.trip.id, visits };
    });
    return { trips, ...(activities && { activities }) };
  }

  /** The trips of a haul are alike, so each takes the id of one that its vehicle had, as far as there are any. */
  private matched(planned: PlannedTrip[]): Map<ReadTrip, PlannedTrip> {
    const matches = new Map<ReadTrip, PlannedTrip>();
    for (const trip of planned) if (!trip.job.haul) matches.set(this.tripOf.get(trip.job)!, trip);
    const left = groupBy(planned, ({ job }) => job.haul);
    for (const keepsVehicle of [true, false]) {
      for (const trip of this.trips.filter((one) => !matches.has(one))) {
        const alike = left.get(trip.job.haul)!;
        const at = alike.findIndex(({ job }) => !keepsVehicle || job.vehicle === trip.job.vehicle);
        if (at >= 0) matches.set(trip, alike.splice(at, 1)[0]);
      }
    }
    return matches;
  }

  private emptySolution(itineraries: Itinerary[]): Solution {
    const solution = new Solution(this.agenda);
    for (const { job } of itineraries) solution.assign(solution.addTrip(job), job);
    return solution;
  }

  private solutionWith(
    itineraries: Itinerary[],
    activityRanks: KeptSolution['activityRanks'],
    keepsRoute: (job: Job) => boolean,
  ): Solution | undefined {
    const solution = this.emptySolution(itineraries);
    const read = itineraries.map(({ job }) => this.tripOf.get(job));
    const kept = itineraries.map(({ job }, at) => read[at]?.hasNoChoice || keepsRoute(job));
    const routes = itineraries.map(({ stages }, at) =>
      kept[at] ? stages : stages.slice(0, read[at]!.fixedCount),
    );
    const events = appendRoutes(solution, routes, activityRanks, (trip) => !kept[trip.index]);
    read.forEach((trip, at) => trip && this.fix(solution, solution.trips[at], trip, events[at], kept[at]));
    if (!settle(solution)) return undefined;
    solution.timing.sortByTime();
    return solution;
  }

  /** Holds the fixed stages to their times and places, and opens the trip after them. */
  private fix(
    solution: Solution,
    planned: PlannedTrip,
    trip: ReadTrip,
    events: number[],
    isIn: boolean,
  ): void {
    const { graph, ways } = solution;
    const { job, stages, fixedCount, readySeconds, leg, passed, hasNoChoice } = trip;
    stages.slice(0, fixedCount).forEach((stage, at) => {
      const endSeconds = at + 1 < fixedCount ? stage.endSeconds : readySeconds;
      const lagSeconds = Math.max(0, Math.min(stageSeconds(job, stage), endSeconds - stage.beginSeconds));
      graph.setNotBefore(events[at], stage.beginSeconds);
      graph.setEdge(events[at + 1], OWN, events[at], lagSeconds);
      for (const resource of [stage.way.track, stage.slot, stage.gate])
        if (resource !== NO_RESOURCE) graph.orders.fixedCount[resource]++;
    });
    const event = events[fixedCount];
    const after = fixedCount > 0 ? stages[fixedCount - 1].way : undefined;
    graph.setNotBefore(event, Math.max(graph.notBefore[event], readySeconds));
    planned.opening = {
      event: hasNoChoice ? planned.end : event,
      vertex: after ? ways.vertices[after.to] : job.from,
      leg,
      after,
      passed: passed.flatMap((node) => ways.vertexAt.get(node)?.index ?? []),
      notBeforeSeconds: readySeconds,
    };
    if (!isIn) solution.bridge(planned);
  }

  /** One that turns back inside a block never meets those who enter its far part, so no edge keeps them out for it. */
  private guardTurningBack({ stages, fixedCount, mayTurnBack, readySeconds }: ReadTrip): void {
    if (!mayTurnBack || fixedCount === 0) return;
    const { ways, problem } = this.agenda;
    const { nodes, arcs } = stages[fixedCount - 1].way;
    const blockAt = (seconds: number): string[] | undefined => {
      const network = problem.calendar.layoutAt(seconds);
      return network.blockPlace(network.arcs[arcs[0].index].segment)?.block.nodes;
    };
    const block = arcs.length > 0 && (blockAt(readySeconds) ?? blockAt(NEVER));
    if (!block) return;
    const onward = block.indexOf(nodes[1]) > block.indexOf(nodes[0]) ? block : block.toReversed();
    const beyond = onward.slice(onward.indexOf(nodes.at(-1)!));
    const clearSeconds = readySeconds + ways.onStep(problem.rules.opposingClearanceSeconds);
    for (let at = 1; at < beyond.length; at++)
      for (const way of ways.vertexAt.get(beyond[at])?.exits ?? [])
        if (way.nodes[1] === beyond[at - 1]) way.opensAtSeconds = Math.max(way.opensAtSeconds, clearSeconds);
  }
}

function isFixed({ fixedVisits, nextMove }: OpenTrip, { visit, way }: ReadStage): boolean {
  const isStayAtLast = visit === fixedVisits - 1 && isStay(way);
  return visit < fixedVisits - 1 || (isStayAtLast && nextMove?.type !== 'arrive');
}

function withFixedPart({ open, readFrom, fixedCount, hasNoChoice }: ReadTrip, planned: Visit[]): Visit[] {
  const { visits, fixedVisits, nextMove } = open;
  if (fixedCount === 0) return hasNoChoice ? visits : planned;
  if (!nextMove) return visits;
  const [last, ...onward] = planned.slice(fixedVisits - 1 - readFrom.visit);
  const arrive = nextMove.type === 'depart' ? visits[fixedVisits - 1].arrive : last.arrive;
  return [...visits.slice(0, fixedVisits - 1), { ...last, arrive }, ...onward];
}
