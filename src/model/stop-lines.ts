import type { Network } from './network';
import type { Task } from './problem/tasks';
import type { Visit } from './schedule';
import { legOutOf, stopIndexes } from './stops';

/** For each visit, how long the vehicle waits at the stop line before it arrives: the time beyond its driving time. */
export function waitsAtStopLines(
  network: Network,
  { stops, legs }: Task,
  visits: readonly Visit[],
): number[] {
  const stopAt = stopIndexes(
    stops,
    visits.map(({ node }) => node),
  );
  return visits.map(({ node, arrive }, at) => {
    const arc = at > 0 && network.arcBetween(visits[at - 1].node, node);
    if (!arc) return 0;
    const { profile } = legs[legOutOf(stopAt, at - 1)];
    return Math.max(0, arrive - visits[at - 1].depart - profile.seconds[arc.index]);
  });
}
