import type { WayGraph, Vertex, Way } from './way-graph';

/** The single lane with no bay or fork that leads to a site. Whoever works there holds all of it. */
export interface DeadEnd {
  wayCount: number;
  inSeconds: number;
  /** To drive out, and leave the clearance. */
  outSeconds: number;
  clearanceSeconds: number;
}

export function deadEndOf(
  ways: WayGraph,
  { site, from, to }: Record<'site' | 'from' | 'to', Vertex>,
  [outboundSeconds, backSeconds]: Int32Array[],
): DeadEnd {
  const deadEnd = { wayCount: 0, inSeconds: 0, outSeconds: 0, clearanceSeconds: 0 };
  let inner: Way | undefined;
  for (let vertex = site; vertex === site || !(vertex.isBay || vertex === from || vertex === to);) {
    const onward = vertex.exits.filter(({ track }) => track !== inner?.track);
    const entry = vertex.entries.find(({ track }) => track === onward[0]?.track);
    if (onward.length !== 1 || !entry || entry.from === site.index) break;
    deadEnd.wayCount++;
    deadEnd.inSeconds += outboundSeconds[entry.index];
    deadEnd.outSeconds += backSeconds[onward[0].index];
    deadEnd.clearanceSeconds = ways.gapSeconds[entry.track];
    inner = entry;
    vertex = ways.vertices[entry.from];
  }
  deadEnd.outSeconds += deadEnd.clearanceSeconds;
  return deadEnd;
}
