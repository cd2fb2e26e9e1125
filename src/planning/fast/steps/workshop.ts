import type { Network } from '../../../model/network';
import type { Random } from '../../../model/random';
import type { Scenario } from '../../../model/scenario';
import type { Schedule, TimeObjective } from '../../../model/schedule';
import { GRID_STEPS, MAX_GRID_MARGIN } from '../grid/grid';
import { GridSearch } from '../grid/grid-search';
import { Archive, snapshotOf, type Snapshot } from './archive';
import { faultsOf, type Goal } from './goal';
import { comfort, EARLY, earlyEnds, fewestConflicts, SOONEST, UNHINDERED } from './goals';
import { jobsOf, type Job, type PlannedTrip } from './jobs';
import { fromScheduledTrip, toScheduledTrip } from './journey';
import { Mover } from './mover';
import { negotiate, tighten } from './negotiate';
import { polish } from './polish';
import { CONGESTION, type Prices } from './prices';
import { Roads } from './roads';
import { sweep } from './sweep';
import { Timetable } from './timetable';

/** Work that yields after each short move. It says whether it added to the archive. */
export type Attempt = Generator<void, boolean>;

const MAX_GRID_ARCS = 400;
const GRID_MOVES_A_JOB = 100;
const MOVES_A_JOB_AFTER_GRID = 10;
const AFRESH_CHANCE = 0.5;
const SOFTNESS = 0.1;
const MAX_URGENCY = 0.3;

/** The ways of making a timetable for one set of trips, each of which offers its result to the archive. */
export class Workshop {
  readonly roads: Roads;
  readonly jobs: Job[];
  readonly archive: Archive;
  /** The length of an average trip on empty roads. */
  readonly tripSteps: number;
  private readonly timetable: Timetable;
  private readonly mover: Mover;
  private grid?: GridSearch;

  constructor(
    scenario: Scenario,
    network: Network,
    trips: readonly PlannedTrip[],
    private readonly random: Random,
    private readonly objective: TimeObjective,
  ) {
    this.roads = new Roads(network, scenario.rules);
    this.jobs = jobsOf(scenario, this.roads, trips);
    this.archive = new Archive(this.roads.horizon);
    this.tripSteps = this.jobs.reduce((sum, job) => sum + job.leastDuration, 0) / this.jobs.length;
    this.timetable = new Timetable(this.roads, this.jobs);
    this.mover = new Mover(this.timetable, random);
  }

  /** Takes in a valid schedule, if it is one of the same trips. */
  adopt({ trips }: Schedule): void {
    const byId = new Map(trips.map((trip) => [trip.id, trip]));
    const isSame = ({ trip, previous }: Job): boolean => {
      const entry = byId.get(trip.id);
      if (!entry || trip.demand === undefined) return entry !== undefined;
      const isInOrder = !previous || byId.get(previous.trip.id)!.visits[0].depart < entry.visits[0].depart;
      return entry.demand === trip.demand && entry.vehicle === trip.vehicle && isInOrder;
    };
    if (trips.length !== this.jobs.length || !this.jobs.every(isSame)) return;
    // An attempt may be under way in the workshop's own timetable.
    const scratch = new Timetable(this.roads, this.jobs);
    scratch.load(this.jobs.map(({ trip }) => fromScheduledTrip(this.roads, byId.get(trip.id)!)));
    this.archive.add({ ...snapshotOf(scratch, this.objective), isNew: false });
  }

  /** The schedules that are better than those it last gave. */
  news(): Schedule[] {
    const fresh = this.archive.all.filter(({ isNew }) => isNew);
    for (const entry of fresh) entry.isNew = false;
    return fresh.map(({ journeys }) => ({
      trips: this.jobs.map((job) => toScheduledTrip(this.roads, job, journeys[job.index])),
    }));
  }

  fitsGrid(deadline: number): boolean {
    const { margin, arcs } = this.roads;
    return deadline <= GRID_STEPS && margin <= MAX_GRID_MARGIN && arcs.length <= MAX_GRID_ARCS;
  }

  /** First come, first served, with no conflict. */
  buildSafeEnd(): Attempt {
    return this.build(this.objective === 'makespan' ? EARLY : UNHINDERED, 0);
  }

  /** The most urgent first, whatever the conflicts. */
  buildFastEnd(): Attempt {
    return this.build(SOONEST, 1);
  }

  /** Plans again, with no conflict and with care, all that starts from a time on. */
  *rebuild(from: Snapshot, since: number, pace: number, hasTime: (placedShare: number) => boolean): Attempt {
    const goal = earlyEnds(from.makespan, SOFTNESS * from.makespan);
    this.timetable.load(from.journeys.map((journey) => (journey.start < since ? journey : undefined)));
    const urgency = MAX_URGENCY * this.random.next();
    yield* sweep(this.mover, { prices: goal.prices, urgency, pace, improve: { goal, hasTime } });
    return this.keep();
  }

  *negotiate(from: Snapshot, goal: Goal, moves: number, hasTime: () => boolean): Attempt {
    this.timetable.load(from.journeys);
    if (!(yield* tighten(this.mover, goal))) return false;
    yield* negotiate(this.mover, goal, () => moves-- > 0 && hasTime());
    return this.keep();
  }

  *negotiateOnGrid(from: Snapshot, deadline: number): Attempt {
    const { timetable, jobs, random } = this;
    this.grid ??= new GridSearch(this.roads, jobs, random);
    const start = random.chance(AFRESH_CHANCE) ? [] : from.journeys;
    const journeys = yield* this.grid.negotiate(start, deadline, GRID_MOVES_A_JOB * jobs.length);
    timetable.load(journeys ?? from.journeys);
    const isBetter = this.keep();
    // The grid knows nothing of waits, of places for more than one, or of caps above none.
    const isWholeStory = this.roads.rules.holding === 'none' && timetable.traffic.trouble[CONGESTION] === 0;
    if (journeys && isWholeStory && faultsOf(timetable) === 0) return isBetter;
    const found = snapshotOf(timetable, this.objective);
    const goal = fewestConflicts(deadline, this.tripSteps);
    return (yield* this.negotiate(found, goal, MOVES_A_JOB_AFTER_GRID * jobs.length, () => true)) || isBetter;
  }

  /** Makes an entry better to drive, and no worse in its objectives. */
  *polish(entry: Snapshot, rounds: number, hasTime: () => boolean): Generator<void> {
    const isForMakespan = this.objective === 'makespan';
    const goal = isForMakespan ? comfort(entry.makespan, 2) : comfort(entry.makespan, 100 * entry.makespan);
    this.timetable.load(entry.journeys);
    const work = polish(this.mover, goal, rounds);
    while (hasTime() && !work.next().done) yield;
    const polished = snapshotOf(this.timetable, this.objective);
    this.archive.add(polished);
    polished.isNew = true;
  }

  private *build(prices: Prices, urgency: number): Attempt {
    this.timetable.load([]);
    yield* sweep(this.mover, { prices, urgency, pace: 0 });
    return this.keep();
  }

  private keep(): boolean {
    return this.archive.add(snapshotOf(this.timetable, this.objective));
  }
}
