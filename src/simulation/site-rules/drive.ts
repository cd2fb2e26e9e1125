// A shift with no plan and no dispatcher: drivers keep the site's rules, and hear of one another by radio.
import type { Problem } from '../../model/problem/problem';
import type { Vehicle } from '../../model/scenario';
import type { Movement } from '../../model/schedule';
import { Foreman, type DoneActivity } from '../foreman';
import type { Mishaps } from '../mishaps';
import { Closures } from './closures';
import { Jobs } from './jobs';
import type { Journey, Wait } from './journey';
import { Roads } from './roads';
import { Traffic, type Site } from './traffic';

/** A driver who waits looks again at once when one that it waits for moves. For anyone else's move, this often at most. */
const LOOK_SECONDS = 10;

export interface RuledShift {
  /** The listed ones in their order, and then those for demands as they set out. */
  trips: Movement[];
  activities: DoneActivity[];
  unfinishedTripIds: string[];
}

interface Driver {
  vehicle: Vehicle;
  journey?: Journey;
  /** The node where it stands between trips. */
  parkedAt?: number;
  /** When it next looks whether it can move, if nothing makes it look sooner. */
  lookSeconds: number;
  /** Where it could not move: since when, when it last looked, and for whom it waits. */
  waiting?: { sinceSeconds: number; lookedSeconds: number; others: readonly Journey[] };
}

export function driveBySiteRules(problem: Problem, mishaps: Mishaps): RuledShift {
  return new Shift(problem.with({ restrictions: mishaps.roadEvents }), mishaps).drive();
}

class Shift {
  private readonly site: Site;
  private readonly foreman: Foreman;
  private readonly traffic: Traffic;
  private readonly drivers: Driver[];
  private readonly trips: Movement[] = [];
  private nowSeconds = 0;

  constructor(problem: Problem, mishaps: Mishaps) {
    const roads = new Roads(problem);
    this.foreman = new Foreman(mishaps);
    const closures = new Closures(problem, roads, this.foreman);
    this.site = { problem, mishaps, roads, closures, jobs: new Jobs(problem, this.foreman) };
    this.traffic = new Traffic(this.site);
    this.drivers = problem.vehicles.map((vehicle) => {
      const start = problem.trips.find((trip) => trip.vehicle === vehicle.id)?.from ?? vehicle.home;
      const parkedAt = start === undefined ? undefined : problem.network.nodeIndex(start);
      if (parkedAt !== undefined) roads.parked[parkedAt]++;
      return { vehicle, parkedAt, lookSeconds: 0 };
    });
  }

