// What a set of movements occupies, and when: the raw material of conflicts and of orders of use.
import type { Block } from './blocks';
import { append } from './collections';
import type { Network } from './network';
import type { Segment, SegmentEnds } from './scenario';
import type { Movement } from './schedule';

export interface Use {
  movement: Movement;
  /** The visit at which it begins. */
  visitIndex: number;
  startSeconds: number;
  endSeconds: number;
}

/** `from` and `to` are those of the first segment driven, in the direction of travel. */
export interface RoadUse extends Use, SegmentEnds {
  forward: boolean;
}

export function nodeUses(
  movements: readonly Movement[],
  wanted: (node: string) => boolean,
): Map<string, Use[]> {
  const uses = new Map<string, Use[]>();
  for (const movement of movements) {
    for (let visitIndex = 0; visitIndex < movement.visits.length; visitIndex++) {
      const { node, arrive, depart } = movement.visits[visitIndex];
      if (wanted(node))
        append(uses, node, { movement, visitIndex, startSeconds: arrive, endSeconds: depart });
    }
  }
  return uses;
}

/** A step between nodes that no segment joins occupies nothing; the hard rules report it. */
export function segmentUses(network: Network, movements: readonly Movement[]): Map<Segment, RoadUse[]> {
  const uses = new Map<Segment, RoadUse[]>();
  for (const movement of movements) {
    const { visits } = movement;
    for (let at = 0; at + 1 < visits.length; at++) {
      const segment = network.segmentBetween(visits[at].node, visits[at + 1].node);
      if (segment) append(uses, segment, driveFrom(movement, at, segment.from));
    }
  }
  return uses;
}

export function blockUses(network: Network, movements: readonly Movement[]): Map<Block, RoadUse[]> {
  const uses = new Map<Block, RoadUse[]>();
  for (const movement of movements) {
    const { visits } = movement;
    // The block of the step before, and its use.
    let block: Block | undefined;
    let use: RoadUse | undefined;
    for (let at = 0; at + 1 < visits.length; at++) {
      const { node } = visits[at];
      const segment = network.segmentBetween(node, visits[at + 1].node);
      const place = segment && network.blockPlace(segment);
      const goesOn = place && place.block === block && use!.forward === (node === place.forwardFrom);
      // A block whose two ends meet is entered anew there.
      if (goesOn && (node !== place.block.nodes[0] || network.isThroughNode(node)))
        use!.endSeconds = visits[at + 1].arrive;
      else if (place) append(uses, place.block, (use = driveFrom(movement, at, place.forwardFrom)));
      block = place?.block;
    }
  }
  return uses;
}

function driveFrom(movement: Movement, visitIndex: number, forwardFrom: string): RoadUse {
  const { node: from, depart: startSeconds } = movement.visits[visitIndex];
  const { node: to, arrive: endSeconds } = movement.visits[visitIndex + 1];
  return { movement, visitIndex, startSeconds, endSeconds, from, to, forward: from === forwardFrom };
}
