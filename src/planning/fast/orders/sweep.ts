// The large move where only traffic makes trips wait. It plans the shift again from its start to its end, and after each
// trip makes small moves among the latest few. Nothing is fitted to those yet, so all that a move gains shows at once.
import type { Random } from '../../../model/random';
import { between, type Allowance } from './cooling';
import { FaceQueues } from './face-queues';
import { leastSeconds } from './jobs';
import type { Moves } from './moves';
import { dropNeedlessStays } from './needless-stays';
import { callOf, lastLeaving, TripsToCome, type Call } from './trips-to-come';
import type { PlannedTrip } from './planned-trip';
import { styleWith, type RouteStyle } from './style';
import type { Pausing } from './timed-build';
import { byUrgency, tripsAfter } from './priorities';
import { NO_RESOURCE } from './way-graph';

/** Of a sweep's time, for the problem with queues only at the faces. */
const QUEUES_SHARE = 0.05;
const LEAST_QUEUE_ROUNDS = { most: 20, aTrip: 0.25 };
const PASSES_PER_ROUND = 50;
const MOST_CALLS_PER_ROUND = 100_000;
const FIRST_QUEUE_HEAT = 0.3;
const LAST_QUEUE_HEAT = 0.01;
// As shares of the least time of an average trip.
const FIRST_QUEUE_SOFTNESS = 0.075;
const LAST_QUEUE_SOFTNESS = 0.04;
const FIRST_SOFTNESS = 0.11;
const LAST_SOFTNESS = 0.033;
/** For one vehicle. Each of a larger fleet weighs less in the cost. */
const TEMPERATURE = 0.04;
const CRITICAL_SHARE = 0.3;
const PART_SHARE = 0.8;
const STYLE = styleWith({ arrivalWeight: 0.18 });
/** Somebody is waiting for the first schedule. */
const HASTY_STYLE = styleWith({ arrivalWeight: 0.3, patiencePerStage: 5, reachSeconds: 120 });
/** A larger shift's first schedule is built without slack, and ends less than 1% later for it. */
const MOST_WITH_SLACK = { trips: 1000, vehicles: 200 };
/** How early a trip may set out for its turn at the face, as a multiple of the time that it is expected to lose. */
const MOST_EARLINESS = 1.7;
/** Until there is a schedule to tell it by. */
const FIRST_STRETCH = 1.045;
const LEAST_STRETCH = 1.03;
const MOST_STRETCH = 1.16;
const NO_TIME: Allowance = () => Infinity;

export class Sweep {
  /** The least time of an average trip. */
  private tripSeconds = 1;
  /** How many times its least the driving is expected to take. */
  private stretch = 1;
  /** When the work begins, and how long it takes if the only queues are at the faces. */
  private ideal: { zeroSeconds: number; seconds: number } | undefined;

  constructor(
    private readonly moves: Moves,
    private readonly random: Random,
  ) {}

  /** For a solution with every trip out. It makes no small moves, and stops at a trip that finds no route. */
  *build(): Pausing<void> {
    const trips = this.takeAll();
    const heedsSlack =
      trips.length <= MOST_WITH_SLACK.trips && this.moves.solution.chains.length <= MOST_WITH_SLACK.vehicles;
    const calls = yield* this.callsInOrder(trips, FIRST_STRETCH, NO_TIME);
    yield* this.putIn(calls, styleWith({ ...HASTY_STYLE, heedsSlack }), NO_TIME);
  }

  /** Keeps the result if it is better. It overruns its time where that is too short to put each trip in once. */
  *run(progress: Allowance): Pausing<boolean> {
    const { solution, editor, finishes } = this.moves;
    const limit = finishes.cost();
    const makespanSeconds = solution.makespanSeconds();
    const restore = editor.checkpoint();
    const trips = this.takeAll();
    const stretch = yield* this.stretchFor(trips, makespanSeconds);
    const calls = yield* this.callsInOrder(trips, stretch, () => progress() / QUEUES_SHARE);
    const since = progress();
    const rest = since < 1 ? (): number => (progress() - since) / (1 - since) : NO_TIME;
    const isWhole = yield* this.putIn(calls, STYLE, rest);
    if (isWhole && finishes.cost() <= limit) return true;
    restore();
    return false;
  }

  /** Takes out all trips, and gives them in about the order that they had at their sites. */
  private takeAll(): PlannedTrip[] {
    const { solution } = this.moves;
    const trips = tripsAfter(solution, 0);
    for (const trip of trips.toReversed()) {
      if (!solution.isOut(trip)) solution.takeOut(trip);
      this.holdInYard(trip, 0);
    }
    solution.timing.retime();
    this.tripSeconds = Math.max(1, trips.reduce((sum, { job }) => sum + leastSeconds(job), 0) / trips.length);
    return trips;
  }

  /** Driving is taken to be as much slower than its least as the best so far is longer than the queues alone make it. */
  private *stretchFor(trips: PlannedTrip[], makespanSeconds: number): Pausing<number> {
    if (!this.ideal) {
      const queues = yield* this.annealed(trips, 1, NO_TIME);
      this.ideal = { zeroSeconds: queues.zeroSeconds, seconds: Math.max(1, queues.sortByTime()) };
    }
    const { zeroSeconds, seconds } = this.ideal;
    return Math.min(MOST_STRETCH, Math.max(LEAST_STRETCH, (makespanSeconds - zeroSeconds) / seconds));
  }

