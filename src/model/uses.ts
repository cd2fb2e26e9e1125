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
    movement.visits.forEach(({ node, arrive, depart }, visitIndex) => {
      if (wanted(node))
        append(uses, node, { movement, visitIndex, startSeconds: arrive, endSeconds: depart });
    });
  }
  return uses;
}

export function segmentUses(network: Network, movements: readonly Movement[]): Map<Segment, RoadUse[]> {
  const uses = new Map<Segment, RoadUse[]>();
  forEachDrive(network, movements, (segment, use) => append(uses, segment, use));
  return uses;
}

export function blockUses(network: Network, movements: readonly Movement[]): Map<Block, RoadUse[]> {
  const uses = new Map<Block, RoadUse[]>();
  let open: { block: Block; use: RoadUse; nextVisitIndex: number } | undefined;
  forEachDrive(network, movements, (segment, drive) => {
    const place = network.blockPlace(segment);
    if (!place) return;
    const forward = drive.from === place.forwardFrom;
    if (
      open?.block === place.block &&
      open.use.movement === drive.movement &&
      open.nextVisitIndex === drive.visitIndex &&
      open.use.forward === forward &&
      network.isThroughNode(drive.from)
    ) {
      open.use.endSeconds = drive.endSeconds;
      open.nextVisitIndex++;
      return;
    }
    drive.forward = forward;
    open = { block: place.block, use: drive, nextVisitIndex: drive.visitIndex + 1 };
    append(uses, place.block, drive);
  });
  return uses;
}

/** A step between nodes that no segment joins occupies nothing; the hard rules report it. */
function forEachDrive(
  network: Network,
  movements: readonly Movement[],
  visit: (segment: Segment, use: RoadUse) => void,
): void {
  for (const movement of movements) {
    for (let visitIndex = 0; visitIndex + 1 < movement.visits.length; visitIndex++) {
      const { node: from, depart: startSeconds } = movement.visits[visitIndex];
      const { node: to, arrive: endSeconds } = movement.visits[visitIndex + 1];
      const segment = network.segmentBetween(from, to);
      if (!segment) continue;
      visit(segment, {
        movement,
        visitIndex,
        startSeconds,
        endSeconds,
        from,
        to,
        forward: segment.from === from,
      });
    }
  }
}
