// One vehicle's next move: whether it may make it, and making it.
import type { Arc } from '../../model/network';
import type { Problem } from '../../model/problem/problem';
import { stopsOf } from '../../model/stops';
import type { Mishaps } from '../mishaps';
import { Spacing } from './spacing';
import type { Closures } from './closures';
import type { WorkBoard } from './work-board';
import { atNode, isOnHop, nodeAhead, onHop, waitUntil, type Outing, type Hop, type Holdup } from './outing';
import { RightOfWay, type Passage } from './right-of-way';
import type { RoadState } from './road-state';
import { Routes } from './routes';
import { WayOut } from './way-out';

export interface Underground {
  problem: Problem;
  mishaps: Mishaps;
  roads: RoadState;
  closures: Closures;
  board: WorkBoard;
}

export class Manoeuvres {
  nowSeconds = 0;
  readonly wayOut: WayOut;
  private readonly spacing: Spacing;
  private readonly rightOfWay: RightOfWay;
  private readonly routes: Routes;

  constructor(private readonly around: Underground) {
    const { problem, mishaps, roads, closures } = around;
    const isDown = ({ task }: Outing): boolean => mishaps.isStopped(task.vehicle.id, this.nowSeconds);
    this.wayOut = new WayOut(roads);
    this.spacing = new Spacing(problem.rules, roads);
    this.rightOfWay = new RightOfWay(problem.rules, roads, closures, isDown);
    this.routes = new Routes(roads, closures, mishaps);
  }

  /** Sets out on a trip, or says why not. */
  start(outing: Outing): Holdup | undefined {
    const { roads, closures } = this.around;
    const hops = this.routes.choose(outing, this.nowSeconds);
    if (!hops) return { others: [] };
    outing.take(hops);
    roads.announce(outing);
    const wait =
      closures.waitBefore(outing, outing.stopAt.at(0) ?? hops.length, this.nowSeconds) ??
      this.driveOn(outing);
    if (wait) roads.withdraw(outing);
    return wait;
  }

  /** Makes the next move of a trip under way, or says why not. */
  advance(outing: Outing): Holdup | undefined {
    const { roads } = this.around;
    const { hops, place } = outing;
    const node = nodeAhead(place);
    const ahead = roads.aheadOf(outing);
    if (ahead) return { others: ahead.slice(-1) };
    if (isOnHop(place) && (node === hops.length || hops[node - 1].stop))
      return this.tryMove(outing, atNode(node));

    const isAtStop = !isOnHop(place) && hops[node - 1].stop;
    if (isAtStop || this.routes.meetsClosure(outing, this.nowSeconds)) this.reroute(outing);
    let wait = this.driveOn(outing);
    const { from, fromIndex } = hops[node].arc;
    if (wait && wait.others.length > 0 && roads.network.touching(from).length > 2 && this.reroute(outing))
      wait = this.driveOn(outing);
    const mayPullIn = isOnHop(place) && roads.isBay[fromIndex] && this.rightOfWay.mayPullIn(outing);
    if (!wait || !mayPullIn) return wait;
    const kept = this.tryMove(outing, atNode(node));
    if (!kept) return undefined;
    const untilSeconds = Math.min(wait.untilSeconds ?? Infinity, kept.untilSeconds ?? Infinity);
    return { others: [...wait.others, ...kept.others], ...(untilSeconds < Infinity && { untilSeconds }) };
  }

  /** Makes a move if it is safe, whoever has the right of way. */
  tryMove(outing: Outing, place: number, passage?: Passage): Holdup | undefined {
    const wait = this.hindrance(outing, place);
    if (wait) return wait;
    const locked = this.wayOut.lockedUpWith(outing, place);
    const sure = locked && this.wayOut.nextMove();
    if (locked && !(sure?.outing === outing && sure.place === place)) return { others: locked };
    if (passage || !isOnHop(place) || place >= (outing.called?.place ?? Infinity))
      this.rightOfWay.call(outing, passage);
    this.move(outing, place);
    return undefined;
  }

