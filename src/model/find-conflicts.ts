// The one definition of the five kinds of conflict.
import { compareIds } from './collections';
import type { Conflict, ConflictKind } from './conflict';
import type { Network } from './network';
import { holdsAt, type Restriction } from './restriction';
import type { Rules } from './scenario';
import type { Movement } from './schedule';
import { sweep, sweepPairs } from './sweep';
import { blockUses, nodeUses, segmentUses, type RoadUse, type Use } from './uses';

export type Clearances = Pick<
  Rules,
  'junctionClearanceSeconds' | 'opposingClearanceSeconds' | 'followingGapSeconds'
>;

/** Every conflict among the movements, earliest first. Of the restrictions, only narrowings bear on it. */
export function findConflicts(
  network: Network,
  clearances: Clearances,
  movements: readonly Movement[],
  restrictions: readonly Restriction[] = [],
): Conflict[] {
  const found: Conflict[] = [];

  const isJunction = (node: string): boolean => network.hasNode(node) && network.isJunction(node);
  for (const [node, visits] of nodeUses(movements, isJunction)) {
    sweepPairs(visits, clearances.junctionClearanceSeconds, (earlier, later) => {
      found.push(conflict('crossing', node, later.startSeconds, [earlier], later));
    });
  }

  for (const stretch of stretchesOfOneLayout(network, restrictions)) {
    addHeadOns(found, stretch, clearances.opposingClearanceSeconds, movements);
  }

  const isLimited = (node: string): boolean =>
    network.hasNode(node) && network.standingCapacity(node) < Infinity;
  for (const [node, visits] of nodeUses(movements, isLimited)) {
    addCongestion(found, visits, network.standingCapacity(node));
  }

  for (const [segment, uses] of segmentUses(network, movements)) {
    if (segment.capacity !== undefined) addCongestion(found, uses, segment.capacity);
    addSameWayConflicts(found, uses, clearances.followingGapSeconds);
  }

  return found.sort((a, b) => a.atSeconds - b.atSeconds || compareIds(a.node, b.node));
}

/** A stretch of time in which the same segments are single lanes. */
interface Stretch {
  network: Network;
  sinceSeconds: number;
  untilSeconds: number;
}

function stretchesOfOneLayout(network: Network, restrictions: readonly Restriction[]): Stretch[] {
  const narrowings = restrictions.filter(({ type }) => type === 'narrow');
  const changes = narrowings.flatMap(({ sinceSeconds, untilSeconds }) => [
    sinceSeconds,
    untilSeconds ?? Infinity,
  ]);
  const borders = [...new Set([-Infinity, ...changes, Infinity])].sort((a, b) => a - b);
  return borders.slice(1).map((untilSeconds, at) => {
    const inForce = narrowings.filter((narrowing) => holdsAt(narrowing, borders[at]));
    return {
      network: inForce.length ? network.narrowed(inForce) : network,
      sinceSeconds: borders[at],
      untilSeconds,
    };
  });
}

/** The layout that counts is the one in force when the later vehicle enters. */
function addHeadOns(
  found: Conflict[],
  stretch: Stretch,
  clearanceSeconds: number,
  movements: readonly Movement[],
): void {
  for (const uses of blockUses(stretch.network, movements).values()) {
    sweepPairs(uses, clearanceSeconds, (earlier, later) => {
      const inStretch =
        stretch.sinceSeconds <= later.startSeconds && later.startSeconds < stretch.untilSeconds;
      if (inStretch && earlier.forward !== later.forward) {
        found.push(conflict('headOn', later.from, later.startSeconds, [earlier], later));
      }
    });
  }
}

function addCongestion(found: Conflict[], uses: readonly Use[], capacity: number): void {
  const stays = uses.filter((use) => use.endSeconds > use.startSeconds);
  sweep(stays, 0, (newcomer, present) => {
    if (present.length < capacity) return;
    const { node } = newcomer.movement.visits[newcomer.visitIndex];
    found.push(conflict('congestion', node, newcomer.startSeconds, present, newcomer));
  });
}

function addSameWayConflicts(found: Conflict[], uses: readonly RoadUse[], gapSeconds: number): void {
  sweepPairs(uses, gapSeconds, (first, second) => {
    if (first.forward !== second.forward) return;
    const entryGapSeconds = second.startSeconds - first.startSeconds;
    const exitGapSeconds = second.endSeconds - first.endSeconds;
    const overtakes = entryGapSeconds > 0 && exitGapSeconds < 0;
    const tooClose = entryGapSeconds < gapSeconds || Math.abs(exitGapSeconds) < gapSeconds;
    if (!overtakes && !tooClose) return;
    const leavesLater = exitGapSeconds || compareIds(second.movement.vehicle, first.movement.vehicle);
    const [earlier, later] = leavesLater > 0 ? [first, second] : [second, first];
    found.push(
      conflict(overtakes ? 'overtaking' : 'following', later.to, later.endSeconds, [earlier], later),
    );
  });
}

function conflict(
  kind: ConflictKind,
  node: string,
  atSeconds: number,
  earlier: Use[],
  later: Use | RoadUse,
): Conflict {
  const movements = [...earlier, later].map((use) => use.movement);
  return {
    kind,
    node,
    ...('from' in later && { segment: { from: later.from, to: later.to } }),
    atSeconds,
    vehicleIds: movements.map(({ vehicle }) => vehicle),
    tripIds: movements.map(({ id }) => id),
  };
}
