import { CONFLICT_KINDS } from '../../../model/conflict';
import type { StepJob } from '../steps/jobs';
import type { StepNetwork } from '../steps/step-network';
import type { TimedRoute } from '../steps/timed-route';
import { BookedTraffic } from '../steps/traffic';
import type { Link } from './links';

/** A conflict of a kind that is capped at none counts as this many. */
export const FAULT_WEIGHT = 3;

/**
 * For each link, the cells of a table by link and time that it is in conflict with, counted from its own entry time;
 * once for each conflict. They are found by driving the two links past each other.
 */
export function findClashes(
  roads: StepNetwork,
  links: readonly Link[],
  anyJob: StepJob,
  width: number,
): Int32Array[] {
  const traffic = new BookedTraffic(roads);
  const [one, other] = [0, 1].map((vehicle) => ({ ...anyJob, vehicle }));
  const { margin } = roads;
  const weights = CONFLICT_KINDS.map((kind) => (roads.rules.maxConflicts?.[kind] === 0 ? FAULT_WEIGHT : 1));
  const clashes = links.map((): number[] => []);
  for (const link of links) {
    traffic.bookRoute(one, passage(link, 0), 1);
    for (const rival of links) {
      if (rival.index > link.index || !touches(link, rival)) continue;
      for (let offset = -rival.duration - margin; offset <= link.duration + margin; offset++) {
        const route = passage(rival, offset);
        traffic.bookRoute(other, route, 1);
        for (
          let left = weights.reduce((sum, weight, kind) => sum + weight * traffic.trouble[kind], 0);
          left > 0;
          left--
        ) {
          clashes[link.index].push(rival.index * width + offset);
          if (rival !== link) clashes[rival.index].push(link.index * width - offset);
        }
        traffic.bookRoute(other, route, -1);
      }
    }
    traffic.bookRoute(one, passage(link, 0), -1);
  }
  return clashes.map((cells) => Int32Array.from(cells));
}

function touches(a: Link, b: Link): boolean {
  return a.to === b.to || a.arcs[0].segment === b.arcs[b.arcs.length - 1].segment;
}

function passage({ arcs, times, duration }: Link, entry: number): TimedRoute {
  return { arcs, times: times.map((time) => entry + time), start: entry, end: entry + duration };
}
