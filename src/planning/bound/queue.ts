import { least, type Drive, type Workload } from './drives';

/** A trip's turn at a resource, in seconds. */
export interface QueueTurn {
  /** It begins no sooner. */
  head: number;
  service: number;
  /** The least time from its end to the end of the shift. */
  tail: number;
}

/** So many turns that are alike. */
export type QueueTurns = QueueTurn & Pick<Workload, 'count'>;

/** Whichever of its choices is taken. */
export function leastTurns({ count, choices }: Workload, turnOf: (drive: Drive) => QueueTurn): QueueTurns {
  const turns = choices.map(turnOf);
  const leastOf = (part: keyof QueueTurn): number => least(turns, (turn) => turn[part]);
  return { count, head: leastOf('head'), service: leastOf('service'), tail: leastOf('tail') };
}

/**
 * The least makespan at which `places` servers get through their turns. Any set of turns needs its least head, then
 * its service, then its least tail; the sets worth trying have all heads and all tails above two thresholds.
 */
export function queueLimit(all: readonly QueueTurns[], places: number): { seconds: number; turns: number } {
  const queue = all.toSorted((a, b) => b.tail - a.tail);
  let best = { seconds: 0, turns: 0 };
  for (const firstHead of new Set(queue.map(({ head }) => head))) {
    let work = 0;
    let turns = 0;
    for (const { count, head, service, tail } of queue) {
      if (head < firstHead) continue;
      work += count * service;
      turns += count;
      const seconds = firstHead + Math.ceil(work / places) + tail;
      if (seconds > best.seconds) best = { seconds, turns };
    }
  }
  return best;
}
