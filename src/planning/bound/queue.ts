import { least, type Drive, type Workload } from './drives';

/** A trip's turn at a resource, in seconds. */
export interface QueueTurn {
  /** It begins no sooner. */
  head: number;
  service: number;
  /** The least time from its end to the end of the shift. */
  tail: number;
}

/**
 * The least makespan at which `places` servers get through their turns. Any set of turns needs its least head, then
 * its service, then its least tail; the sets worth trying have all heads and all tails above two thresholds.
 */
export function queueLimit<Load extends Workload>(
  workloads: readonly Load[],
  places: number,
  turnOf: (drive: Drive, workload: Load) => QueueTurn,
): { seconds: number; turns: number } {
  const queue = workloads.map((workload) => {
    const { count, choices } = workload;
    const turns = choices.map((drive) => turnOf(drive, workload));
    const [head, service, tail] = (['head', 'service', 'tail'] as const).map((part) =>
      least(turns, (turn) => turn[part]),
    );
    return { count, head, service, tail };
  });
  queue.sort((a, b) => b.tail - a.tail);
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