  private driveOn(outing: Outing): Holdup | undefined {
    const { called, place } = outing;
    const next = onHop(nodeAhead(place));
    // Once in a passage, it goes through to the place that it has called.
    if (called && called.place >= next && isOnHop(place)) return this.tryMove(outing, next);
    const passage = this.rightOfWay.passageOf(outing);
    return (
      this.rightOfWay.waitBefore(outing, passage, this.nowSeconds) ?? this.tryMove(outing, next, passage)
    );
  }

  /** What would make a move a conflict, or break the order of work. */
  private hindrance(outing: Outing, place: number): Holdup | undefined {
    const { roads, closures, board } = this.around;
    const others = roads.inWayOf(outing, place);
    if (others) return { others };
    const [left, entered] = arcsOf(outing, place);
    const begins = outing.stopAt.length > 0 && place === atNode(outing.stopAt[0]);
    const seconds = Math.max(
      this.spacing.earliestSeconds(outing.task.vehicle, isOnHop(outing.place) ? left : undefined, entered),
      entered ? closures.closedUntil(entered, this.nowSeconds) : 0,
      begins ? board.activitiesEndSeconds(outing) : 0,
    );
    return seconds > this.nowSeconds ? waitUntil(seconds) : undefined;
  }

  /** Takes a better route if there is one that locks nobody up, and says whether it did. */
  private reroute(outing: Outing): boolean {
    const { roads } = this.around;
    const before = outing.hops;
    const hops = this.routes.choose(outing, this.nowSeconds);
    if (!hops || (hops.length === before.length && hops.every(({ arc }, at) => arc === before[at].arc)))
      return false;
    const take = (route: Hop[]): void => {
      roads.withdraw(outing);
      outing.take(route);
      roads.announce(outing);
    };
    take(hops);
    const locked = this.wayOut.lockedUpWith(outing, outing.place);
    if (locked) take(before);
    else this.rightOfWay.call(outing, undefined);
    return !locked;
  }

  private move(outing: Outing, place: number): void {
    const { nowSeconds } = this;
    const { roads } = this.around;
    const { hops, visits, task } = outing;
    const node = nodeAhead(outing.place);
    const [left, entered] = arcsOf(outing, place);
    // One that has stopped in a lane leaves that lane only now.
    const holdsLane = left && roads.on(left.index).includes(outing);
    this.spacing.note(task.vehicle, holdsLane ? left : undefined, entered, nowSeconds);
    if (isOnHop(outing.place)) roads.finish(hops[node - 1]);
    if (outing.place === 0 || isOnHop(outing.place))
      visits.push({ node: left?.to ?? entered!.from, arrive: nowSeconds, depart: nowSeconds });
    else visits[node].depart = nowSeconds;
    roads.put(outing, place);
    outing.wait = undefined;
    this.beginWork(outing);
  }

  private beginWork(outing: Outing): void {
    const { nowSeconds } = this;
    const { problem, mishaps } = this.around;
    const { trip, vehicle, legs } = outing.task;
    const { arc, leg, stop, startSeconds, endSeconds } = outing.hops[(outing.place - 1) >> 1];
    let [plannedSeconds, trueSeconds, notBeforeSeconds] = [0, 0, 0];
    if (isOnHop(outing.place)) {
      plannedSeconds = endSeconds - startSeconds;
      const spread = legs[leg].profile.spreads[arc.index];
      const drawnSeconds = mishaps.driveSeconds(plannedSeconds, trip.id, arc.from, arc.to, spread);
      trueSeconds = problem.onStep(drawnSeconds * (1 - mishaps.savedShare(trip.id, arc.from, arc.to)));
    } else if (stop) {
      ({ dwellSeconds: plannedSeconds, notBeforeSeconds } = stop);
      trueSeconds = mishaps.stopSeconds(vehicle, trip.id, stopsOf(trip)[leg]);
    }
    outing.expectedSeconds = Math.max(nowSeconds + plannedSeconds, notBeforeSeconds);
    outing.readySeconds = Math.max(
      mishaps.afterWorking(vehicle.id, nowSeconds, trueSeconds),
      notBeforeSeconds,
    );
  }
}

/** The arcs into and out of the node at which a move is made. */
function arcsOf({ hops, place: from }: Outing, place: number): [Arc | undefined, Arc | undefined] {
  const node = nodeAhead(from);
  return [node > 0 ? hops[node - 1].arc : undefined, isOnHop(place) ? hops[node].arc : undefined];
}
