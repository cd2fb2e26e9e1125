// Raises the lower bound by showing, for one deadline after another, that the vehicles can't take all their turns by then.
import { groupBy } from '../../model/collections';
import type { Problem } from '../../model/problem/problem';
import { counted } from '../../model/words';
import { contestsOf } from './contests';
import { strongest, type MakespanLimit } from './limit';
import { possibleMakespan, queuedTimes } from './lower-bound';
import { queueLimit } from './queue';
import { TurnSearch, type Blames } from './turn-search';
import { RequiredTurns, type RequiredTurn } from './turns';

// With more, a single step would take too long.
const MAX_TRIPS = 1000;
// The search counts in 32 bits.
const MAX_SECONDS = 2 ** 26;
// So many at one junction are a step's work.
const MANY_PASSINGS = 200;
// From one deadline to the next, as a share of the bound: while that is easy, and from then on.
const STRIDES = { easy: 0.008, hard: 0.0025 };
const EASY_GUESSES = 20;
// A deadline is given up after so many guesses, and so many more for each that went into those before.
const PATIENCE = { first: 300, aGuess: 10 };
const REASON = 'the turns that vehicles must take on single lanes and at stops with one place';

/** Yields the strongest limit so far after each short step. It ends where it can gain no more. */
export function* raiseBound(problem: Problem, known: MakespanLimit): Generator<MakespanLimit> {
  if (problem.trips.length > MAX_TRIPS || known.seconds > MAX_SECONDS) return;
  const { inSequence: turns, atJunctions } = new RequiredTurns(problem, queuedTimes(problem).listed);
  let best = known;
  for (const [node, passings] of groupBy(atJunctions, ({ place }) => place as string)) {
    best = strongest([best, junctionLimit(problem, node, passings)]);
    if (passings.length > MANY_PASSINGS) yield best;
  }
  yield best;

  const blames: Blames = new Map();
  // Mostly the known limit can be met, so that is tried first.
  let [deadline, kept, allGuesses] = [best.seconds, Infinity, 0];
  while (best.seconds < kept) {
    const contests = contestsOf(turns, deadline);
    if (!contests) return;
    const search = new TurnSearch(turns, contests, deadline, blames).mayKeepDeadline();
    let [step, guesses] = [search.next(), 0];
    for (; !step.done; step = search.next()) {
      if (++guesses > PATIENCE.first + PATIENCE.aGuess * allGuesses) return;
      yield best;
    }
    if (step.value) kept = deadline;
    else best = { seconds: possibleMakespan(problem, deadline + 1), reason: REASON };
    yield best;
    allGuesses += guesses;
    const stride = best.seconds * STRIDES[guesses <= EASY_GUESSES ? 'easy' : 'hard'];
    deadline = best.seconds + Math.floor(Math.min(stride, (kept - best.seconds) / 2));
  }
}

function junctionLimit(problem: Problem, node: string, passings: readonly RequiredTurn[]): MakespanLimit {
  const { seconds, turns } = queueLimit(
    passings.map((turn) => ({ ...turn, count: 1 })),
    1,
  );
  return {
    seconds: possibleMakespan(problem, seconds),
    reason: `the ${counted(turns, 'passing')} of junction ${node}, one at a time`,
  };
}
