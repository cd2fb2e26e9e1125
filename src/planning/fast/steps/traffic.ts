import type { Random } from '../../../model/random';
import { bookingsFor, type Bookings } from './bookings';
import { Departures } from './departures';
import type { StepJob } from './jobs';
import type { TimedRoute } from './timed-route';
import { BREACH, CONGESTION, CROSSING, FOLLOWING, HEAD_ON, OVERTAKING, TROUBLE_KINDS } from './prices';
import { continuesBlock, NEVER, type RoadNode, type StepNetwork } from './step-network';

type Sign = 1 | -1;

/** Who uses what and when, with a running count of the trouble among them. It counts as the model does. */
export class BookedTraffic {
  readonly trouble = new Int32Array(TROUBLE_KINDS);
  /** The jobs that were in trouble with the route that was last added or removed. */
  readonly met: StepJob[] = [];
  readonly junctions: Bookings[];
  readonly stands: Bookings[];
  readonly departures: Departures[];
  readonly arcs: Bookings[];
  readonly segments: Bookings[];
  readonly blockWays: Bookings[];

  constructor(readonly roads: StepNetwork) {
    this.junctions = bookingsFor(roads.nodes.length);
    this.stands = bookingsFor(roads.nodes.length);
    this.departures = roads.nodes.map(() => new Departures(roads));
    this.arcs = bookingsFor(roads.arcs.length);
    this.segments = bookingsFor(roads.segmentCount);
    this.blockWays = bookingsFor(2 * roads.segmentCount);
  }

  /** Adds a route, or with a sign of -1 removes it. */
  book(job: StepJob, route: TimedRoute, sign: Sign): void {
    this.met.length = 0;
    this.bookDeparture(job, route.start, sign);
    this.bookVisit(job, job.from, route.start, route.start, sign);
    this.bookRoute(job, route, sign);
  }

  /** All of a route but its start. It stands at its last node until its end. */
  bookRoute(job: StepJob, { arcs, times, start, end }: TimedRoute, sign: Sign): void {
    let blockEntry = start;
    for (let at = 0; at < arcs.length; at++) {
      const arc = arcs[at];
      const isLast = at === arcs.length - 1;
      const entry = times[2 * at];
      const exit = times[2 * at + 1];
      const onward = isLast ? end : times[2 * at + 2];
      this.bookSameWay(job, this.arcs[arc.index], entry, exit, sign);
      if (arc.capacity < NEVER)
        this.bookPlace(job, this.segments[arc.segment], arc.capacity, entry, exit, sign);
      if (isLast || !continuesBlock(arc, arcs[at + 1])) {
        if (arc.blockWay >= 0) this.bookBlock(job, arc.blockWay, blockEntry, exit, sign);
        blockEntry = onward;
      }
      this.bookVisit(job, arc.to, exit, onward, sign);
    }
  }

  /** A job that drives one of a route's arcs, or passes one of its junctions, just before or after it. */
  neighbourOf({ arcs, times }: TimedRoute, random: Random): StepJob | undefined {
    const at = random.below(arcs.length);
    const { index, to } = arcs[at];
    const [uses, time] = to.isJunction
      ? [this.junctions[to.index], times[2 * at + 1]]
      : [this.arcs[index], times[2 * at]];
    const place = uses.firstStartingFrom(time) + (random.chance(0.5) ? 1 : -1);
    return place >= 0 && place < uses.count ? uses.jobs[place] : undefined;
  }

  private bookDeparture(job: StepJob, start: number, sign: Sign): void {
    const departures = this.departures[job.from.index];
    if (sign < 0) departures.remove(job, start);
    this.trouble[BREACH] += sign * departures.breachesAt(start);
    departures.findBreached(start, this.met);
    if (sign > 0) departures.add(job, start, start);
  }

  private bookVisit(job: StepJob, node: RoadNode, arrive: number, depart: number, sign: Sign): void {
    if (node.isJunction) {
      const visits = this.junctions[node.index];
      this.meetWithin(CROSSING, job, visits, arrive, depart, this.roads.junctionClearance, sign);
      record(visits, job, arrive, depart, sign);
    }
    if (depart > arrive && node.capacity < NEVER)
      this.bookPlace(job, this.stands[node.index], node.capacity, arrive, depart, sign);
  }

  private bookBlock(job: StepJob, blockWay: number, entry: number, exit: number, sign: Sign): void {
    this.meetWithin(
      HEAD_ON,
      job,
      this.blockWays[blockWay ^ 1],
      entry,
      exit,
      this.roads.opposingClearance,
      sign,
    );
    record(this.blockWays[blockWay], job, entry, exit, sign);
  }

  private meetWithin(
    kind: number,
    job: StepJob,
    uses: Bookings,
    start: number,
    end: number,
    margin: number,
    sign: Sign,
  ): void {
    const { starts, ends, jobs, count } = uses;
    for (let at = uses.firstEndingAfter(start - margin); at < count && starts[at] < end + margin; at++)
      if (start < ends[at] + margin && jobs[at].vehicle !== job.vehicle) this.meet(kind, jobs[at], sign);
  }

  private bookSameWay(job: StepJob, uses: Bookings, entry: number, exit: number, sign: Sign): void {
    const { starts, ends, jobs, count } = uses;
    const gap = this.roads.followingGap;
    for (let at = uses.firstEndingAfter(entry - gap); at < count && starts[at] < exit + gap; at++) {
      if (jobs[at].vehicle === job.vehicle) continue;
      const entryGap = starts[at] - entry;
      const exitGap = ends[at] - exit;
      if (entryGap > 0 ? exitGap < 0 : entryGap < 0 && exitGap > 0) this.meet(OVERTAKING, jobs[at], sign);
      else if (Math.abs(entryGap) < gap || Math.abs(exitGap) < gap) this.meet(FOLLOWING, jobs[at], sign);
    }
    record(uses, job, entry, exit, sign);
  }

  /** Congestion is no matter of pairs, so the newcomers during the stay are counted with it and without it. */
  private bookPlace(
    job: StepJob,
    stays: Bookings,
    capacity: number,
    start: number,
    end: number,
    sign: Sign,
  ): void {
    const before = countCongested(stays, capacity, start, end);
    record(stays, job, start, end, sign);
    const change = countCongested(stays, capacity, start, end) - before;
    if (change === 0) return;
    this.trouble[CONGESTION] += change;
    for (let at = stays.firstEndingAfter(start); at < stays.count && stays.starts[at] < end; at++)
      if (stays.ends[at] > start && stays.jobs[at] !== job) this.met.push(stays.jobs[at]);
  }

  private meet(kind: number, other: StepJob, sign: Sign): void {
    this.trouble[kind] += sign;
    this.met.push(other);
  }
}

function record(uses: Bookings, job: StepJob, start: number, end: number, sign: Sign): void {
  if (sign > 0) uses.add(job, start, end);
  else uses.remove(job, start);
}

/** Of the stays that begin from `since` and before `until`, those that find the place full. */
function countCongested(stays: Bookings, capacity: number, since: number, until: number): number {
  const { starts, ends, count } = stays;
  const first = stays.firstEndingAfter(since);
  let congested = 0;
  for (let at = first + capacity; at < count && starts[at] < until; at++) {
    if (starts[at] < since) continue;
    let present = 0;
    for (let other = first; other < at; other++) if (ends[other] > starts[at]) present++;
    if (present >= capacity) congested++;
  }
  return congested;
}
