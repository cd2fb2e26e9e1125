// Finds one trip's route, and its place in every order on the way, by A*. The trip may push others later, and pays for
// that, most of all where it pushes them past their latest times.
import type { Random } from '../../../model/random';
import { DeadlockCheck } from './deadlock-check';
import { NO_EVENT } from './event-graph';
import { secondsLeft } from './jobs';
import { OpenLabels, RouteLabel } from './labels';
import { PlaceFinder } from './place-finder';
import * as wayGraph from './way-graph';
import type { Way } from './way-graph';
import { SiteTurns } from './site-turns';
import { stageSeconds, type PlacedStage, type PlannedTrip } from './planned-trip';
import type { Solution } from './solution';
import type { Timeframe } from './timeframe';
import type { RouteStyle } from './style';

// As in timing.ts, inner loops don't look up imports.
const { isStay, NEVER } = wayGraph;

const LEAST_STAGE_COUNT = 20;

export class RouteSearch {
  private readonly check: DeadlockCheck;
  private readonly open: OpenLabels;
  private readonly places: PlaceFinder;
  private readonly turns: SiteTurns;
  private readonly root: RouteLabel;
  private trip!: PlannedTrip;
  private frame: Timeframe | undefined = undefined;
  private lastStageCount = 0;

  constructor(
    private readonly solution: Solution,
    private readonly random: Random,
  ) {
    const { graph, ways } = solution;
    this.check = new DeadlockCheck(graph);
    this.turns = new SiteTurns(graph);
    this.open = new OpenLabels(ways.all[0], this.turns);
    this.places = new PlaceFinder(graph, this.check, this.open);
    this.root = new RouteLabel(ways.all[0]);
  }

  /** For a trip that is out. Needs earliest and latest times. The route is good until the next search. */
  find(trip: PlannedTrip, style: RouteStyle, frame?: Timeframe): PlacedStage[] | undefined {
    this.frame = frame;
    const goal = this.search(trip, style);
    const route = goal && routeTo(goal);
    if (route && frame) holdDepartures(route, frame);
    this.lastStageCount = route?.length ?? this.lastStageCount;
    return route;
  }

  private search(trip: PlannedTrip, style: RouteStyle): RouteLabel | undefined {
    const { open, check } = this;
    this.begin(trip, style);
    this.expand(this.root);
    while (open.count < style.labelLimit) {
      const label = open.takeCheapest();
      if (!label) break;
      if (label.hasLaterPlaces) this.offerStage(label.parent, label.way, label.leg, label);
      if (open.isBeaten(label) || check.deadlocks(label, trip.end)) continue;
      if (this.frame && this.deadlocksWork(label, this.frame)) continue;
      if (this.isGoal(label)) return label;
      open.settleTaken();
      this.expand(label);
    }
    return undefined;
  }

  private begin(trip: PlannedTrip, style: RouteStyle): void {
    const { earliest, latest } = this.solution.graph;
    const { root } = this;
    const { event, vertex, leg, after } = trip.opening;
    this.trip = trip;
    this.check.prepare();
    this.open.reset(
      style,
      this.frame,
      latest[trip.end],
      this.random.below(2 ** 30),
      style.patiencePerStage * Math.max(LEAST_STAGE_COUNT, this.lastStageCount),
    );
    this.places.reset(style, event, latest[trip.end]);
    root.way = after ?? vertex.stay;
    root.leg = leg;
    root.seconds = root.pastSeconds = earliest[event];
    root.nearestSeconds = secondsLeft(trip.job, leg, vertex.index);
    this.turns.prepare(trip, style);
    // The opening has edges of its own already, so it is both waited for and waiting.
    root.exitAhead = root.exitBehind = event;
    root.calmUntilSeconds = NEVER;
    root.dueSeconds = after ? latest[event] : NEVER;
  }

  /** A trip can't wait for what waits for it to be over, and nobody whom its next start waits for can wait for its stand. */
  private deadlocksWork(label: RouteLabel, frame: Timeframe): boolean {
    const { check, trip } = this;
    const { parent, way } = label;
    if (way === trip.job.to.stand)
      return (
        check.leadsTo(label.exitBehind, frame.nextStart) || check.leadsTo(label.slotBehind, frame.nextStart)
      );
    const { legs } = trip.job;
    const isOver = parent.leg === legs.length - 1 && parent.way !== legs[parent.leg].from.stay;
    return !isOver && check.waitsFor(label, trip.over);
  }

