// Finds one trip's route, and its place in every order on the way, by A*. The trip may push others later, and pays for
// that, most of all where it pushes them past their latest times.
import type { Random } from '../../../model/random';
import { DeadlockCheck } from './deadlock-check';
import { OUTBOUND, RETURN, secondsLeft } from './jobs';
import { RouteLabel } from './label';
import { OpenLabels } from './open-labels';
import { PlaceFinder } from './place-finder';
import { isStay, NEVER, NO_RESOURCE, type Way } from './way-graph';
import { SiteTurns } from './site-turns';
import { stageSeconds, type PlacedStage, type PlannedTrip, type Solution } from './solution';
import type { RouteStyle } from './style';

const LEAST_STAGE_COUNT = 20;

export class RouteSearch {
  labelsMade = 0;
  private readonly check: DeadlockCheck;
  private readonly open: OpenLabels;
  private readonly places: PlaceFinder;
  private readonly turns: SiteTurns;
  private readonly root: RouteLabel;
  private trip!: PlannedTrip;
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
  find(trip: PlannedTrip, style: RouteStyle): PlacedStage[] | undefined {
    const goal = this.search(trip, style);
    this.labelsMade += this.open.count;
    const route = goal && routeTo(goal);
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

  /** At a junction, arriving takes the gate, which is written as a stay of no length. */
  private isGoal({ way, leg }: RouteLabel): boolean {
    const { to } = this.trip.job;
    return leg === RETURN && way.to === to.index && (to.junction === NO_RESOURCE || isStay(way));
  }

  private expand(label: RouteLabel): void {
    const { job } = this.trip;
    const vertex = this.solution.ways.vertices[label.way.to];
    if (vertex === (label.leg === OUTBOUND ? job.site : job.to)) {
      this.offerStage(label, vertex.stay, RETURN, undefined);
      if (label.leg === OUTBOUND && job.dwellSeconds === 0) this.offerDrives(label, vertex.exits, RETURN);
      return;
    }
    this.offerDrives(label, vertex.exits, label.leg);
    if (vertex.isBay && !isStay(label.way) && (label.calmUntilSeconds < NEVER || label.isRoot()))
      this.offerStage(label, vertex.stay, label.leg, undefined);
  }

  private offerDrives(from: RouteLabel, exits: Way[], leg: number): void {
    for (let at = 0; at < exits.length; at++) {
      if (!this.revisits(from, exits[at], leg)) this.offerStage(from, exits[at], leg, undefined);
    }
  }

  private revisits(from: RouteLabel, way: Way, leg: number): boolean {
    const { job, opening } = this.trip;
    if (leg !== opening.leg && way.to === job.site.index) return true;
    const leftSeconds = secondsLeft(job, leg, way.to);
    if (leftSeconds >= NEVER || way.opensAtSeconds === NEVER) return true;
    if (leg === opening.leg && opening.passed.includes(way.to)) return true;
    for (let stage = from; stage.leg === leg && stage.nearestSeconds <= leftSeconds; stage = stage.parent) {
      if (stage.way.to === way.to) return true;
      if (stage.isRoot()) break;
    }
    return false;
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
    const isInBay = isStay(way) && leg === parent.leg && way.from !== job.to.index;
    draft.bayStays = parent.bayStays + (isInBay ? 1 : 0);
    this.places.offerPlaces(seconds, leftSeconds, after, isInBay);
  }
}

function routeTo(goal: RouteLabel): PlacedStage[] {
  const route: PlacedStage[] = [];
  for (let label = goal; !label.isRoot(); label = label.parent) route.push(label);
  return route.reverse();
}
