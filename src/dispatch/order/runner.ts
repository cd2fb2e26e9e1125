// One vehicle's remaining visits, as the sequencer walks it through them.
import { roundUpToStep } from '../../model/driving';
import { arrivalAt, departureFrom, isDeparture, visitOf, type Journey } from '../journey';
import type { Ground } from './ground';
import type { Waypoint } from './paths';
import type { Resource } from './resources';

/** What is left for one vehicle to drive, and when it would like to. */
export interface Wish {
  vehicleId: string;
  /** Each with its wanted times, by event. */
  journeys: { journey: Journey; seconds: readonly number[] }[];
  /** The first journey's first event that has no place in the sequence yet. */
  fromEvent: number;
  notBeforeSeconds: number;
  hasRightOfWay: boolean;
  /** Where it meets oncoming traffic at a narrowing with a known end, it waits for that end. */
  waitsOutNarrowings: boolean;
}

/** A way of settling who goes first. */
export interface Style {
  /** A vehicle that had to wait is later for its next turns too, instead of keeping them. */
  firstCome: boolean;
  /** For vehicles with right of way. */
  headStartSeconds: number;
  /** In an evacuation: each vehicle's head start, as a share of its drive out. The slowest decide when the last is out. */
  longestFirst?: number;
  /** Vehicles may enter a zone that they won't be out of by its fixed start. Those inside may need them to. */
  letsFixedStartsSlip?: boolean;
  /** After so many traps with no headway, a trip is kept in the yard until those in its way are done. */
  trapsBeforePostponing?: number;
}

export interface Call {
  journey: Journey;
  visit: number;
  waypoint: Waypoint;
  /** From the call before. */
  leastSeconds: number;
  arriveSeconds: number;
  departSeconds: number;
  /** Places that others must have got to first. */
  after?: Spot[];
  /** The same, for its departure alone. */
  leavesAfter?: Spot[];
  /** On a trip's first call, where work has an order: its wanted start, raised above that of all that it waits for. */
  rankSeconds?: number;
}

export interface Spot {
  runner: Runner;
  position: number;
}

export interface Runner {
  wish: Wish;
  calls: Call[];
  /** Counts events along `calls`, as a journey does along its route. */
  position: number;
  lastMoveSeconds: number;
  /** When it next tries to move; Infinity while it is blocked, and at its end. */
  dueSeconds: number;
  /** It can't move while all of these stay where they are. */
  blockedBy?: Runner[];
  waiters: Runner[];
  /** By position: it must not go there while the others are all at these spots, as that ends in deadlock. */
  traps: Map<number, Spot[][]>;
}

/** A trip that can't start when it wanted to is moved as a whole. Within a trip, a vehicle keeps what turns it can. */
export function newRunner(
  ground: Ground,
  wish: Wish,
  lead: number,
  putOff: ReadonlyMap<Journey, number>,
): Runner {
  const calls: Call[] = [];
  let seconds = wish.notBeforeSeconds;
  let turnaroundSeconds = 0;
  wish.journeys.forEach(({ journey, seconds: wanted }, index) => {
    const path = ground.pathOf(journey);
    const fromEvent = index === 0 ? wish.fromEvent : 0;
    const startSeconds = Math.max(
      seconds + turnaroundSeconds,
      journey.trip.earliestStartSeconds,
      journey.offDutyUntilSeconds ?? -Infinity,
      putOff.get(journey) ?? -Infinity,
    );
    const delaySeconds = fromEvent === 0 ? Math.max(0, startSeconds - wanted[0]) : 0;
    for (let visit = visitOf(fromEvent); visit < path.length; visit++) {
      const waypoint = path[visit];
      const leastSeconds = visit === 0 ? turnaroundSeconds : waypoint.driveSeconds;
      const arrive = Math.max(seconds, wanted[arrivalAt(visit)] + delaySeconds);
      const openSeconds = Math.max(
        waypoint.onward?.closedUntilSeconds ?? -Infinity,
        waypoint.notBeforeSeconds ?? -Infinity,
      );
      seconds = Math.max(arrive, openSeconds, wanted[departureFrom(visit)] + delaySeconds);
      calls.push({
        journey,
        visit,
        waypoint,
        leastSeconds,
        arriveSeconds: arrive - lead,
        departSeconds: seconds - lead,
      });
    }
    turnaroundSeconds = roundUpToStep(journey.trip.turnaroundSeconds, ground.timeStepSeconds);
  });
  const position = wish.fromEvent % 2;
  return {
    wish,
    calls,
    position,
    lastMoveSeconds: -Infinity,
    dueSeconds: Infinity,
    waiters: [],
    traps: new Map(),
  };
}

export function nextCall(runner: Runner): Call | undefined {
  return runner.calls[visitOf(runner.position)];
}

const HALF = [1];
const PASS = [2];
const STAND_OR_PASS = [1, 2];
const PASS_OR_STAND = [2, 1];

/** The moves open to it, as numbers of events, the wanted one first. */
export function choices(runner: Runner, { waypoint, arriveSeconds, departSeconds }: Call): readonly number[] {
  if (isDeparture(runner.position) || waypoint.mustStand) return HALF;
  if (!waypoint.canStand || !waypoint.limits.arrive) return PASS;
  return departSeconds > arriveSeconds ? STAND_OR_PASS : PASS_OR_STAND;
}

export function wantedSeconds(runner: Runner, call: Call, events: number): number {
  return isDeparture(runner.position + events - 1) ? call.departSeconds : call.arriveSeconds;
}

/** The runners that wait only for one another or have ended, starting from a blocked one; nothing if any of them can still move. */
export function deadlockAround(runner: Runner): Set<Runner> | undefined {
  const members = new Set([runner]);
  for (const member of members) {
    if (!nextCall(member)) continue;
    if (!member.blockedBy) return undefined;
    for (const blocker of member.blockedBy) members.add(blocker);
  }
  return members;
}

/**
 * One that is further along the single lanes which a runner is about to enter, and comes the whole way towards it with
 * nowhere to pass. Seeing that at once spares the search a trap for each pair of places in between.
 */
export function oncomingAhead(runner: Runner, runnersOn: (queue: Resource) => Runner[]): Runner | undefined {
  const { calls } = runner;
  const entry = visitOf(runner.position);
  for (let at = entry; at < calls.length; at++) {
    const { onward, canStand } = calls[at].waypoint;
    if (onward?.segment.lanes !== 1 || (canStand && at > entry)) return undefined;
    for (const other of runnersOn(onward.oncomingQueue)) {
      const retraces = (back: number): boolean => {
        const waypoint = other.calls.at(visitOf(other.position) + at - back - 1)?.waypoint;
        return (
          waypoint?.canStand === false &&
          waypoint.onward?.queue === calls[back].waypoint.onward?.oncomingQueue
        );
      };
      let back = at - 1;
      while (back >= entry && retraces(back)) back--;
      if (back < entry && other !== runner) return other;
    }
  }
  return undefined;
}
