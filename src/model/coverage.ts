// Where vehicles can be seen, and where they can be told anything.
import type { Block } from './blocks';
import { Network } from './network';
import type { Layout } from './scenario';
import { listed } from './words';

export interface BlindBlock {
  nodes: string[];
  needsReadersAt: string[];
  message: string;
}

/** The single lanes with an end that has no reader. A vehicle that comes out there is not seen to have left. */
export function blindBlocks(layout: Layout): BlindBlock[] {
  const network = new Network(layout);
  const blocks = new Set<Block>(
    layout.segments.flatMap((segment) => network.blockPlace(segment)?.block ?? []),
  );
  return [...blocks].flatMap(({ nodes, segments }) => {
    const ends = [nodes[0], nodes[nodes.length - 1]];
    const isExit = (end: number): boolean =>
      segments.every(({ oneWay, to }, at) => !oneWay || to === nodes[at + end]);
    const needsReadersAt = [
      ...new Set(ends.filter((id, end) => isExit(end) && !network.node(id).readers?.length)),
    ];
    if (needsReadersAt.length === 0) return [];
    const message = `The single lane ${ends.join(' – ')} can't be told clear without a reader at ${listed(needsReadersAt)}. It stays taken until its vehicle passes the next reader.`;
    return [{ nodes, needsReadersAt, message }];
  });
}
