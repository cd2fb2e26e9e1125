// The large move where only traffic makes trips wait. It plans the shift again from its start to its end, and after each
// trip makes small moves among the latest few. Nothing is fitted to those yet, so all that a move gains shows at once.
import type { Random } from '../../../model/random';
import { between, type Progress } from './cooling';
import { FaceQueues } from './face-queues';
import { leastSeconds } from './jobs';
import type { Moves } from './moves';
import { dropNeedlessStays } from './needless-stays';
import { callOf, Outlook, type Call } from './outlook';
import type { PlannedTrip } from './planned-trip';
import { styleWith } from './style';
import type { Pausing } from './timed-build';
import { byUrgency, tripsAfter } from './trip-order';

/** Of a sweep's time, for the problem with queues only at the faces. */
const QUEUES_SHARE = 0.05;
const LEAST_QUEUE_ROUNDS = { most: 20, aTrip: 0.25 };
const PASSES_PER_ROUND = 50;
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
const FIRST_STYLE = styleWith({ patiencePerStage: 24 });

export class Sweep {
  /** The least time of an average trip. */
  private tripSeconds = 1;
  /** When the work begins, and how long it takes if the only queues are at the faces. */
  private ideal: { zeroSeconds: number; seconds: number } | undefined;

  constructor(
    private readonly moves: Moves,
    private readonly random: Random,
  ) {}

  /** Keeps the result if it is better. It overruns its time where that is too short to put each trip in once. */
  *run(progress: Progress): Pausing<boolean> {
    const { solution, editor, finishes } = this.moves;
    const { softnessSeconds } = finishes;
    const limit = finishes.cost();
    const makespanSeconds = solution.makespanSeconds();
    const trips = tripsAfter(solution, 0);
    this.tripSeconds = Math.max(1, trips.reduce((sum, { job }) => sum + leastSeconds(job), 0) / trips.length);
    const restore = editor.checkpoint();
    for (const trip of trips) solution.takeOut(trip);
    solution.timing.retime();
    const calls = yield* this.callsInOrder(trips, makespanSeconds, () => progress() / QUEUES_SHARE);
    const since = progress();
    const isWhole = yield* this.putIn(calls, () => (since < 1 ? (progress() - since) / (1 - since) : 1));
    finishes.outlook = undefined;
    finishes.softnessSeconds = softnessSeconds;
    if (isWhole && finishes.cost() <= limit) return true;
    restore();
    return false;
  }

  /** Driving is taken to be as much slower than its least as the best so far is longer than the queues alone make it. */
  private *callsInOrder(trips: PlannedTrip[], makespanSeconds: number, progress: Progress): Pausing<Call[]> {
    const { solution } = this.moves;
    const callsOf = (order: Iterable<PlannedTrip>, stretch: number): Call[] =>
      Array.from(order, (trip) => callOf(solution, trip, stretch));
    // A fixed order of departures leaves the queues no choice.
    if (trips.some(({ leader }) => leader)) return callsOf(byUrgency(solution, trips, this.random.next()), 1);
    // A first solution loses about twice the time that a good one does.
    const trust = this.ideal ? 1 : 0.5;
    if (!this.ideal) {
      const queues = yield* this.annealed(callsOf(trips, 1), () => 1);
      this.ideal = { zeroSeconds: queues.zeroSeconds, seconds: Math.max(1, queues.sortByTime()) };
    }
    const { zeroSeconds, seconds } = this.ideal;
    const stretch = 1 + trust * Math.max(0, (makespanSeconds - zeroSeconds) / seconds - 1);
    return (yield* this.annealed(callsOf(trips, stretch), progress)).callsByTime();
  }

  private *annealed(calls: Call[], progress: Progress): Pausing<FaceQueues> {
    const queues = new FaceQueues(this.moves.solution, calls);
    const leastRounds = Math.min(LEAST_QUEUE_ROUNDS.most, LEAST_QUEUE_ROUNDS.aTrip * calls.length);
    for (let round = 0, cooled = 0; cooled < 1; round++) {
      cooled = Math.min(1, round / leastRounds, progress());
      const softnessSeconds = this.tripSeconds * between(FIRST_QUEUE_SOFTNESS, LAST_QUEUE_SOFTNESS, cooled);
      queues.anneal(
        this.random,
        PASSES_PER_ROUND,
        softnessSeconds,
        between(FIRST_QUEUE_HEAT, LAST_QUEUE_HEAT, cooled),
      );
      yield;
    }
    return queues;
  }

  /** The window holds as many trips as there are vehicles. Once all are in, it has that many more turns to cool. */
  private *putIn(calls: Call[], progress: Progress): Pausing<boolean> {
    const { moves, tripSeconds } = this;
    const { solution, finishes } = moves;
    const outlook = new Outlook(solution, calls, LAST_QUEUE_SOFTNESS * tripSeconds);
    finishes.outlook = outlook;
    const width = new Set(calls.map(({ vehicle }) => vehicle)).size;
    const turns = calls.length + width;
    // The first turns have few trips in their window, and get less time.
    const effortUpTo = (turn: number): number => turn ** 2 / (turn + width / 2);
    const window: PlannedTrip[] = [];
    for (let turn = 0; turn < turns; turn++) {
      finishes.softnessSeconds = tripSeconds * between(FIRST_SOFTNESS, LAST_SOFTNESS, turn / turns);
      const call = calls.at(turn);
      if (call) {
        outlook.drop(call);
        if (!moves.putInPatiently(call.trip, FIRST_STYLE)) return false;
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

  private moveWithin(window: PlannedTrip[], temperatureSeconds: number): void {
    const { moves, random } = this;
    const { solution, finishes, related } = moves;
    const sinceSeconds = solution.graph.earliest[window[0].opening.event];
    const critical = random.chance(CRITICAL_SHARE)
      ? related.criticalTrip(finishes.lateEvent(), sinceSeconds)
      : undefined;
    const toleranceSeconds = -temperatureSeconds * Math.log(1 - random.next());
    if (!moves.replanAround(critical ?? random.pick(window), toleranceSeconds)) return;
    dropNeedlessStays(solution);
    solution.timing.retime();
  }
}
