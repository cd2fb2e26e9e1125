import type { Network } from '../network';
import type { Activity, Segment } from '../scenario';

/** Where nobody may be during an activity. */
export interface Zone {
  segments: Set<Segment>;
  /** Those whose segments are all closed. */
  nodes: Set<string>;
}

export function zoneOf(network: Network, { closes = [] }: Pick<Activity, 'closes'>): Zone {
  const segments = new Set(closes.flatMap(({ from, to }) => network.segmentBetween(from, to) ?? []));
  const ends = [...segments].flatMap(({ from, to }) => [from, to]);
  const nodes = ends.filter((node) => network.touching(node).every((segment) => segments.has(segment)));
  return { segments, nodes: new Set(nodes) };
}