  private isGoal({ way, leg }: RouteLabel): boolean {
    const { to, legs, ending } = this.trip.job;
    return leg === legs.length - 1 && way.to === to.index && (ending === undefined || way === ending);
  }

  private expand(label: RouteLabel): void {
    const { legs, ending } = this.trip.job;
    const { leg, way } = label;
    const vertex = this.solution.ways.vertices[way.to];
    if (vertex !== legs[leg].to) {
      this.offerDrives(label, vertex.exits, leg);
      if (vertex.isBay && !isStay(way) && (label.calmUntilSeconds < NEVER || label.isRoot()))
        this.offerStage(label, vertex.stay, leg, undefined);
    } else if (leg === legs.length - 1) {
      this.offerStage(label, ending ?? vertex.stay, leg, undefined);
    } else {
      this.offerStage(label, vertex.stay, leg + 1, undefined);
      const isHeld = this.frame !== undefined && this.frame.leaves[leg + 1] > 0;
      if (!legs[leg + 1].beginsWithStay && !isHeld) this.offerDrives(label, vertex.exits, leg + 1);
    }
  }

  private offerDrives(from: RouteLabel, exits: Way[], leg: number): void {
    for (let at = 0; at < exits.length; at++) {
      if (this.mayTake(from, exits[at], leg)) this.offerStage(from, exits[at], leg, undefined);
    }
  }

  private mayTake(from: RouteLabel, way: Way, leg: number): boolean {
    const { job, opening } = this.trip;
    if (leg !== opening.leg && way.to === job.legs[leg].from.index) return false;
    const leftSeconds = secondsLeft(job, leg, way.to);
    if (leftSeconds >= NEVER || way.opensAtSeconds === NEVER) return false;
    if (job.legs[leg].driveSeconds[way.index] === NEVER || !this.solution.ways.mayFollow(way, from.way))
      return false;
    if (leg === opening.leg && opening.passed.includes(way.to)) return false;
    for (let stage = from; stage.leg === leg && stage.nearestSeconds <= leftSeconds; stage = stage.parent) {
      if (stage.way.to === way.to) return false;
      if (stage.isRoot()) break;
    }
    return true;
  }

  private offerStage(parent: RouteLabel, way: Way, leg: number, after: RouteLabel | undefined): void {
    const { job } = this.trip;
    const { draft } = this.places;
    draft.parent = parent;
    draft.way = way;
    draft.leg = leg;
    draft.gate = this.solution.ways.gateOf(way, parent.isRoot() ? this.trip.opening.after : parent.way);
    const seconds = stageSeconds(job, draft);
    const leftSeconds = secondsLeft(job, leg, way.to);
    draft.nearestSeconds = Math.min(parent.nearestSeconds, leftSeconds);
    draft.detourSeconds =
      parent.detourSeconds + seconds + leftSeconds - secondsLeft(job, parent.leg, way.from);
    const isInBay = isStay(way) && leg === parent.leg && way.from !== job.legs[leg].to.index;
    draft.bayStays = parent.bayStays + (isInBay ? 1 : 0);
    const { places, frame } = this;
    if (frame) {
      const isAtStop = leg !== parent.leg && isStay(way);
      places.clearance = isAtStop && leg === 1 ? frame.clearance : NO_EVENT;
      places.leaveSeconds = isAtStop ? frame.leaves[leg] : 0;
      places.releaseSeconds = way === job.to.stand ? this.solution.graph.earliest[frame.nextStart] : 0;
    }
    places.offerPlaces(seconds, leftSeconds, after, isInBay);
  }
}

function holdDepartures(route: PlacedStage[], { leaves }: Timeframe): void {
  leaves.forEach((seconds, leg) => {
    const departure = route.find((stage) => stage.leg === leg && !isStay(stage.way));
    if (departure) departure.heldUntilSeconds = seconds;
  });
}

function routeTo(goal: RouteLabel): PlacedStage[] {
  const route: PlacedStage[] = [];
  for (let label = goal; !label.isRoot(); label = label.parent) route.push(label);
  return route.reverse();
}
