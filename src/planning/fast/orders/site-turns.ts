// The turns that a trip could take at its first stop, if that has one place. Knowing them from the start, the search need not try
// every road there before it finds out that it has to wait anyway.
import { NO_EVENT, type EventGraph } from './event-graph';
import { secondsLeft } from './jobs';
import { NEVER } from './way-graph';
import type { PlannedTrip } from './planned-trip';
import { costOf, type RouteStyle } from './style';

/** Beyond so many, the last one stands for all later turns. */
const MOST_TURNS = 48;

export class SiteTurns {
  private count = 0;
  // By turn, as times at which the trip would end if nothing held it up after the site: the earliest, and the last ones
  // that neither push the next vehicle, nor make it late.
  private readonly soonest = new Int32Array(MOST_TURNS);
  private readonly calmUntil = new Int32Array(MOST_TURNS);
  private readonly dueBy = new Int32Array(MOST_TURNS);
  /** The cheapest turn from this one on, for a trip that is there in time for it. */
  private readonly cheapestFrom = new Int32Array(MOST_TURNS);
  private style!: RouteStyle;
  private tripDueSeconds = 0;

  constructor(private readonly graph: EventGraph) {}

  prepare({ job, opening, end }: PlannedTrip, style: RouteStyle): void {
    const { orders, earliest, latest, next, release, vehicle } = this.graph;
    const { deadEnd, legs } = job;
    const { to: site, afterSeconds } = legs[0];
    const dwellSeconds = legs.at(1)?.dwellSeconds ?? 0;
    this.style = style;
    this.tripDueSeconds = latest[end];
    this.count = 0;
    if (site.stay.slotCount !== 1 || dwellSeconds === 0 || opening.leg !== 0 || style.goesLast) return;
    const slot = site.stay.firstSlot;
    const toGoSeconds = secondsLeft(job, 0, opening.vertex.index) - afterSeconds;
    // A trip that is already in the dead end has no turn to choose.
    if (toGoSeconds < deadEnd.inSeconds) return;
    const fromSeconds = earliest[opening.event] + toGoSeconds - style.reachSeconds;
    const clearedToEndSeconds = afterSeconds - dwellSeconds - deadEnd.outSeconds;
    let place = orders.placeAfter(slot, fromSeconds, earliest);
    for (; place <= orders.size[slot] && this.count < MOST_TURNS; place++) {
      const turn = this.count++;
      let leaving = release[orders.at(slot, place - 1)];
      let entering = orders.at(slot, place);
      for (let way = 0; way < deadEnd.wayCount; way++) {
        if (this.graph.way[leaving] >= 0) leaving = next[leaving];
        if (this.graph.previous(entering) !== NO_EVENT) entering = this.graph.previous(entering);
      }
      const isFree = leaving === NO_EVENT || vehicle[leaving] === job.vehicle;
      this.soonest[turn] = isFree
        ? 0
        : earliest[leaving] + deadEnd.clearanceSeconds + deadEnd.inSeconds + afterSeconds;
      const isLast = entering === NO_EVENT || vehicle[entering] === job.vehicle || this.count === MOST_TURNS;
      const hasLatest = earliest[entering] >= earliest[opening.event] - style.reachSeconds;
      this.calmUntil[turn] = isLast ? NEVER : earliest[entering] + clearedToEndSeconds;
      this.dueBy[turn] = isLast || !hasLatest ? NEVER : latest[entering] + clearedToEndSeconds;
      if (isLast) break;
    }
    for (let turn = this.count - 1, cheapest = turn; turn >= 0; turn--) {
      if (this.costAt(turn, 0, 0, 0) <= this.costAt(cheapest, 0, 0, 0)) cheapest = turn;
      this.cheapestFrom[turn] = cheapest;
    }
  }

  /** As `costOf`, for a route that has yet to reach the site and could otherwise end at `endSeconds`. */
  leastCost(endSeconds: number, lateSeconds: number, pushSeconds: number): number {
    if (this.count === 0)
      return costOf(this.style, endSeconds - this.tripDueSeconds, lateSeconds, pushSeconds);
    let turn = 0;
    while (turn + 1 < this.count && this.soonest[turn + 1] <= endSeconds) turn++;
    let cost = this.costAt(turn, endSeconds, lateSeconds, pushSeconds);
    if (turn > 0) cost = Math.min(cost, this.costAt(turn - 1, endSeconds, lateSeconds, pushSeconds));
    if (turn + 1 === this.count) return cost;
    return Math.min(cost, this.costAt(this.cheapestFrom[turn + 1], endSeconds, lateSeconds, pushSeconds));
  }

  private costAt(turn: number, unhinderedSeconds: number, lateSeconds: number, pushSeconds: number): number {
    const endSeconds = Math.max(unhinderedSeconds, this.soonest[turn]);
    return costOf(
      this.style,
      endSeconds - this.tripDueSeconds,
      Math.max(lateSeconds, endSeconds - this.dueBy[turn]),
      Math.max(pushSeconds, endSeconds - this.calmUntil[turn]),
    );
  }
}
