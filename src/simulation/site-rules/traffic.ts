// One vehicle's next move: whether it may make it, and making it.
import type { Arc } from '../../model/network';
import type { Problem } from '../../model/problem/problem';
import { stopsOf } from '../../model/stops';
import type { Mishaps } from '../mishaps';
import { Clearances } from './clearances';
import type { Closures } from './closures';
import type { Jobs } from './jobs';
import {
  atNode,
  isOnStep,
  nodeAhead,
  onStep,
  waitUntil,
  type Journey,
  type Step,
  type Wait,
} from './journey';
import { RightOfWay, type Stretch } from './right-of-way';
import type { Roads } from './roads';
import { Routes } from './routes';
import { WayOut } from './way-out';

export interface Site {
  problem: Problem;
  mishaps: Mishaps;
  roads: Roads;
  closures: Closures;
  jobs: Jobs;
}

export class Traffic {
  nowSeconds = 0;
  readonly wayOut: WayOut;
  private readonly clearances: Clearances;
  private readonly rightOfWay: RightOfWay;
  private readonly routes: Routes;

  constructor(private readonly site: Site) {
    const { problem, mishaps, roads, closures } = site;
    const isDown = ({ task }: Journey): boolean => mishaps.isStopped(task.vehicle.id, this.nowSeconds);
    this.wayOut = new WayOut(roads);
    this.clearances = new Clearances(problem.rules, roads);
    this.rightOfWay = new RightOfWay(problem.rules, roads, closures, isDown);
    this.routes = new Routes(roads, closures, mishaps);
  }

  /** Sets out on a trip, or says why not. */
  start(journey: Journey): Wait | undefined {
    const { roads, closures } = this.site;
    const steps = this.routes.choose(journey, this.nowSeconds);
    if (!steps) return { others: [] };
    journey.take(steps);
    roads.announce(journey);
    const wait =
      closures.waitBefore(journey, journey.stopAt.at(0) ?? steps.length, this.nowSeconds) ??
      this.driveOn(journey);
    if (wait) roads.withdraw(journey);
    return wait;
  }

  /** Makes the next move of a trip under way, or says why not. */
  advance(journey: Journey): Wait | undefined {
    const { roads } = this.site;
    const { steps, place } = journey;
    const node = nodeAhead(place);
    const ahead = roads.aheadOf(journey);
    if (ahead) return { others: ahead.slice(-1) };
    if (isOnStep(place) && (node === steps.length || steps[node - 1].stop))
      return this.tryMove(journey, atNode(node));

    const isAtStop = !isOnStep(place) && steps[node - 1].stop;
    if (isAtStop || this.routes.meetsClosure(journey, this.nowSeconds)) this.reroute(journey);
    let wait = this.driveOn(journey);
    const { from, fromIndex } = steps[node].arc;
    if (wait && wait.others.length > 0 && roads.network.touching(from).length > 2 && this.reroute(journey))
      wait = this.driveOn(journey);
    const mayPullIn = isOnStep(place) && roads.isBay[fromIndex] && this.rightOfWay.mayPullIn(journey);
    if (!wait || !mayPullIn) return wait;
    const kept = this.tryMove(journey, atNode(node));
    if (!kept) return undefined;
    const untilSeconds = Math.min(wait.untilSeconds ?? Infinity, kept.untilSeconds ?? Infinity);
    return { others: [...wait.others, ...kept.others], ...(untilSeconds < Infinity && { untilSeconds }) };
  }

  /** Makes a move if it is safe, whoever has the right of way. */
  tryMove(journey: Journey, place: number, stretch?: Stretch): Wait | undefined {
    const wait = this.hindrance(journey, place);
    if (wait) return wait;
    const locked = this.wayOut.lockedUpWith(journey, place);
    const sure = locked && this.wayOut.nextMove();
    if (locked && !(sure?.journey === journey && sure.place === place)) return { others: locked };
    if (stretch || !isOnStep(place) || place >= (journey.called?.place ?? Infinity))
      this.rightOfWay.call(journey, stretch);
    this.move(journey, place);
    return undefined;
  }

