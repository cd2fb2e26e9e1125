// The one definition of the five kinds of conflict.
import { compareIds, groupBy } from './collections';
import type { Conflict, ConflictKind } from './conflict';
import type { Network } from './network';
import type { Calendar, LayoutSpan } from './problem/calendar';
import type { Problem } from './problem/problem';
import { holdsAt } from './restriction';
import type { Rules } from './scenario';
import type { Movement, Schedule } from './schedule';
import { staysBetweenTrips } from './stays';
import { sweep, sweepPairs } from './sweep';
import { movementsOf } from './trips';
import { blockUses, nodeUses, segmentUses, type RoadUse, type Use } from './uses';

export type Clearances = Pick<
  Rules,
  'junctionClearanceSeconds' | 'opposingClearanceSeconds' | 'followingGapSeconds'
>;

/** What conflicts depend on. A `Problem` is one. */
export interface TrafficRules extends Pick<Problem, 'network' | 'vehicles' | 'roomOn'> {
  rules: Clearances;
  calendar: Pick<Calendar, 'layouts'>;
}

/** The conflicts of a whole shift, in which vehicles also take up the parking places where they stand between trips. */
export function scheduleConflicts(problem: Problem, schedule: Schedule): Conflict[] {
  const movements = movementsOf(problem, schedule);
  const parked = staysBetweenTrips(problem, movements).filter(
    ({ visits: [{ node }] }) => problem.network.node(node).kind === 'parking',
  );
  return findConflicts(problem, [...movements, ...parked]);
}

/** Every conflict among the movements, earliest first. */
export function findConflicts(traffic: TrafficRules, movements: readonly Movement[]): Conflict[] {
  const { network, rules: clearances } = traffic;
  const found: Conflict[] = [];

  const isJunction = nodesWhere(network, (node) => network.isJunction(node));
  for (const [node, visits] of nodeUses(movements, isJunction)) {
    sweepPairs(visits, clearances.junctionClearanceSeconds, (earlier, later) => {
      found.push(conflict('crossing', node, later.startSeconds, [earlier], later));
    });
  }

  for (const layout of traffic.calendar.layouts) {
    addHeadOns(found, layout, clearances.opposingClearanceSeconds, movements);
  }

  const isLimited = nodesWhere(network, (node) => network.standingCapacity(node) < Infinity);
  for (const [node, visits] of nodeUses(movements, isLimited)) {
    addCongestion(found, visits, network.standingCapacity(node));
  }

  const alone = new Set(traffic.vehicles.filter(({ alone }) => alone).map(({ id }) => id));
  for (const [segment, uses] of segmentUses(network, movements)) {
    if (segment.capacity !== undefined) addCongestion(found, uses, segment.capacity);
    const room = traffic.roomOn(segment);
    if (room < uses.length) {
      for (const sameWay of groupBy(uses, ({ forward }) => forward).values())
        addCongestion(found, sameWay, room);
    }
    if (alone.size > 0) addCompany(found, uses, alone);
    addSameWayConflicts(found, uses, clearances.followingGapSeconds);
  }

  return found.sort((a, b) => a.atSeconds - b.atSeconds || compareIds(a.node, b.node));
}

/** A test that is worked out once for each node that is asked about, as a shift has far more visits than nodes. */
function nodesWhere(network: Network, holds: (node: string) => boolean): (node: string) => boolean {
  const known = new Map<string, boolean>();
  return (node) => {
    let answer = known.get(node);
    if (answer === undefined) known.set(node, (answer = network.hasNode(node) && holds(node)));
    return answer;
  };
}

/** The layout that counts is the one in force when the later vehicle enters. */
function addHeadOns(
  found: Conflict[],
  layout: LayoutSpan,
  clearanceSeconds: number,
  movements: readonly Movement[],
): void {
  for (const uses of blockUses(layout.network, movements).values()) {
    sweepPairs(uses, clearanceSeconds, (earlier, later) => {
      if (holdsAt(layout, later.startSeconds) && earlier.forward !== later.forward) {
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

/** Each pair that shares a segment although one of them is to drive alone. */
function addCompany(found: Conflict[], uses: readonly RoadUse[], alone: Set<string>): void {
  sweepPairs(uses, 0, (earlier, later) => {
    if (alone.has(earlier.movement.vehicle) || alone.has(later.movement.vehicle)) {
      found.push(conflict('congestion', later.from, later.startSeconds, [earlier], later));
    }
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