  drive(): RuledShift {
    const { problem, roads, closures, jobs } = this.site;
    for (let changeSeconds = 0; ;) {
      roads.setTime(this.nowSeconds);
      this.traffic.nowSeconds = this.nowSeconds;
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
    return { trips, activities, unfinishedTripIds: jobs.unfinishedTripIds() };
  }

  /** Makes every move that can be made now. */
  private settle(): void {
    const { closures, jobs } = this.site;
    for (;;) {
      while (closures.startNext(this.nowSeconds, (id) => jobs.isOver(id, this.nowSeconds))) this.wakeAll();
      let first: Driver | undefined;
      for (const driver of this.drivers)
        if (driver.lookSeconds <= this.nowSeconds && (!first || this.goesBefore(driver, first)))
          first = driver;
      if (!first) return;
      this.look(first);
    }
  }

  /** Those under way go by rank, and those in the yard by the work that hangs on them; then whoever has waited longest. */
  private goesBefore(a: Driver, b: Driver): boolean {
    const rankOf = ({ journey }: Driver): number => journey?.steps[journey.place >> 1].rank ?? -1;
    const workOf = ({ journey, vehicle }: Driver): number => (journey ? 0 : this.site.jobs.workLeft(vehicle));
    const sinceOf = ({ waiting }: Driver): number => waiting?.sinceSeconds ?? this.nowSeconds;
    return (rankOf(a) - rankOf(b) || workOf(a) - workOf(b) || sinceOf(b) - sinceOf(a)) > 0;
  }

  private look(driver: Driver): void {
    const { nowSeconds } = this;
    const { journey, vehicle } = driver;
    if (journey) journey.wait = undefined;
    driver.lookSeconds = this.site.mishaps.afterWorking(vehicle.id, nowSeconds, 0);
    if (driver.lookSeconds > nowSeconds) return void (driver.waiting = undefined);
    const wait = journey ? this.traffic.advance(journey) : this.takeWork(driver);
    if (!wait) return this.moved(driver);
    if (journey) journey.wait = wait;
    driver.lookSeconds = wait.untilSeconds ?? Infinity;
    const sinceSeconds = driver.waiting?.sinceSeconds ?? nowSeconds;
    driver.waiting = { sinceSeconds, lookedSeconds: nowSeconds, others: wait.others };
  }

  /** Sets out on the most pressing trip that can start now. */
  private takeWork(driver: Driver, mayParkInZone = false): Wait | undefined {
    const { problem, roads, closures, jobs } = this.site;
    const waits: Wait[] = [];
    const { parkedAt } = driver;
    if (parkedAt !== undefined) roads.parked[parkedAt]--;
    for (const journey of jobs.offersFor(driver.vehicle)) {
      const { trip, vehicle } = journey.task;
      const end = problem.network.nodeIndex(trip.to);
      const staysInZone = !mayParkInZone && closures.isNeededClear(end) && jobs.isLastListed(trip);
      const wait = staysInZone
        ? { others: [] }
        : (jobs.waitToStart(journey, this.nowSeconds) ?? this.traffic.start(journey));
      if (wait) {
        waits.push(wait);
        continue;
      }
      jobs.begin(journey);
      const { demand, visits } = journey;
      this.trips.push({ id: trip.id, vehicle: vehicle.id, ...(demand !== undefined && { demand }), visits });
      Object.assign(driver, { journey, parkedAt: end });
      return undefined;
    }
    if (parkedAt !== undefined) roads.parked[parkedAt]++;
    const untilSeconds = Math.min(...waits.map((wait) => wait.untilSeconds ?? Infinity));
    return { others: waits.flatMap(({ others }) => others), untilSeconds };
  }

  private moved(driver: Driver): void {
    const journey = driver.journey!;
    driver.waiting = undefined;
    driver.lookSeconds = journey.readySeconds;
    if (journey.place === journey.endPlace) {
      this.site.jobs.end(journey);
      driver.journey = undefined;
      driver.lookSeconds = this.nowSeconds + journey.task.trip.turnaroundSeconds;
    }
    for (const other of this.drivers) {
      if (!other.waiting) continue;
      const { others, lookedSeconds } = other.waiting;
      const dueSeconds = others.includes(journey) ? this.nowSeconds : lookedSeconds + LOOK_SECONDS;
      other.lookSeconds = Math.min(other.lookSeconds, dueSeconds);
    }
  }

  private wakeAll(): void {
    for (const driver of this.drivers) if (driver.waiting) driver.lookSeconds = this.nowSeconds;
  }

  /** Whether all who are under way wait for one another. */
  private isAtStandstill(): boolean {
    const isUnderWay = ({ journey }: Driver): boolean => journey !== undefined;
    return (
      this.drivers.some(isUnderWay) &&
      this.drivers.every((one) => !isUnderWay(one) || one.lookSeconds === Infinity)
    );
  }

  /** At a standstill the first of the way out goes, whoever has the right of way. */
  private endStandstill(): boolean {
    const move = this.isAtStandstill() && this.traffic.wayOut.nextMove();
    if (!move) return false;
    const driver = this.drivers.find(({ journey }) => journey === move.journey)!;
    const upSeconds = this.site.mishaps.afterWorking(driver.vehicle.id, this.nowSeconds, 0);
    const wait =
      upSeconds > this.nowSeconds
        ? { untilSeconds: upSeconds }
        : this.traffic.tryMove(move.journey, move.place);
    if (wait) driver.lookSeconds = wait.untilSeconds ?? Infinity;
    else this.moved(driver);
    return !wait;
  }

  /**
   * Nobody is under way, and no time will bring anything. Work that is left may need a vehicle to park in a zone or in
   * a full parking place. It is done all the same, and the outcome shows the breach or the conflict.
   */
  private takeLastResort(): boolean {
    const { problem, roads, closures, jobs } = this.site;
    const idle = this.drivers.filter(({ journey }) => !journey);
    const setsOut = (driver: Driver): boolean => {
      driver.lookSeconds = this.site.mishaps.afterWorking(driver.vehicle.id, this.nowSeconds, 0);
      const wait =
        driver.lookSeconds > this.nowSeconds
          ? { untilSeconds: driver.lookSeconds }
          : this.takeWork(driver, true);
      if (!wait) this.moved(driver);
      else driver.lookSeconds = wait.untilSeconds ?? Infinity;
      return driver.lookSeconds < Infinity;
    };
    if (idle.some(setsOut)) return true;
    if (closures.startNext(this.nowSeconds, (id) => jobs.isOver(id, this.nowSeconds), true)) return true;
    const full = problem.nodes
      .map((_, node) => node)
      .filter((node) => roads.isLimitedParking(node) && roads.roomAt(node) <= 0);
    for (const node of full) roads.liftCapacity(node);
    return full.length > 0;
  }
}
