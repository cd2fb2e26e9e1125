import type { Segment } from './scenario';

/** A longest chain of single-lane segments that has nowhere to pass or turn off. */
export interface Block {
  index: number;
  /** From one end to the other. Driving in this order is "forward". */
  nodes: string[];
  segments: Segment[];
}

export interface BlockPlace {
  block: Block;
  /** The end of the segment by which a vehicle going forward enters it. */
  forwardFrom: string;
}

/** What blocks need to know of a network. */
interface Links {
  segments: Segment[];
  touching(node: string): readonly Segment[];
  isThroughNode(node: string): boolean;
}

export function findBlocks(network: Links): Map<Segment, BlockPlace> {
  const places = new Map<Segment, BlockPlace>();
  let index = 0;
  for (const seed of network.segments) {
    if (seed.lanes !== 1 || places.has(seed)) continue;
    const block: Block = { index: index++, nodes: [seed.to, seed.from], segments: [seed] };
    extend(network, block);
    block.nodes.reverse();
    block.segments.reverse();
    extend(network, block);
    block.segments.forEach((segment, at) => places.set(segment, { block, forwardFrom: block.nodes[at] }));
  }
  return places;
}

function extend(network: Links, { nodes, segments }: Block): void {
  for (let end = nodes[nodes.length - 1]; network.isThroughNode(end); nodes.push(end)) {
    const next = network.touching(end).find((segment) => segment !== segments.at(-1));
    const closesRing = next === segments[0];
    if (next?.lanes !== 1 || closesRing) return;
    segments.push(next);
    end = next.from === end ? next.to : next.from;
  }
}
