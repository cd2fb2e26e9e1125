// Puts the remaining moves of given routes into a sequence that can be driven one move at a time, as near to the wanted
// times as it can. It makes the earliest move that is not barred. On a deadlock it notes those places as a trap, and takes
// back moves up to the last one that led there. So times with no conflict keep their order, and conflicts become waits.
import { append } from '../../model/collections';
import { arrivalAt, isDeparture, visitOf, type Journey, type Move } from '../journey';
import { occupancyAfter, type Ground } from './ground';
import { mayEndAfter } from './limits';
import type { Occupancy } from './occupancy';
import { claimsOf, type Claims } from './resources';
import { choices, deadlockAround, nextCall, oncomingAhead, wantedSeconds } from './runner';
import type { Call, Runner, Spot, Style, Wish } from './runner';
import { newRunners } from './work-order';

export const AS_WANTED: Style = { firstCome: false, headStartSeconds: 0 };

/** Vehicles that block one another, as far as the search can tell. */
export interface Stuck {
  stuck: string[];
  /** Where that is because these vehicles have ended their last trips in the way of this one. */
  behind?: { journey: Journey; parked: string[] };
}

/** The moves to follow those already made. */
export type Sequenced = { moves: Move[] } | Stuck;

const USUAL_TRAPS_BEFORE_POSTPONING = 150;
/** The search gives up at either of these, since permissions wait while it runs. Each trap slows every later move. */
const MOST_TRAPS = 2000;
const MOST_MOVES_TAKEN_BACK = 100_000;

interface Made extends Move {
  runner: Runner;
  claims: Claims;
  /** The move before it could not end a permission, so the two are made and taken back together. */
  goesOn: boolean;
  clockBefore: number;
  lastMoveBefore: number;
}

export function sequence(
  ground: Ground,
  made: readonly Move[],
  wishes: Wish[],
  style = AS_WANTED,
): Sequenced {
  const runners = newRunners(ground, wishes, style);
  return new Sequencer(occupancyAfter(ground, made), runners, style).run();
}

class Sequencer {
  private readonly trail: Made[] = [];
  private readonly byVehicle: Map<string, Runner>;
  private clockSeconds = -Infinity;

  constructor(
    private readonly occupancy: Occupancy,
    private readonly runners: Runner[],
    private readonly style: Style,
  ) {
    this.byVehicle = new Map(runners.map((runner) => [runner.wish.vehicleId, runner]));
    for (const runner of runners) this.wake(runner);
  }

  run(): Sequenced {
    const { trapsBeforePostponing = USUAL_TRAPS_BEFORE_POSTPONING } = this.style;
    let furthest = 0;
    let traps = 0;
    let allTraps = 0;
    let takenBack = 0;
    for (let runner = this.earliest(); runner; runner = this.earliest()) {
      this.attempt(runner);
      const members = runner.blockedBy && deadlockAround(runner);
      if (!members) continue;
      const behind = behindParked(runner);
      if (behind) return { stuck: [runner.wish.vehicleId], behind };
      if (this.trail.length > furthest) [furthest, traps] = [this.trail.length, 0];
      const lastMove = this.trail.findLastIndex((move) => members.has(move.runner) && !move.goesOn);
      if (lastMove < 0 || ++allTraps > MOST_TRAPS || takenBack > MOST_MOVES_TAKEN_BACK) {
        return { stuck: [...members].filter(nextCall).map(({ wish }) => wish.vehicleId) };
      }
      noteTrap(members);
      const postponedStart =
        ++traps % trapsBeforePostponing === 0 ? this.postponeOne([...members].filter(nextCall)) : undefined;
      const length = postponedStart ?? lastMove;
      takenBack += this.trail.length - length;
      this.takeBackTo(length);
    }
    return { moves: this.trail };
  }

  private earliest(): Runner | undefined {
    let best: Runner | undefined;
    let bestSeconds = Infinity;
    for (const runner of this.runners) {
      const { dueSeconds } = runner;
      if (dueSeconds < bestSeconds || (dueSeconds === bestSeconds && best && winsTie(runner, best))) {
        best = runner;
        bestSeconds = dueSeconds;
      }
    }
    return best;
  }

