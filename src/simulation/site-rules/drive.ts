// A shift with no plan and no dispatcher: drivers keep the site's rules, and hear of one another by radio.
import type { Problem } from '../../model/problem/problem';
import type { Vehicle } from '../../model/scenario';
import type { Movement } from '../../model/schedule';
import { Foreman, type DoneActivity } from '../foreman';
import type { Mishaps } from '../mishaps';
import { Closures } from './closures';
import { WorkBoard } from './work-board';
import type { Outing, Holdup } from './outing';
import { RoadState } from './road-state';
import { Manoeuvres, type Underground } from './manoeuvres';

/** A driver who waits looks again at once when one that it waits for moves. For anyone else's move, this often at most. */
const LOOK_SECONDS = 10;

export interface RuledShift {
  /** The listed ones in their order, and then those for demands as they set out. */
  trips: Movement[];
  activities: DoneActivity[];
  unfinishedTripIds: string[];
}

interface RadioDriver {
  vehicle: Vehicle;
  outing?: Outing;
  /** The node where it stands between trips. */
  parkedAt?: number;
  /** When it next looks whether it can move, if nothing makes it look sooner. */
  lookSeconds: number;
  /** Where it could not move: since when, when it last looked, and for whom it waits. */
  waiting?: { sinceSeconds: number; lookedSeconds: number; others: readonly Outing[] };
}

export function driveBySiteRules(problem: Problem, mishaps: Mishaps): RuledShift {
  return new RadioShift(problem.with({ restrictions: mishaps.roadEvents }), mishaps).drive();
}

class RadioShift {
  private readonly around: Underground;
  private readonly foreman: Foreman;
  private readonly manoeuvres: Manoeuvres;
  private readonly drivers: RadioDriver[];
  private readonly trips: Movement[] = [];
  private nowSeconds = 0;

  constructor(problem: Problem, mishaps: Mishaps) {
    const roads = new RoadState(problem);
    this.foreman = new Foreman(mishaps);
    const closures = new Closures(problem, roads, this.foreman);
    this.around = { problem, mishaps, roads, closures, board: new WorkBoard(problem, this.foreman) };
    this.manoeuvres = new Manoeuvres(this.around);
    this.drivers = problem.vehicles.map((vehicle) => {
      const start = problem.trips.find((trip) => trip.vehicle === vehicle.id)?.from ?? vehicle.home;
      const parkedAt = start === undefined ? undefined : problem.network.nodeIndex(start);
      if (parkedAt !== undefined) roads.parked[parkedAt]++;
      return { vehicle, parkedAt, lookSeconds: 0 };
    });
  }

  drive(): RuledShift {
    const { problem, roads, closures, board } = this.around;
    for (let changeSeconds = 0; ;) {
      roads.setTime(this.nowSeconds);
      this.manoeuvres.nowSeconds = this.nowSeconds;
      if (this.nowSeconds >= changeSeconds) this.wakeAll();
      do this.settle();
      while (this.endStandstill());
      changeSeconds = closures.nextChangeSeconds(this.nowSeconds);
      // It can't happen while the way out is kept, but those in the yard would wait for their turn for ever.
      if (changeSeconds === Infinity && this.isAtStandstill()) break;
      const nextSeconds = this.drivers.reduce((next, one) => Math.min(next, one.lookSeconds), changeSeconds);
      if (nextSeconds < Infinity) this.nowSeconds = problem.onStep(nextSeconds);
      else if (!this.takeLastResort()) break;
    }
    const activities = [...this.foreman.done.values()];
    const ranks = new Map(problem.trips.map(({ id }, rank) => [id, rank]));
    const trips = this.trips.toSorted(
      (a, b) => (ranks.get(a.id) ?? ranks.size) - (ranks.get(b.id) ?? ranks.size),
    );
    return { trips, activities, unfinishedTripIds: board.unfinishedTripIds() };
  }

  /** Makes every move that can be made now. */
  private settle(): void {
    const { closures, board } = this.around;
    for (;;) {
      while (closures.startNext(this.nowSeconds, (id) => board.isOver(id, this.nowSeconds))) this.wakeAll();
      let first: RadioDriver | undefined;
      for (const driver of this.drivers)
        if (driver.lookSeconds <= this.nowSeconds && (!first || this.goesBefore(driver, first)))
          first = driver;
      if (!first) return;
      this.look(first);
    }
  }

  /** Those under way go by rank, and those in the yard by the work that hangs on them; then whoever has waited longest. */
  private goesBefore(a: RadioDriver, b: RadioDriver): boolean {
    const rankOf = ({ outing }: RadioDriver): number => outing?.hops[outing.place >> 1].rank ?? -1;
    const workOf = ({ outing, vehicle }: RadioDriver): number =>
      outing ? 0 : this.around.board.workLeft(vehicle);
    const sinceOf = ({ waiting }: RadioDriver): number => waiting?.sinceSeconds ?? this.nowSeconds;
    return (rankOf(a) - rankOf(b) || workOf(a) - workOf(b) || sinceOf(b) - sinceOf(a)) > 0;
  }

