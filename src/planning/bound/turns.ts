// The turns that each listed trip has to take, whichever route it drives. docs/lower-bound.md has the argument.
import type { Block } from '../../model/blocks';
import { groupBy } from '../../model/collections';
import type { Arc } from '../../model/network';
import type { Problem } from '../../model/problem/problem';
import { legSeconds, type TaskLeg } from '../../model/problem/tasks';
import type { Drive } from './drives';
import type { QueueTurn } from './queue';
import { RoadGroups } from './road-groups';
import { deadEnd, turnOf } from './site-limits';

export interface RequiredTurn extends QueueTurn {
  /** A single lane, or the node of a junction or of a stop with one place. */
  place: Block | string;
  /** On a single lane, where only oncoming vehicles take turns. */
  isForward?: boolean;
  vehicle: string;
  /** When it would begin if its vehicle never waited. The difference between two is the least time between them. */
  unhindered: number;
  /** The index of the first turn on the same leg. The turn at a stop has its own. */
  leg: number;
  /** Its vehicle has nowhere to stand between this lane and the next, so it holds this one for as long as it waits. */
  lastsUntilNext?: boolean;
}

/** Where a leg lies in its vehicle's day. Its tail is counted from its beginning. */
type LegTimes = Pick<RequiredTurn, 'vehicle' | 'head' | 'tail' | 'unhindered'>;

export class RequiredTurns {
  /** On single lanes and at stops. Those of one vehicle stand together, in the order in which it takes them. */
  readonly inSequence: RequiredTurn[] = [];
  readonly atJunctions: RequiredTurn[] = [];
  private readonly groups: RoadGroups;
  /** By the node of each stop with one place. */
  private readonly deadEnds = new Map<string, Arc[]>();

  constructor(
    private readonly problem: Problem,
    listed: readonly Drive[],
  ) {
    this.groups = new RoadGroups(problem.network);
    const calls = listed.flatMap((drive) =>
      drive.task.stops.map(({ node }, stop) => ({ node, stop, count: 1, choices: [drive] })),
    );
    for (const [node, visits] of groupBy(calls, (call) => call.node))
      if (problem.network.standingCapacity(node) === 1)
        this.deadEnds.set(node, deadEnd(problem, node, visits));
    for (const own of groupBy(listed, ({ task }) => task.vehicle).values()) {
      let unhindered = 0;
      own.forEach((drive, at) => {
        this.addTrip(drive, unhindered, own[at + 1] ? drive.turnaround + own[at + 1].tails[0] : 0);
        unhindered += drive.duration + drive.turnaround;
      });
    }
  }

  private addTrip(drive: Drive, unhinderedStart: number, afterEnd: number): void {
    const { legs, stops, vehicle } = drive.task;
    // A stay of no length takes no place.
    const roads = stops.map(({ node, dwellSeconds }) =>
      dwellSeconds > 0 ? this.deadEnds.get(node) : undefined,
    );
    let [head, unhindered] = [drive.start, unhinderedStart];
    legs.forEach((leg, at) => {
      const [stop, road] = [stops.at(at), roads.at(at)];
      const tail = legSeconds(leg) + (stop ? stop.dwellSeconds + drive.tails[at + 1] : afterEnd);
      this.addLeg(leg, { vehicle: vehicle.id, head, tail, unhindered }, [
        ...(roads[at - 1] ?? []),
        ...(road ?? []),
      ]);
      if (!stop) return;
      unhindered += legSeconds(leg);
      if (road) {
        const turn = turnOf(this.problem, road, drive, at);
        const inward = drive.arrivals[at] - turn.head;
        this.inSequence.push({
          ...turn,
          place: stop.node,
          vehicle: vehicle.id,
          unhindered: unhindered - inward,
          leg: this.inSequence.length,
        });
      }
      unhindered += stop.dwellSeconds;
      head = Math.max(drive.arrivals[at] + stop.dwellSeconds, stop.notBeforeSeconds);
    });
  }

  /** `held` are the lanes that count in the turns at its stops. */
  private addLeg(leg: TaskLeg, { vehicle, head, tail, unhindered }: LegTimes, held: readonly Arc[]): void {
    const { problem, groups } = this;
    const { network, rules } = problem;
    const { costs, nextArcs } = leg.profile.routesTo(leg.to);
    const whole = legSeconds(leg);
    const firstTurn = this.inSequence.length;
    const turnAt = (place: RequiredTurn['place'], { fromIndex }: Arc, service: number): RequiredTurn => {
      const driven = whole - costs[fromIndex];
      return {
        place,
        vehicle,
        service,
        head: head + driven,
        tail: tail - driven - service,
        unhindered: unhindered + driven,
        leg: firstTurn,
      };
    };
    const arcFrom = (node: number): Arc | undefined => network.arcs[nextArcs[node]];
    let before: Arc | undefined;
    let lane: RequiredTurn | undefined;
    let laneEnd: string | undefined;
    for (let arc = arcFrom(network.nodeIndex(leg.from)); arc; [before, arc] = [arc, arcFrom(arc.toIndex)]) {
      const { from, segment, fromIndex, index } = arc;
      if (before && network.isJunction(from) && !groups.areOnOneRing(before.segment, segment)) {
        // A vehicle needs no clearance from itself, but it can't be back before it has ended this leg.
        const service = Math.min(
          problem.onStep(rules.junctionClearanceSeconds),
          costs[fromIndex] + rules.timeStepSeconds,
        );
        this.atJunctions.push(turnAt(from, arc, service));
      }
      const place = network.blockPlace(segment);
      if (!place || groups.hasWayRound(segment) || held.some((one) => one.segment === segment)) continue;
      if (lane?.place !== place.block) {
        const mayStand = rules.holding !== 'none' && network.node(from).kind === 'bay';
        if (lane && laneEnd === from && !mayStand) lane.lastsUntilNext = true;
        lane = turnAt(place.block, arc, problem.onStep(rules.opposingClearanceSeconds));
        lane.isForward = from === place.forwardFrom;
        this.inSequence.push(lane);
      }
      lane.service += leg.profile.seconds[index];
      lane.tail -= leg.profile.seconds[index];
      laneEnd = arc.to;
    }
  }
}