  private *callsInOrder(trips: PlannedTrip[], stretch: number, progress: Allowance): Pausing<Call[]> {
    const { solution } = this.moves;
    this.stretch = stretch;
    // A fixed order of departures leaves the queues no choice.
    if (trips.some(({ leader }) => leader))
      return Array.from(byUrgency(solution, trips, this.random.next()), (trip) => callOf(solution, trip, 1));
    const calls = (yield* this.annealed(trips, stretch, progress)).callsByTime();
    // A vehicle that is under way may find no way out once others have taken its road.
    return calls.sort((a, b) => Number(!a.trip.opening.after) - Number(!b.trip.opening.after));
  }

  private *annealed(trips: PlannedTrip[], stretch: number, progress: Allowance): Pausing<FaceQueues> {
    const { solution } = this.moves;
    const calls = trips.map((trip) => callOf(solution, trip, stretch));
    const queues = new FaceQueues(solution, calls);
    const leastRounds = Math.min(LEAST_QUEUE_ROUNDS.most, LEAST_QUEUE_ROUNDS.aTrip * calls.length);
    const passes = Math.ceil(Math.min(PASSES_PER_ROUND, MOST_CALLS_PER_ROUND / calls.length));
    for (let round = 0, cooled = 0; cooled < 1; round++) {
      cooled = Math.min(1, round / leastRounds, progress());
      const softnessSeconds = this.tripSeconds * between(FIRST_QUEUE_SOFTNESS, LAST_QUEUE_SOFTNESS, cooled);
      queues.anneal(this.random, passes, softnessSeconds, between(FIRST_QUEUE_HEAT, LAST_QUEUE_HEAT, cooled));
      yield;
    }
    return queues;
  }

  /** False where a trip finds no route. */
  private *putIn(calls: Call[], style: RouteStyle, progress: Allowance): Pausing<boolean> {
    const { solution, finishes } = this.moves;
    const { softnessSeconds } = finishes;
    finishes.toCome = new TripsToCome(solution, calls, LAST_QUEUE_SOFTNESS * this.tripSeconds);
    const { timing } = solution;
    const markers = calls.flatMap(({ trip }) => (trip.opening.after ? [] : [trip.start, trip.end]));
    // Timing all trips to come at each turn would make the work grow with the square of their number.
    for (const marker of markers) timing.unlist(marker);
    timing.retime();
    const isWhole = yield* this.takeTurns(calls, finishes.toCome, style, progress);
    for (const { trip } of calls) this.list(trip);
    timing.retime();
    finishes.toCome = undefined;
    finishes.softnessSeconds = softnessSeconds;
    return isWhole;
  }

  /** The window holds as many trips as there are vehicles. Once all are in, it has that many more turns to cool. */
  private *takeTurns(
    calls: Call[],
    toCome: TripsToCome,
    style: RouteStyle,
    progress: Allowance,
  ): Pausing<boolean> {
    const { moves, tripSeconds } = this;
    const { finishes } = moves;
    const width = new Set(calls.map(({ vehicle }) => vehicle)).size;
    const turns = calls.length + width;
    // The first turns have few trips in their window, and get less time.
    const effortUpTo = (turn: number): number => turn ** 2 / (turn + width / 2);
    const window: PlannedTrip[] = [];
    for (let turn = 0; turn < turns; turn++) {
      finishes.softnessSeconds = tripSeconds * between(FIRST_SOFTNESS, LAST_SOFTNESS, turn / turns);
      const call = calls.at(turn);
      if (call) {
        toCome.drop(call);
        this.list(call.trip);
        this.holdInYard(call.trip, this.usefulStartSeconds(call));
        if (!moves.putInPatiently(call.trip, style)) return false;
        if (window.push(call.trip) > width) window.shift();
        moves.editor.keepChanges();
        yield;
      }
      const heat = Math.min(1, (turns - turn) / width);
      while (progress() < effortUpTo(turn + 1) / effortUpTo(turns)) {
        this.moveWithin(window, (heat * TEMPERATURE * tripSeconds) / width);
        yield;
      }
    }
    return true;
  }

  private list({ start, end }: PlannedTrip): void {
    for (const marker of [start, end]) this.moves.solution.timing.list(marker);
  }

  /** A trip that set out long before its turn at the face would only stand in the way. */
  private usefulStartSeconds(call: Call): number {
    const { solution } = this.moves;
    if (call.slot === NO_RESOURCE) return 0;
    const freeSeconds = solution.graph.earliest[lastLeaving(solution, call)];
    return (
      freeSeconds - call.approachSeconds - MOST_EARLINESS * (this.stretch - 1) * leastSeconds(call.trip.job)
    );
  }

  /** For a trip that is out. */
  private holdInYard(trip: PlannedTrip, seconds: number): void {
    const { solution } = this.moves;
    const notBeforeSeconds = Math.max(trip.job.earliestStartSeconds, solution.ways.onStep(seconds));
    if (trip.opening.after || notBeforeSeconds === trip.opening.notBeforeSeconds) return;
    trip.opening.notBeforeSeconds = notBeforeSeconds;
    solution.bridge(trip);
  }

  private moveWithin(window: PlannedTrip[], temperatureSeconds: number): void {
    const { moves, random } = this;
    const { solution, finishes, related } = moves;
    const sinceSeconds = solution.graph.earliest[window[0].opening.event];
    const critical = random.chance(CRITICAL_SHARE)
      ? related.criticalTrip(finishes.lateEvent(), sinceSeconds)
      : undefined;
    const toleranceSeconds = -temperatureSeconds * Math.log(1 - random.next());
    if (!moves.replanAround(critical ?? random.pick(window), toleranceSeconds, PART_SHARE)) return;
    dropNeedlessStays(solution);
    solution.timing.retime();
  }
}