  private dueSeconds(runner: Runner, call: Call, events: number): number {
    const wanted = wantedSeconds(runner, call, events);
    if (!this.style.firstCome) return wanted;
    const leastSeconds = isDeparture(runner.position) ? call.waypoint.dwellSeconds : call.leastSeconds;
    return Math.max(wanted, runner.lastMoveSeconds + leastSeconds);
  }

  private wake(runner: Runner): void {
    const call = nextCall(runner);
    runner.blockedBy = undefined;
    runner.dueSeconds = call ? this.dueSeconds(runner, call, choices(runner, call)[0]) : Infinity;
  }

  private attempt(runner: Runner): void {
    const call = runner.calls[visitOf(runner.position)];
    const nowSeconds = Math.max(this.clockSeconds, runner.dueSeconds);
    const blockedBy: Runner[] = [];
    runner.dueSeconds = Infinity;
    for (const events of choices(runner, call)) {
      const dueSeconds = this.dueSeconds(runner, call, events);
      if (dueSeconds > nowSeconds) {
        runner.dueSeconds = dueSeconds;
        break;
      }
      const blockers = this.makeRun(runner, events, nowSeconds, false);
      if (!blockers) return;
      blockedBy.push(...blockers);
    }
    for (const blocker of blockedBy) blocker.waiters.push(runner);
    if (runner.dueSeconds === Infinity) runner.blockedBy = blockedBy;
  }

  /** Makes a move, and those that must follow before the vehicle may wait again; or none, and gives who is in the way. */
  private makeRun(runner: Runner, events: number, nowSeconds: number, goesOn: boolean): Runner[] | undefined {
    const call = runner.calls[visitOf(runner.position)];
    const event = arrivalAt(call.visit) + (runner.position % 2);
    const move = { journey: call.journey, event, end: event + events };
    const claims = claimsOf(call.waypoint.turn, move);
    const blockers = this.blockers(runner, call, claims, events);
    if (blockers) return blockers;
    this.make(runner, move, claims, nowSeconds, goesOn);
    if (mayEndAfter(call.waypoint.limits, move)) {
      if (runner.waiters.length > 0) for (const waiter of runner.waiters.splice(0)) this.wake(waiter);
      return undefined;
    }
    const further: Runner[] = [];
    for (const next of choices(runner, runner.calls[visitOf(runner.position)])) {
      const inTheWay = this.makeRun(runner, next, nowSeconds, true);
      if (!inTheWay) return undefined;
      further.push(...inTheWay);
    }
    this.undo(this.trail.pop()!);
    runner.dueSeconds = Infinity;
    return further;
  }

  /** An empty list where the move is barred by vehicles that never move. */
  private blockers(runner: Runner, call: Call, claims: Claims, events: number): Runner[] | undefined {
    const { vehicleId, waitsOutNarrowings } = runner.wish;
    const atSeconds = waitsOutNarrowings ? Number.MAX_VALUE : wantedSeconds(runner, call, events);
    const inTheWay = this.occupancy.blockers(claims, vehicleId, atSeconds);
    if (inTheWay) return this.runnersOf(inTheWay);
    const entersBlock = claims.takes.some(({ kind }) => kind === 'side');
    const oncoming =
      entersBlock && oncomingAhead(runner, (lane) => this.runnersOf(this.occupancy.holdersOf(lane)));
    if (oncoming) return [oncoming];
    const awaited =
      call.after?.find(isAhead) ??
      (isDeparture(runner.position + events - 1) ? call.leavesAfter?.find(isAhead) : undefined);
    if (awaited) return [awaited.runner];
    return runner.traps
      .get(runner.position + events)
      ?.find((spots) => spots.every((spot) => spot.runner.position === spot.position))
      ?.map((spot) => spot.runner);
  }

  private runnersOf(vehicleIds: readonly string[]): Runner[] {
    const runners: Runner[] = [];
    for (const id of vehicleIds) {
      const runner = this.byVehicle.get(id);
      if (runner) runners.push(runner);
    }
    return runners;
  }

