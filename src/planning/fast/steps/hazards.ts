import type { Bookings } from './bookings';
import type { StepJob } from './jobs';
import { CONGESTION, CROSSING, FOLLOWING, HEAD_ON, OVERTAKING, type Prices } from './prices';
import { continuesBlock, NEVER, type RoadArc, type RoadNode } from './step-network';
import type { BookedTraffic } from './traffic';

/**
 * The trouble that one more vehicle can run into on one passage: a drive along an arc, or a stay at a node. Each
 * hazard is a box, met by a passage whose entry and exit both lie within its limits.
 */
export class Hazards {
  count = 0;
  readonly firstEntry: number[] = [];
  readonly lastEntry: number[] = [];
  readonly firstExit: number[] = [];
  readonly lastExit: number[] = [];
  readonly price: number[] = [];
  private prices!: Prices;
  private vehicle = 0;
  private since = 0;
  private until = 0;

  constructor(private readonly traffic: BookedTraffic) {}

  /** Whose passages the lists are for from now on, and at what prices. */
  serve(job: StepJob, prices: Prices): void {
    this.vehicle = job.vehicle;
    this.prices = prices;
  }

  /** Begins a new list, for passages that lie between two times. */
  reset(since: number, until: number): void {
    this.count = 0;
    this.since = since;
    this.until = until;
  }

  addDrive(before: RoadArc | undefined, arc: RoadArc): void {
    const { traffic } = this;
    this.addSameWay(traffic.arcs[arc.index]);
    if (arc.blockWay >= 0) this.addOpposing(arc.blockWay, continuesBlock(before, arc));
    if (arc.capacity < NEVER) this.addFullPeriods(traffic.segments[arc.segment], arc.capacity);
    if (arc.to.isJunction) this.addPassing(arc.to);
  }

  /** A stay at the end of `arc`. */
  addStay({ to: node, blockWay }: RoadArc): void {
    this.addStanding(node);
    if (node.isJunction) this.addComing(CROSSING, this.traffic.junctions[node.index], this.junctionClearance);
    // This takes a stay within a block to go on through it. One that turns back is priced too high, never too low.
    if (blockWay >= 0 && node.isThrough && node.exits.some((exit) => exit.blockWay === blockWay))
      this.addOpposing(blockWay, true);
  }

  addStanding(node: RoadNode): void {
    if (node.capacity < NEVER) this.addFullPeriods(this.traffic.stands[node.index], node.capacity);
  }

  /** A start, which is a passage of no length. */
  addStart(node: RoadNode): void {
    if (node.isJunction) this.addPassing(node);
  }

  private get junctionClearance(): number {
    return this.traffic.roads.junctionClearance;
  }

  private addPassing(junction: RoadNode): void {
    const visits = this.traffic.junctions[junction.index];
    const { starts, ends, jobs, count } = visits;
    const margin = this.junctionClearance;
    for (let at = visits.firstEndingAfter(this.since - margin); at < count; at++) {
      if (starts[at] >= this.until + margin) break;
      if (jobs[at].vehicle !== this.vehicle)
        this.add(CROSSING, jobs[at], -NEVER, NEVER, starts[at] - margin + 1, ends[at] + margin - 1);
    }
  }

  addOpposing(blockWay: number, isInside: boolean): void {
    const uses = this.traffic.blockWays[blockWay ^ 1];
    const margin = this.traffic.roads.opposingClearance;
    if (isInside) return this.addComing(HEAD_ON, uses, margin);
    const { starts, ends, jobs, count } = uses;
    for (let at = uses.firstEndingAfter(this.since - margin); at < count; at++) {
      if (starts[at] >= this.until + margin) break;
      if (jobs[at].vehicle !== this.vehicle)
        this.add(HEAD_ON, jobs[at], -NEVER, ends[at] + margin - 1, starts[at] - margin + 1, NEVER);
    }
  }

  /** For a vehicle that is already on a resource: only the uses that begin during the passage are new to it. */
  private addComing(kind: number, uses: Bookings, margin: number): void {
    const { starts, jobs, count } = uses;
    for (let at = uses.firstStartingFrom(this.since + margin); at < count; at++) {
      if (starts[at] >= this.until + margin) break;
      if (jobs[at].vehicle !== this.vehicle)
        this.add(kind, jobs[at], -NEVER, starts[at] - margin, starts[at] - margin + 1, NEVER);
    }
  }

  private addSameWay(uses: Bookings): void {
    const { starts, ends, jobs, count } = uses;
    const gap = this.traffic.roads.followingGap;
    for (let at = uses.firstEndingAfter(this.since - gap); at < count; at++) {
      const entry = starts[at];
      const exit = ends[at];
      if (entry >= this.until + gap) break;
      if (jobs[at].vehicle === this.vehicle) continue;
      this.add(OVERTAKING, jobs[at], -NEVER, entry - 1, exit + 1, NEVER);
      this.add(OVERTAKING, jobs[at], entry + 1, NEVER, -NEVER, exit - 1);
      if (gap === 0) continue;
      // Entering before it, with it and after it; each too close at the entry, or only at the exit.
      this.add(FOLLOWING, jobs[at], -NEVER, entry - gap, exit - gap + 1, exit);
      this.add(FOLLOWING, jobs[at], entry - gap + 1, entry - 1, -NEVER, exit);
      this.add(FOLLOWING, jobs[at], entry, entry, -NEVER, NEVER);
      this.add(FOLLOWING, jobs[at], entry + 1, entry + gap - 1, exit, NEVER);
      this.add(FOLLOWING, jobs[at], entry + gap, NEVER, exit, exit + gap - 1);
    }
  }

  /** A period is full from the start of a stay that fills the place until a place is free again. */
  private addFullPeriods(stays: Bookings, capacity: number): void {
    const { starts, ends, jobs, count } = stays;
    const first = stays.firstEndingAfter(this.since);
    for (let at = first + capacity - 1; at < count && starts[at] < this.until; at++) {
      let fullUntil = starts[at];
      for (let leaver = first; leaver <= at; leaver++) {
        if (ends[leaver] <= fullUntil) continue;
        let staying = 0;
        for (let other = first; other <= at; other++) if (ends[other] >= ends[leaver]) staying++;
        if (staying >= capacity) fullUntil = ends[leaver];
      }
      if (fullUntil > starts[at])
        this.add(CONGESTION, jobs[at], -NEVER, fullUntil - 1, starts[at] + 1, NEVER);
    }
  }

  private add(
    kind: number,
    other: StepJob,
    firstEntry: number,
    lastEntry: number,
    firstExit: number,
    lastExit: number,
  ): void {
    if (firstEntry > lastEntry || firstExit > lastExit || lastEntry < this.since || lastExit < this.since)
      return;
    const at = this.count++;
    const { trouble, grudges } = this.prices;
    this.price[at] = grudges ? trouble[kind] * grudges[other.index] : trouble[kind];
    this.firstEntry[at] = firstEntry;
    this.lastEntry[at] = lastEntry;
    this.firstExit[at] = firstExit;
    this.lastExit[at] = lastExit;
  }
}
