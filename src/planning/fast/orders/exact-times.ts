// The final times of a solution. The search links each use of a track only to the one before it, and a vehicle not at
// all to itself, which can leave out a few seconds' clearance from the vehicle before that. Here every gap is kept.
import { groupBy } from '../../../model/collections';
import { mayStartLater, pinResults } from './deadlines';
import { EDGE_STRIDE, NO_EVENT } from './event-graph';
import { settle } from './holds';
import type { Solution } from './solution';
import { follows } from './way-graph';

interface Gap {
  event: number;
  source: number;
  lagSeconds: number;
}

/** Holds back what lacks a gap. That may make the solution end a little later. */
export function keepEveryGap(solution: Solution): void {
  const { graph } = solution;
  for (let gaps = missingGaps(solution); gaps.length > 0; gaps = missingGaps(solution)) {
    for (const { event, source, lagSeconds } of gaps)
      graph.setNotBefore(event, Math.max(graph.notBefore[event], graph.earliest[source] + lagSeconds));
    settle(solution);
  }
}

export function missingGaps(solution: Solution): Gap[] {
  const { earliest } = solution.graph;
  return gapsOf(solution).filter(
    ({ event, source, lagSeconds }) => earliest[event] < earliest[source] + lagSeconds,
  );
}

/** By event. Nothing that counts is later for it, but each trip starts as late as it can: its waits move to the yard. */
export function exactTimes(solution: Solution): Int32Array {
  const { graph, timing } = solution;
  keepEveryGap(solution);
  const { edges, latest } = graph;
  const gapsBefore = groupBy(gapsOf(solution), ({ event }) => event);
  const forEachEdge = (event: number, visit: (source: number, lagSeconds: number) => void): void => {
    for (let edge = event * EDGE_STRIDE; edge < (event + 1) * EDGE_STRIDE; edge += 2)
      if (edges[edge] !== NO_EVENT) visit(edges[edge], edges[edge + 1]);
    for (const { source, lagSeconds } of gapsBefore.get(event) ?? []) visit(source, lagSeconds);
  };
  const events = graph.sorted.slice(0, timing.count);

  timing.clearLatest(0);
  pinResults(solution);
  for (const event of events.toReversed())
    forEachEdge(
      event,
      (source, lagSeconds) => (latest[source] = Math.min(latest[source], latest[event] - lagSeconds)),
    );
  const times = graph.earliest.slice();
  for (const trip of solution.chains.flat())
    if (mayStartLater(solution, trip)) times[trip.start] = latest[trip.start];
  for (const event of events)
    forEachEdge(
      event,
      (source, lagSeconds) => (times[event] = Math.max(times[event], times[source] + lagSeconds)),
    );
  return times;
}

/** Between each use of a track and the last one of each heading by another vehicle, unless that is just ahead. */
function gapsOf({ graph, ways }: Solution): Gap[] {
  const { orders, vehicle, heading, next, release } = graph;
  const gaps: Gap[] = [];
  for (const track of new Set(ways.all.map((way) => way.track))) {
    // By heading: the last use, and the last one by another vehicle than that.
    const lastUses = new Map<number, number[]>();
    for (let place = 0; track >= 0 && place < orders.size[track]; place++) {
      const use = orders.at(track, place);
      const isOther = (other: number): boolean => vehicle[other] !== vehicle[use];
      for (const uses of lastUses.values()) {
        const ahead = uses.find(isOther);
        if (ahead === undefined || ahead === orders.at(track, place - 1)) continue;
        if (follows(heading[use], heading[ahead]) && graph.slot[use] !== track) {
          const lagSeconds = ways.followingGapSeconds;
          gaps.push(
            { event: use, source: ahead, lagSeconds },
            { event: next[use], source: next[ahead], lagSeconds },
          );
        } else {
          gaps.push({
            event: use,
            source: release[ahead],
            lagSeconds: graph.clearanceSeconds(track, ahead, use),
          });
        }
      }
      const other = lastUses.get(heading[use])?.find(isOther);
      lastUses.set(heading[use], other ? [use, other] : [use]);
    }
  }
  return gaps;
}