  private driveOn(journey: Journey): Wait | undefined {
    const { called, place } = journey;
    const next = onStep(nodeAhead(place));
    // Once in a stretch, it goes through to the place that it has called.
    if (called && called.place >= next && isOnStep(place)) return this.tryMove(journey, next);
    const stretch = this.rightOfWay.stretchOf(journey);
    return (
      this.rightOfWay.waitBefore(journey, stretch, this.nowSeconds) ?? this.tryMove(journey, next, stretch)
    );
  }

  /** What would make a move a conflict, or break the order of work. */
  private hindrance(journey: Journey, place: number): Wait | undefined {
    const { roads, closures, jobs } = this.site;
    const others = roads.inWayOf(journey, place);
    if (others) return { others };
    const [left, entered] = arcsOf(journey, place);
    const begins = journey.stopAt.length > 0 && place === atNode(journey.stopAt[0]);
    const seconds = Math.max(
      this.clearances.earliestSeconds(
        journey.task.vehicle,
        isOnStep(journey.place) ? left : undefined,
        entered,
      ),
      entered ? closures.closedUntil(entered, this.nowSeconds) : 0,
      begins ? jobs.activitiesEndSeconds(journey) : 0,
    );
    return seconds > this.nowSeconds ? waitUntil(seconds) : undefined;
  }

  /** Takes a better route if there is one that locks nobody up, and says whether it did. */
  private reroute(journey: Journey): boolean {
    const { roads } = this.site;
    const before = journey.steps;
    const steps = this.routes.choose(journey, this.nowSeconds);
    if (!steps || (steps.length === before.length && steps.every(({ arc }, at) => arc === before[at].arc)))
      return false;
    const take = (route: Step[]): void => {
      roads.withdraw(journey);
      journey.take(route);
      roads.announce(journey);
    };
    take(steps);
    const locked = this.wayOut.lockedUpWith(journey, journey.place);
    if (locked) take(before);
    else this.rightOfWay.call(journey, undefined);
    return !locked;
  }

  private move(journey: Journey, place: number): void {
    const { nowSeconds } = this;
    const { roads } = this.site;
    const { steps, visits, task } = journey;
    const node = nodeAhead(journey.place);
    const [left, entered] = arcsOf(journey, place);
    // One that has stopped in a lane leaves that lane only now.
    const holdsLane = left && roads.on(left.index).includes(journey);
    this.clearances.note(task.vehicle, holdsLane ? left : undefined, entered, nowSeconds);
    if (isOnStep(journey.place)) roads.finish(steps[node - 1]);
    if (journey.place === 0 || isOnStep(journey.place))
      visits.push({ node: left?.to ?? entered!.from, arrive: nowSeconds, depart: nowSeconds });
    else visits[node].depart = nowSeconds;
    roads.put(journey, place);
    journey.wait = undefined;
    this.beginWork(journey);
  }

  private beginWork(journey: Journey): void {
    const { nowSeconds } = this;
    const { problem, mishaps } = this.site;
    const { trip, vehicle, legs } = journey.task;
    const { arc, leg, stop, startSeconds, endSeconds } = journey.steps[(journey.place - 1) >> 1];
    let [plannedSeconds, trueSeconds, notBeforeSeconds] = [0, 0, 0];
    if (isOnStep(journey.place)) {
      plannedSeconds = endSeconds - startSeconds;
      const spread = legs[leg].profile.spreads[arc.index];
      const drawnSeconds = mishaps.driveSeconds(plannedSeconds, trip.id, arc.from, arc.to, spread);
      trueSeconds = problem.onStep(drawnSeconds * (1 - mishaps.savedShare(trip.id, arc.from, arc.to)));
    } else if (stop) {
      ({ dwellSeconds: plannedSeconds, notBeforeSeconds } = stop);
      trueSeconds = mishaps.stopSeconds(vehicle, trip.id, stopsOf(trip)[leg]);
    }
    journey.expectedSeconds = Math.max(nowSeconds + plannedSeconds, notBeforeSeconds);
    journey.readySeconds = Math.max(
      mishaps.afterWorking(vehicle.id, nowSeconds, trueSeconds),
      notBeforeSeconds,
    );
  }
}

/** The arcs into and out of the node at which a move is made. */
function arcsOf({ steps, place: from }: Journey, place: number): [Arc | undefined, Arc | undefined] {
  const node = nodeAhead(from);
  return [node > 0 ? steps[node - 1].arc : undefined, isOnStep(place) ? steps[node].arc : undefined];
}
