import type { Roads, Stop, Way } from './roads';

/** The single lane with no bay or fork that leads to a site. Whoever works there holds all of it. */
export interface DeadEnd {
  wayCount: number;
  inSeconds: number;
  /** To drive out, and leave the clearance. */
  outSeconds: number;
  clearanceSeconds: number;
}

export function deadEndOf(
  roads: Roads,
  { site, from, to }: Record<'site' | 'from' | 'to', Stop>,
  [outboundSeconds, backSeconds]: Int32Array[],
): DeadEnd {
  const deadEnd = { wayCount: 0, inSeconds: 0, outSeconds: 0, clearanceSeconds: 0 };
  let inner: Way | undefined;
  for (let stop = site; stop === site || !(stop.isBay || stop === from || stop === to);) {
    const onward = stop.exits.filter(({ lane }) => lane !== inner?.lane);
    const entry = stop.entries.find(({ lane }) => lane === onward[0]?.lane);
    if (onward.length !== 1 || !entry || entry.from === site.index) break;
    deadEnd.wayCount++;
    deadEnd.inSeconds += outboundSeconds[entry.index];
    deadEnd.outSeconds += backSeconds[onward[0].index];
    deadEnd.clearanceSeconds = roads.gapSeconds[entry.lane];
    inner = entry;
    stop = roads.stops[entry.from];
  }
  deadEnd.outSeconds += deadEnd.clearanceSeconds;
  return deadEnd;
}
