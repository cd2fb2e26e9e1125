// Which turns can't overlap, and so where there is a choice of who goes first.
import { append, groupBy } from '../../model/collections';
import type { RequiredTurn } from './turns';

/** One vehicle lets another go first: its delay at turn `after` is at least the other's at turn `before`, plus `lag`. */
export interface Precedence {
  before: number;
  after: number;
  lag: number;
}

/** One of the two holds. In the first, the vehicle whose turns are listed earlier goes first. */
export type Choice = readonly [Precedence, Precedence];

/**
 * The choices of two vehicles at a stop, or on all the lanes that they drive towards each other on two legs. Where the
 * first vehicle goes first in one choice, it does in all later ones, for those are the lanes that it has behind it.
 */
export type Contest = Choice[];

const MAX_PAIRS = 40_000;

/** Of the turns that could overlap within a deadline. Nothing where there are too many. */
export function contestsOf(turns: readonly RequiredTurn[], deadline: number): Contest[] | undefined {
  const byLegs = new Map<number, [number, number][]>();
  let count = 0;
  for (const users of groupBy([...turns.keys()], (index) => turns[index].place).values()) {
    users.sort((a, b) => turns[a].head - turns[b].head);
    for (let at = 0; at < users.length; at++) {
      const { vehicle, isForward, tail } = turns[users[at]];
      for (let later = at + 1; later < users.length && turns[users[later]].head < deadline - tail; later++) {
        const rival = turns[users[later]];
        if (rival.vehicle === vehicle || (isForward !== undefined && rival.isForward === isForward)) continue;
        if (++count > MAX_PAIRS) return undefined;
        const [one, other] = [Math.min(users[at], users[later]), Math.max(users[at], users[later])];
        append(byLegs, turns[one].leg * turns.length + turns[other].leg, [one, other]);
      }
    }
  }
  return [...byLegs.values()].map((pairs) => contestOf(turns, pairs));
}

function contestOf(turns: readonly RequiredTurn[], pairs: [number, number][]): Contest {
  const precedence = (first: number, second: number): Precedence => ({
    before: turns[first].lastsUntilNext ? first + 1 : first,
    after: second,
    lag: turns[first].unhindered + turns[first].service - turns[second].unhindered,
  });
  const contest: Contest = [];
  for (const [one, other] of pairs.sort(([a], [b]) => b - a)) {
    const [ahead, behind] = [precedence(one, other), precedence(other, one)];
    const last = contest.at(-1);
    // Where neither can stand between two lanes, each would wait for the other, so the same one goes first on both.
    const cannotPass =
      last && ahead.before >= last[1].after && last[1].before >= other && ahead.lag + last[1].lag > 0;
    if (cannotPass) contest[contest.length - 1] = [last[0], behind];
    else contest.push([ahead, behind]);
  }
  return contest;
}
