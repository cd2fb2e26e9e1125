// Layouts for driverless vehicles list a path for each direction. Here they become at most one segment for two nodes.
import { roundMeters } from '../../model/edits/lines';
import { groupBy } from '../../model/collections';
import type { Point } from '../../model/scenario';
import { entryAt, type DraftEntry } from '../draft';
import { quoted, type Findings } from '../findings';
import { extent } from '../svg/axis';

export interface DirectedPath {
  from: string;
  to: string;
  lengthMeters: number;
  speedLimitKph?: number;
  bends?: Point[];
  /** It may hold only one vehicle at a time. */
  isExclusive?: boolean;
  place: string;
}

export function segmentsOf(paths: DirectedPath[], findings: Findings): DraftEntry[] {
  const roads = paths.filter(({ from, to, place }) => {
    if (from === to)
      findings.warn('IGNORED', `This path joins ${quoted(from)} to itself, and was left out.`, place);
    return from !== to;
  });
  return [...groupBy(roads, ({ from, to }) => JSON.stringify([from, to].sort())).values()].map((same) => {
    const [{ from, to, bends = [], place }] = same;
    const back = same.filter((path) => path.from !== from);
    const [shortest, longest] = extent(same.map(({ lengthMeters }) => roundMeters(lengthMeters)));
    const [slowest, fastest] = extent(same.map(({ speedLimitKph }) => speedLimitKph ?? Infinity));
    if (shortest !== longest || slowest !== fastest) {
      const message = `The paths between ${quoted(from)} and ${quoted(to)} differ in length or speed. They became one segment, with the greater length and the lower speed.`;
      findings.warn('MERGED', message, place);
    }
    return entryAt(place, {
      from,
      to,
      lengthMeters: longest,
      // Paths between the same two points lie on one another.
      lanes: 1,
      ...(same.some(({ isExclusive }) => isExclusive) && { capacity: 1 }),
      oneWay: back.length === 0,
      ...(slowest < Infinity && { speedLimitKph: slowest }),
      ...(bends.length > 0 && { bends }),
    });
  });
}
