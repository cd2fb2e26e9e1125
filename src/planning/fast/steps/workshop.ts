import type { Problem } from '../../../model/problem/problem';
import type { Random } from '../../../model/random';
import type { Schedule, TimeObjective } from '../../../model/schedule';
import { GRID_STEPS, MAX_GRID_MARGIN } from '../grid/grid';
import { GridSearch } from '../grid/grid-search';
import { snapshotOf, StepArchive, type Snapshot } from './archive';
import { comfort, EARLY, earlyEnds, fewestConflicts, SOONEST, thrifty, UNHINDERED, type Goal } from './goals';
import { jobsOf, type StepJob, type TripToPlan } from './jobs';
import { jobsToReplan } from './jobs-to-replan';
import { Mover } from './mover';
import { negotiate, tighten } from './negotiate';
import { polish } from './polish';
import { CONGESTION, PROHIBITIVE, type Prices } from './prices';
import { StepNetwork } from './step-network';
import { sweep } from './sweep';
import { fromScheduledTrip, toScheduledTrip } from './timed-route';
import { StepTimetable } from './timetable';

/** Work that yields after each short move. */
export type Attempt = Generator<void>;

/** Up to this many trips, the whole front is worth about as much time as its safe end. */
export const SMALL_JOB_COUNT = 40;
// The grid's tables hold each arc at each pace, and making them can't be interrupted.
const MAX_GRID_ROWS = 1000;
const MAX_MOVES_A_JOB = 100;
const MOVES_A_PAIR = 5;
// A move off the grid takes about ten times as long as one on it.
const OFF_GRID_SHARE = 0.2;
const WAITING_CHANCE = 0.2;
const AFRESH_CHANCE = 0.5;
// Against a step by which a job is over sooner, a step underground only settles a tie.
const TRIP_TIME_WEIGHT = 0.001;
// As a share of the makespan: a vehicle that ends this much sooner than another counts 1/e as much.
const SOFTNESS = 0.1;
// The delay that a conflict is worth. With time to spend it is a whole trip and more.
const HURRIED_CONFLICT_IN_TRIPS = 0.1;
const MAX_URGENCY = 0.3;

/** The ways of making a timetable for one set of trips, each of which offers its result to the archive. */
export class Workshop {
  readonly roads: StepNetwork;
  readonly jobs: StepJob[];
  readonly archive: StepArchive;
  /** The length of an average trip on empty roads. */
  readonly tripSteps: number;
  /** How many moves make one attempt at a deadline. */
  readonly attemptMoves: number;
  /** Whether its news may include a schedule with no conflict. */
  offersSafeEnd = true;
  private readonly timetable: StepTimetable;
  private readonly mover: Mover;
  private grid?: GridSearch;

  constructor(
    problem: Problem,
    trips: readonly TripToPlan[],
    private readonly random: Random,
    private readonly objective: TimeObjective,
  ) {
    this.roads = new StepNetwork(problem);
    this.jobs = jobsOf(problem, this.roads, trips);
    this.archive = new StepArchive(this.roads.horizon);
    this.tripSteps = this.jobs.reduce((sum, job) => sum + job.leastDuration, 0) / this.jobs.length;
    this.attemptMoves = this.jobs.length * Math.min(MAX_MOVES_A_JOB, MOVES_A_PAIR * this.jobs.length);
    this.timetable = new StepTimetable(this.roads, this.jobs);
    this.mover = new Mover(this.timetable, random);
  }

  /** Takes in a valid schedule, if it is one of the same trips. */
  adopt({ trips }: Schedule): void {
    const byId = new Map(trips.map((trip) => [trip.id, trip]));
    const isSame = ({ trip, previous }: StepJob): boolean => {
      const entry = byId.get(trip.id);
      if (!entry || trip.demand === undefined) return entry !== undefined;
      const isInOrder = !previous || byId.get(previous.trip.id)!.visits[0].depart < entry.visits[0].depart;
      return entry.demand === trip.demand && entry.vehicle === trip.vehicle && isInOrder;
    };
    if (trips.length !== this.jobs.length || !this.jobs.every(isSame)) return;
    // An attempt may be under way in the workshop's own timetable.
    const scratch = new StepTimetable(this.roads, this.jobs);
    scratch.load(this.jobs.map(({ trip }) => fromScheduledTrip(this.roads, byId.get(trip.id)!)));
    this.archive.add({ ...snapshotOf(scratch, this.objective), isNew: false });
  }

