// What a sound scenario may still lack.
import { Network, otherEnd } from '../model/network';
import type { Layout } from '../model/scenario';
import { nodeShape, segmentShape } from '../model/scenario-shape';
import { checkShape } from '../model/shape';
import type { Sketch } from '../model/sketch';
import { counted } from '../model/words';
import { someOf } from './findings';

/** What must still be given before there is anything to plan, a sentence each. */
export function whatIsMissing({ nodes, segments, vehicles, trips, demands }: Sketch): string[] {
  // Trips name their own ends, whatever the kinds of those nodes.
  const lacks = (kind: string): boolean => trips.length === 0 && !nodes.some((node) => node.kind === kind);
  return [
    segments.length === 0 && 'A network: add a drawing, or a Segments table with From, To and Length.',
    lacks('portal') &&
      !vehicles.some(({ home }) => home) &&
      'A portal: in a Nodes table, give a node the Kind "portal".',
    lacks('site') &&
      demands.length === 0 &&
      'A face or other work site: in a Nodes table, give a node the Kind "site".',
    vehicles.length === 0 && 'Vehicles: add a Vehicles table with Id and Speed.',
    trips.length + demands.length === 0 &&
      'Work: add a Trips table with Vehicle, From and Site, or a Demands table with Site and Quantity.',
  ].filter((sentence) => sentence !== false);
}

/** The nodes and segments that are sound in themselves, so that a faulty scenario can still be drawn. */
export function soundLayout(sketch: Sketch): Layout {
  const nodes = new Map<string, Layout['nodes'][number]>();
  for (const { id, x, y, ...rest } of sketch.nodes) {
    const node =
      checkShape(nodeShape, { id, x, y, ...rest }).value ?? checkShape(nodeShape, { id, x, y }).value;
    if (node && !nodes.has(node.id)) nodes.set(node.id, node);
  }
  const segments = sketch.segments.flatMap((entry) => checkShape(segmentShape, entry).value ?? []);
  return {
    nodes: [...nodes.values()],
    segments: segments.filter(({ from, to }) => nodes.has(from) && nodes.has(to)),
  };
}

export interface Stranded {
  /** One of its nodes. */
  node: string;
  message: string;
}

/** The parts of a network that no road joins to the largest. */
export function strandedParts(layout: Layout): Stranded[] {
  const network = new Network(layout);
  const seen = new Set<string>();
  const parts: string[][] = [];
  for (const { id } of layout.nodes) {
    if (seen.has(id)) continue;
    const part = new Set([id]);
    for (const node of part) for (const segment of network.touching(node)) part.add(otherEnd(segment, node));
    for (const node of part) seen.add(node);
    parts.push([...part]);
  }
  const stranded = layout.segments.length > 0 ? parts.sort((a, b) => b.length - a.length).slice(1) : [];
  return stranded.map((part) => ({
    node: part[0],
    message: `No road joins ${counted(part.length, 'node')} to the rest of the network: ${someOf(part)}.`,
  }));
}