  private make(
    runner: Runner,
    { journey, event, end }: Move,
    claims: Claims,
    nowSeconds: number,
    goesOn: boolean,
  ): void {
    const [clockBefore, lastMoveBefore] = [this.clockSeconds, runner.lastMoveSeconds];
    this.trail.push({ journey, event, end, runner, claims, goesOn, clockBefore, lastMoveBefore });
    this.occupancy.make(claims, runner.wish.vehicleId);
    this.clockSeconds = runner.lastMoveSeconds = nowSeconds;
    runner.position += end - event;
    this.wake(runner);
  }

  private undo({ runner, claims, event, end, clockBefore, lastMoveBefore }: Made): void {
    this.occupancy.undo(claims, runner.wish.vehicleId);
    runner.position -= end - event;
    runner.lastMoveSeconds = lastMoveBefore;
    this.clockSeconds = clockBefore;
  }

  private takeBackTo(length: number): void {
    for (const made of this.trail.splice(length).reverse()) this.undo(made);
    for (const runner of this.runners) {
      runner.waiters.length = 0;
      this.wake(runner);
    }
  }

  /**
   * Makes the trip that wanted to start last wait for the others' trips, and gives the place of its start in the trail.
   * A trip only ever waits for ones that wanted to start sooner, so these waits form no circle.
   */
  private postponeOne(members: Runner[]): number | undefined {
    const trips = members.map((runner) => {
      const { journey } = runner.calls[visitOf(runner.position)];
      const start = runner.calls.find((call) => call.journey === journey && call.visit === 0);
      const end = 2 * (runner.calls.findLastIndex((call) => call.journey === journey) + 1);
      const startsAt = this.trail.findLastIndex((move) => move.journey === journey && move.event === 0);
      const isUnderWay = journey === runner.calls[0].journey && runner.wish.fromEvent > 0;
      const { rankSeconds } = runner.calls.find((call) => call.journey === journey)!;
      const wanted = rankSeconds ?? (start && !isUnderWay ? start.departSeconds : -Infinity);
      return { runner, start, end, startsAt, wanted };
    });
    const rank = ({ runner }: { runner: Runner }): number => this.runners.indexOf(runner);
    trips.sort((a, b) => (a.wanted === b.wanted ? rank(a) - rank(b) : a.wanted - b.wanted));
    const last = trips.findLastIndex(({ startsAt }) => startsAt >= 0);
    if (last < 1) return undefined;
    const { start, startsAt } = trips[last];
    const spots = trips.slice(0, last).map(({ runner, end }): Spot => ({ runner, position: end }));
    if (start) start.after = [...(start.after ?? []), ...spots];
    return startsAt;
  }
}

const isAhead = (spot: Spot): boolean => spot.runner.position < spot.position;

/** Vehicles that were planned to end their day first are not kept waiting for those whom they will then block. */
function behindParked(runner: Runner): Stuck['behind'] {
  const { blockedBy = [] } = runner;
  const { journey } = runner.calls[visitOf(runner.position)];
  const endsFirst = (other: Runner): boolean =>
    !nextCall(other) &&
    (other.calls[other.calls.length - 1].journey.plannedEndSeconds ?? -Infinity) <=
      (journey.plannedEndSeconds ?? Infinity);
  if (blockedBy.length === 0 || !blockedBy.every(endsFirst)) return undefined;
  return { journey, parked: blockedBy.map(({ wish }) => wish.vehicleId) };
}

function noteTrap(members: Set<Runner>): void {
  const spots = [...members].map((runner): Spot => ({ runner, position: runner.position }));
  for (const { runner, position } of spots) {
    append(
      runner.traps,
      position,
      spots.filter((spot) => spot.runner !== runner),
    );
  }
}

/** Of two that enter a segment together, the one that is to leave it first must lead. */
function winsTie(a: Runner, b: Runner): boolean {
  const nextSeconds = ({ calls, position }: Runner): number => {
    const next = calls.at(visitOf(position) + 1);
    return next === undefined || next.visit === 0 ? -Infinity : next.arriveSeconds;
  };
  const [aSeconds, bSeconds] = [nextSeconds(a), nextSeconds(b)];
  return aSeconds === bSeconds ? a.wish.hasRightOfWay && !b.wish.hasRightOfWay : aSeconds < bSeconds;
}
