import { NEVER, type Vertex, type Way, type WayGraph } from './way-graph';

/** The single lane with no bay or way round that leads to a trip's first stop. Whoever works there holds all of it. */
export interface DeadEnd {
  wayCount: number;
  inSeconds: number;
  /** To drive out, and leave the clearance. */
  outSeconds: number;
  clearanceSeconds: number;
}

interface Leg {
  from: Vertex;
  to: Vertex;
  driveSeconds: Int32Array;
  toGoSeconds: Int32Array;
}

export function deadEndOf(ways: WayGraph, legs: Leg[]): DeadEnd {
  const deadEnd = { wayCount: 0, inSeconds: 0, outSeconds: 0, clearanceSeconds: 0 };
  if (legs.length < 2) return deadEnd;
  const [inward, outward] = legs;
  const stop = inward.to;
  let inner: Way | undefined;
  for (let at = stop; at === stop || !(at.isBay || at === inward.from || at === outward.to);) {
    const onward = at.exits.filter(
      (way) =>
        way.track !== inner?.track && outward.driveSeconds[way.index] < NEVER && leadsOut(ways, way, legs),
    );
    const entry = at.entries.find(
      ({ track, index }) => track === onward[0]?.track && inward.driveSeconds[index] < NEVER,
    );
    if (onward.length !== 1 || !entry || entry.from === stop.index) break;
    deadEnd.wayCount++;
    deadEnd.inSeconds += inward.driveSeconds[entry.index];
    deadEnd.outSeconds += outward.driveSeconds[onward[0].index];
    deadEnd.clearanceSeconds = ways.gapSeconds[entry.track];
    inner = entry;
    at = ways.vertices[entry.from];
  }
  deadEnd.outSeconds += deadEnd.clearanceSeconds;
  return deadEnd;
}

/** False for a way into a side branch that the trip has no business in, and could only leave the way it came. */
function leadsOut({ vertices }: WayGraph, way: Way, [inward, { toGoSeconds }]: Leg[]): boolean {
  const reached = new Set([way.to]);
  for (const at of reached) {
    if (at === inward.from.index || toGoSeconds[at] <= toGoSeconds[way.from]) return true;
    for (const { to } of vertices[at].exits) if (to !== way.from) reached.add(to);
  }
  return false;
}