  private look(driver: RadioDriver): void {
    const { nowSeconds } = this;
    const { outing, vehicle } = driver;
    if (outing) outing.wait = undefined;
    driver.lookSeconds = this.around.mishaps.afterWorking(vehicle.id, nowSeconds, 0);
    if (driver.lookSeconds > nowSeconds) return void (driver.waiting = undefined);
    const wait = outing ? this.manoeuvres.advance(outing) : this.takeWork(driver);
    if (!wait) return this.moved(driver);
    if (outing) outing.wait = wait;
    driver.lookSeconds = wait.untilSeconds ?? Infinity;
    const sinceSeconds = driver.waiting?.sinceSeconds ?? nowSeconds;
    driver.waiting = { sinceSeconds, lookedSeconds: nowSeconds, others: wait.others };
  }

  /** Sets out on the most pressing trip that can start now. */
  private takeWork(driver: RadioDriver, mayParkInZone = false): Holdup | undefined {
    const { problem, roads, closures, board } = this.around;
    const waits: Holdup[] = [];
    const { parkedAt } = driver;
    if (parkedAt !== undefined) roads.parked[parkedAt]--;
    for (const outing of board.offersFor(driver.vehicle)) {
      const { trip, vehicle } = outing.task;
      const end = problem.network.nodeIndex(trip.to);
      const staysInZone = !mayParkInZone && closures.isNeededClear(end) && board.isLastListed(trip);
      const wait = staysInZone
        ? { others: [] }
        : (board.waitToStart(outing, this.nowSeconds) ?? this.manoeuvres.start(outing));
      if (wait) {
        waits.push(wait);
        continue;
      }
      board.begin(outing);
      const { demand, visits } = outing;
      this.trips.push({ id: trip.id, vehicle: vehicle.id, ...(demand !== undefined && { demand }), visits });
      Object.assign(driver, { outing, parkedAt: end });
      return undefined;
    }
    if (parkedAt !== undefined) roads.parked[parkedAt]++;
    const untilSeconds = Math.min(...waits.map((wait) => wait.untilSeconds ?? Infinity));
    return { others: waits.flatMap(({ others }) => others), untilSeconds };
  }

  private moved(driver: RadioDriver): void {
    const outing = driver.outing!;
    driver.waiting = undefined;
    driver.lookSeconds = outing.readySeconds;
    if (outing.place === outing.endPlace) {
      this.around.board.end(outing);
      driver.outing = undefined;
      driver.lookSeconds = this.nowSeconds + outing.task.trip.turnaroundSeconds;
    }
    for (const other of this.drivers) {
      if (!other.waiting) continue;
      const { others, lookedSeconds } = other.waiting;
      const dueSeconds = others.includes(outing) ? this.nowSeconds : lookedSeconds + LOOK_SECONDS;
      other.lookSeconds = Math.min(other.lookSeconds, dueSeconds);
    }
  }

  private wakeAll(): void {
    for (const driver of this.drivers) if (driver.waiting) driver.lookSeconds = this.nowSeconds;
  }

  /** Whether all who are under way wait for one another. */
  private isAtStandstill(): boolean {
    const isUnderWay = ({ outing }: RadioDriver): boolean => outing !== undefined;
    return (
      this.drivers.some(isUnderWay) &&
      this.drivers.every((one) => !isUnderWay(one) || one.lookSeconds === Infinity)
    );
  }

  /** At a standstill the first of the way out goes, whoever has the right of way. */
  private endStandstill(): boolean {
    const move = this.isAtStandstill() && this.manoeuvres.wayOut.nextMove();
    if (!move) return false;
    const driver = this.drivers.find(({ outing }) => outing === move.outing)!;
    const upSeconds = this.around.mishaps.afterWorking(driver.vehicle.id, this.nowSeconds, 0);
    const wait =
      upSeconds > this.nowSeconds
        ? { untilSeconds: upSeconds }
        : this.manoeuvres.tryMove(move.outing, move.place);
    if (wait) driver.lookSeconds = wait.untilSeconds ?? Infinity;
    else this.moved(driver);
    return !wait;
  }

  /**
   * Nobody is under way, and no time will bring anything. Work that is left may need a vehicle to park in a zone or in
   * a full parking place. It is done all the same, and the outcome shows the breach or the conflict.
   */
  private takeLastResort(): boolean {
    const { problem, roads, closures, board } = this.around;
    const idle = this.drivers.filter(({ outing }) => !outing);
    const setsOut = (driver: RadioDriver): boolean => {
      driver.lookSeconds = this.around.mishaps.afterWorking(driver.vehicle.id, this.nowSeconds, 0);
      const wait =
        driver.lookSeconds > this.nowSeconds
          ? { untilSeconds: driver.lookSeconds }
          : this.takeWork(driver, true);
      if (!wait) this.moved(driver);
      else driver.lookSeconds = wait.untilSeconds ?? Infinity;
      return driver.lookSeconds < Infinity;
    };
    if (idle.some(setsOut)) return true;
    if (closures.startNext(this.nowSeconds, (id) => board.isOver(id, this.nowSeconds), true)) return true;
    const full = problem.nodes
      .map((_, node) => node)
      .filter((node) => roads.isLimitedParking(node) && roads.roomAt(node) <= 0);
    for (const node of full) roads.liftCapacity(node);
    return full.length > 0;
  }
}