  /** The schedules that are better than those it last gave. */
  news(): Schedule[] {
    const fresh = this.archive.all.filter(
      ({ isNew, conflicts }) => isNew && (conflicts > 0 || this.offersSafeEnd),
    );
    for (const entry of fresh) entry.isNew = false;
    return fresh.map(({ routes }) => ({
      trips: this.jobs.map((job) => toScheduledTrip(this.roads, job, routes[job.index])),
    }));
  }

  get isSmall(): boolean {
    return this.jobs.length <= SMALL_JOB_COUNT;
  }

  fewestConflicts(deadline: number): Goal {
    return fewestConflicts(deadline, this.tripSteps, this.isSmall);
  }

  fitsGrid(deadline: number): boolean {
    if (deadline > GRID_STEPS || this.roads.margin > MAX_GRID_MARGIN) return false;
    const speeds = new Set(
      this.jobs.flatMap((job) => [job.outbound.drivingSteps, job.homeward.drivingSteps]),
    );
    const paces = new Set([...speeds].map((steps) => steps.join()));
    return paces.size * this.roads.arcs.length <= MAX_GRID_ROWS;
  }

  /** First come, first served, with no conflict. */
  buildSafeEnd(): Attempt {
    return this.build(this.objective === 'makespan' ? EARLY : UNHINDERED, 0);
  }

  /** The most urgent first, whatever the conflicts. */
  buildFastEnd(): Attempt {
    return this.build(SOONEST, 1);
  }

  /** Plans the end of a timetable again, with few conflicts, so that it ends at about another deadline. */
  *refit(from: Snapshot, deadline: number, urgency: number, breadth = 1): Attempt {
    const open = jobsToReplan(this.jobs, from, deadline, breadth);
    this.timetable.load(this.jobs.map((job) => (open.has(job) ? undefined : from.routes[job.index])));
    const prices = thrifty(
      this.tripSteps,
      deadline > from.makespan ? breadth ** 2 : HURRIED_CONFLICT_IN_TRIPS,
    );
    yield* sweep(this.mover, { prices, urgency, pace: 0, deadline });
    this.keep();
  }

  /** Plans again, with no conflict and with care, all that starts from a time on. */
  *rebuild(from: Snapshot, since: number, pace: number, hasTime: (placedShare: number) => boolean): Attempt {
    const goal = earlyEnds(from.makespan, SOFTNESS * from.makespan);
    this.timetable.load(from.routes.map((route) => (route.start < since ? route : undefined)));
    const urgency = MAX_URGENCY * this.random.next();
    yield* sweep(this.mover, { prices: goal.prices, urgency, pace, improve: { goal, hasTime } });
    this.keep();
  }

  *negotiate(from: Snapshot, goal: Goal, mayGoOn: () => boolean): Attempt {
    this.timetable.load(from.routes);
    if (!(yield* tighten(this.mover, goal))) return;
    yield* negotiate(this.mover, goal, mayGoOn);
    this.keep();
  }

  *negotiateOnGrid(from: Snapshot, deadline: number): Attempt {
    const { timetable, random } = this;
    this.grid ??= new GridSearch(this.roads, this.jobs, random);
    const start = random.chance(AFRESH_CHANCE) ? [] : from.routes;
    const routes = yield* this.grid.negotiate(start, deadline, this.attemptMoves);
    timetable.load(routes ?? from.routes);
    const found = this.keep();
    // The grid knows nothing of places for more than one, of caps above none, or of waits.
    const isSound = routes && found.faults === 0 && timetable.traffic.trouble[CONGESTION] === 0;
    if (isSound && (this.roads.rules.holding === 'none' || !random.chance(WAITING_CHANCE))) return;
    let moves = OFF_GRID_SHARE * this.attemptMoves;
    const goal = this.fewestConflicts(deadline);
    yield* this.negotiate(random.pick([found, from]), goal, () => moves-- > 0);
  }

  /** Makes an entry better to drive, and no worse in its objectives. */
  *polish(entry: Snapshot, rounds: number, hasTime: () => boolean): Generator<void> {
    // Where the total trip time is the objective, no gain in anything else may add a step to it.
    const tripWeight = this.objective === 'makespan' ? TRIP_TIME_WEIGHT : PROHIBITIVE / 1000;
    const goal = comfort(entry.makespan, tripWeight);
    this.timetable.load(entry.routes);
    const work = polish(this.mover, goal, rounds);
    while (hasTime() && !work.next().done) yield;
    this.keep().isNew = true;
  }

  private *build(prices: Prices, urgency: number): Attempt {
    this.timetable.load([]);
    yield* sweep(this.mover, { prices, urgency, pace: 0 });
    this.keep();
  }

  private keep(): Snapshot {
    const snapshot = snapshotOf(this.timetable, this.objective);
    this.archive.add(snapshot);
    return snapshot;
  }
}
