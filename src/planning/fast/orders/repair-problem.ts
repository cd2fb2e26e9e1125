// The rest of a running shift as a problem for the search, and the way back to visits.
import { Network } from '../../../model/network';
import type { ScheduledTrip } from '../../../model/schedule';
import type { OpenTrip, ReplanRequest } from '../../replan-request';
import { buildWays } from './build-ways';
import { OWN } from './event-graph';
import { appendRoutes, type Itinerary } from './itinerary';
import { Jobs, type Job } from './jobs';
import { rankStages, readVisits, type ReadStage } from './read-visits';
import { lastinglyNarrowed } from './restrict-ways';
import { isStay, NEVER, NO_RESOURCE, type WayGraph } from './way-graph';
import { Solution, stageSeconds, type PlannedTrip } from './solution';
import { tripProgress, type TripProgress } from './trip-progress';
import { writeVisits } from './write-visits';

interface ReadTrip extends TripProgress {
  job: Job;
  /** Its current stages, from the first that still matters. The first `fixedCount` are driven or permitted. */
  stages: ReadStage[];
  fixedCount: number;
}

export class RepairProblem {
  private readonly ways: WayGraph;
  private readonly trips: ReadTrip[];

  /** Every trip of the request has to be possible. */
  constructor(private readonly request: ReplanRequest) {
    const { scenario, restrictions } = request;
    const network = lastinglyNarrowed(new Network(scenario), restrictions);
    const progress = request.trips.map((open) => tripProgress(open, request, network));
    this.ways = buildWays(
      network,
      { ...scenario.rules, minDepartureGapSeconds: 0 },
      {
        vehicleCount: scenario.vehicles.length,
        origins: new Set(),
        terminals: new Set(progress.flatMap(({ terminals }) => terminals)),
        breaks: new Set(progress.flatMap(({ breaks }) => breaks)),
        restrictions,
      },
    );
    const jobs = new Jobs(this.ways, scenario.vehicles);
    this.trips = progress.map((one) => {
      const job = jobs.of(one.trip);
      const stages = readVisits(this.ways, job, one.open.visits, one.readFrom) ?? [];
      return { ...one, job, stages, fixedCount: stages.filter((stage) => isFixed(one.open, stage)).length };
    });
    for (const trip of this.trips) this.guardTurningBack(trip, network);
    const fixed = new Set(this.trips.flatMap(({ stages, fixedCount }) => stages.slice(0, fixedCount)));
    rankStages(
      this.trips.map(({ stages }) => stages),
      (stage) => fixed.has(stage),
    );
  }

  /** The current routes and order. A trip whose route is closed for good is out. Nothing where they have a cycle. */
  currentSolution(): Solution | undefined {
    return this.solutionWith(
      ({ stages, fixedCount }) =>
        stages.length > 0 && stages.slice(fixedCount).every(({ way }) => way.opensAtSeconds < NEVER),
    );
  }

  /** Only what is fixed, with every trip out. */
  fixedSolution(): Solution | undefined {
    return this.solutionWith(() => false);
  }

  write(itineraries: Itinerary[]): ScheduledTrip[] {
    const tripOf = new Map(this.trips.map((trip) => [trip.job, trip]));
    const written = writeVisits(this.ways, itineraries, {
      mayStartLater: ({ job }) => tripOf.get(job)!.fixedCount === 0,
      startOrder: [],
    });
    const visitsOf = new Map(itineraries.map(({ job }, at) => [job, written[at]]));
    return this.trips.map(({ job, open, readFrom, fixedCount }) => {
      const { trip, visits, fixedVisits, nextMove } = open;
      const planned = visitsOf.get(job)!;
      if (fixedCount === 0) return { id: trip.id, visits: planned };
      if (!nextMove) return { id: trip.id, visits };
      const [last, ...onward] = planned.slice(fixedVisits - 1 - readFrom.visit);
      const arrive = nextMove.type === 'depart' ? visits[fixedVisits - 1].arrive : last.arrive;
      return { id: trip.id, visits: [...visits.slice(0, fixedVisits - 1), { ...last, arrive }, ...onward] };
    });
  }

  private solutionWith(keepsRoute: (trip: ReadTrip) => boolean): Solution | undefined {
    const solution = new Solution(this.ways, this.request.scenario.vehicles.length);
    for (const { job } of this.trips) solution.assign(solution.addTrip(job), job);
    const kept = this.trips.map((trip) => keepsRoute(trip) || trip.hasNoChoice);
    const routes = this.trips.map(({ stages, fixedCount }, at) =>
      kept[at] ? stages : stages.slice(0, fixedCount),
    );
    const events = appendRoutes(solution, solution.trips, routes, (trip) => !kept[trip.index]);
    solution.trips.forEach((trip, at) => this.fix(solution, trip, events[at], kept[at]));
    if (!solution.timing.retime()) return undefined;
    solution.timing.sortByTime();
    return solution;
  }

  /** Holds the fixed stages to their times and places, and opens the trip after them. */
  private fix(solution: Solution, planned: PlannedTrip, events: number[], isIn: boolean): void {
    const { graph } = solution;
    const { job, stages, fixedCount, readySeconds, leg, passed, hasNoChoice } = this.trips[planned.index];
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
      vertex: after ? this.ways.vertices[after.to] : job.from,
      leg,
      after,
      passed: passed.flatMap((node) => this.ways.vertexAt.get(node)?.index ?? []),
      notBeforeSeconds: readySeconds,
    };
    if (!isIn) solution.bridge(planned);
  }

  /** One that turns back inside a block never meets those who enter its far part, so no edge keeps them out for it. */
  private guardTurningBack(
    { stages, fixedCount, mayTurnBack, readySeconds }: ReadTrip,
    network: Network,
  ): void {
    if (!mayTurnBack || fixedCount === 0) return;
    const { nodes, segments } = stages[fixedCount - 1].way;
    const block =
      segments.length > 0 && network.blockPlace(network.segmentBetween(nodes[0], nodes[1])!)?.block;
    if (!block) return;
    const onward =
      block.nodes.indexOf(nodes[1]) > block.nodes.indexOf(nodes[0]) ? block.nodes : block.nodes.toReversed();
    const beyond = onward.slice(onward.indexOf(nodes.at(-1)!));
    const clearSeconds = readySeconds + this.ways.onStep(this.ways.rules.opposingClearanceSeconds);
    for (let at = 1; at < beyond.length; at++)
      for (const way of this.ways.vertexAt.get(beyond[at])?.exits ?? [])
        if (way.nodes[1] === beyond[at - 1]) way.opensAtSeconds = Math.max(way.opensAtSeconds, clearSeconds);
  }
}

function isFixed({ fixedVisits, nextMove }: OpenTrip, { visit, way }: ReadStage): boolean {
  const isStayAtLast = visit === fixedVisits - 1 && isStay(way);
  return visit < fixedVisits - 1 || (isStayAtLast && nextMove?.type !== 'arrive');
}
