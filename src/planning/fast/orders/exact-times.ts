// The final times of a solution. The search links each use of a track only to the one before it, and a vehicle not at
// all to itself, which can leave out a few seconds' clearance from the vehicle before that. Here every gap is kept.
import { mayStartLater, pinResults } from './deadlines';
import * as events from './event-graph';
import { settle } from './holds';
import type { Solution } from './solution';
import { follows } from './way-graph';

// As in timing.ts, inner loops don't look up imports.
const { EDGE_STRIDE, NO_EVENT } = events;

/** Edges that the graph lacks, as parallel lists. */
interface Gaps {
  event: number[];
  source: number[];
  lagSeconds: number[];
}

/** Holds back what lacks a gap. That may make the solution end a little later. */
export function keepEveryGap(solution: Solution, gaps = gapsOf(solution)): void {
  const { graph } = solution;
  for (let missing = missingGaps(solution, gaps); missing.length > 0; missing = missingGaps(solution, gaps)) {
    for (const gap of missing) {
      const event = gaps.event[gap];
      const seconds = graph.earliest[gaps.source[gap]] + gaps.lagSeconds[gap];
      graph.setNotBefore(event, Math.max(graph.notBefore[event], seconds));
    }
    settle(solution);
  }
}

export function missingGaps(solution: Solution, { event, source, lagSeconds } = gapsOf(solution)): number[] {
  const { earliest } = solution.graph;
  const missing: number[] = [];
  for (let gap = 0; gap < event.length; gap++)
    if (earliest[event[gap]] < earliest[source[gap]] + lagSeconds[gap]) missing.push(gap);
  return missing;
}

/** By event. Nothing that counts is later for it, but each trip starts as late as it can: its waits move to the yard. */
export function exactTimes(solution: Solution): Int32Array {
  const { graph, timing } = solution;
  const gaps = gapsOf(solution);
  keepEveryGap(solution, gaps);
  const { edges, latest, sorted } = graph;
  const { source, lagSeconds } = gaps;
  // Each event's gaps as a linked list.
  const lastGap = new Int32Array(graph.eventLimit).fill(-1);
  const gapBefore = new Int32Array(source.length);
  gaps.event.forEach((event, gap) => {
    gapBefore[gap] = lastGap[event];
    lastGap[event] = gap;
  });

  timing.clearLatest(0);
  pinResults(solution);
  for (let at = timing.count - 1; at >= 0; at--) {
    const event = sorted[at];
    for (let edge = event * EDGE_STRIDE; edge < (event + 1) * EDGE_STRIDE; edge += 2)
      if (edges[edge] !== NO_EVENT)
        latest[edges[edge]] = Math.min(latest[edges[edge]], latest[event] - edges[edge + 1]);
    for (let gap = lastGap[event]; gap >= 0; gap = gapBefore[gap])
      latest[source[gap]] = Math.min(latest[source[gap]], latest[event] - lagSeconds[gap]);
  }
  const times = graph.earliest.slice();
  for (const trip of solution.chains.flat())
    if (mayStartLater(solution, trip)) times[trip.start] = latest[trip.start];
  for (let at = 0; at < timing.count; at++) {
    const event = sorted[at];
    for (let edge = event * EDGE_STRIDE; edge < (event + 1) * EDGE_STRIDE; edge += 2)
      if (edges[edge] !== NO_EVENT)
        times[event] = Math.max(times[event], times[edges[edge]] + edges[edge + 1]);
    for (let gap = lastGap[event]; gap >= 0; gap = gapBefore[gap])
      times[event] = Math.max(times[event], times[source[gap]] + lagSeconds[gap]);
  }
  return times;
}

/** Between each use of a track and the last one of each heading by another vehicle, unless that is just ahead. */
function gapsOf({ graph, ways }: Solution): Gaps {
  const { orders, vehicle, heading, next, release } = graph;
  const gaps: Gaps = { event: [], source: [], lagSeconds: [] };
  const add = (event: number, source: number, lagSeconds: number): void => {
    gaps.event.push(event);
    gaps.source.push(source);
    gaps.lagSeconds.push(lagSeconds);
  };
  for (const track of new Set(ways.all.map((way) => way.track))) {
    // For each heading so far: the last use, and the last one by another vehicle than that.
    const lastUses: number[] = [];
    const otherUses: number[] = [];
    for (let place = 0; track >= 0 && place < orders.size[track]; place++) {
      const use = orders.at(track, place);
      let own = lastUses.length;
      let ownAhead = NO_EVENT;
      for (let at = 0; at < lastUses.length; at++) {
        const ahead = vehicle[lastUses[at]] === vehicle[use] ? otherUses[at] : lastUses[at];
        if (heading[lastUses[at]] === heading[use]) {
          own = at;
          ownAhead = ahead;
        }
        if (ahead === NO_EVENT || ahead === orders.at(track, place - 1)) continue;
        if (follows(heading[use], heading[ahead]) && graph.slot[use] !== track) {
          add(use, ahead, ways.followingGapSeconds);
          add(next[use], next[ahead], ways.followingGapSeconds);
        } else {
          add(use, release[ahead], graph.clearanceSeconds(track, ahead, use));
        }
      }
      lastUses[own] = use;
      otherUses[own] = ownAhead;
    }
  }
  return gaps;
}
