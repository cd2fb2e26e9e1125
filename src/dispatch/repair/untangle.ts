// Remedies for vehicles whose routes, from where they are, end in deadlock. The mildest is tried first.
import { isUnderground, type FleetVehicle } from '../fleet';
import type { Course, Journey } from '../journey';
import type { Wish } from '../order/runner';
import { sequence } from '../order/sequencer';
import { withdraw } from '../reservations';
import type { Shift } from '../shift';
import { hasRightOfWay, wishesOf } from './arrange';
import { beginningOf, Router } from './router';

const REFUGES_TRIED = 4;

/** The wishes for the trips that have begun, and no others. */
export function underWay(wishes: readonly Wish[]): Wish[] {
  return wishes
    .filter(({ fromEvent }) => fromEvent > 0)
    .map((wish) => ({ ...wish, journeys: wish.journeys.slice(0, 1) }));
}

export class Untangler {
  readonly waitingOutNarrowings = new Set<FleetVehicle>();
  private readonly diverted = new Set<FleetVehicle>();

  constructor(
    private readonly shift: Shift,
    private readonly standstills: ReadonlyMap<FleetVehicle, unknown>,
  ) {}

  /** Whether it changed anything. Each remedy is used once for a vehicle, so this does not stay true for ever. */
  untangle(stuck: readonly FleetVehicle[]): boolean {
    const narrowingEnds = this.shift.roadway.inForce.some(
      ({ type, untilSeconds }) => type === 'narrow' && untilSeconds !== undefined,
    );
    if (narrowingEnds && stuck.some((vehicle) => !this.waitingOutNarrowings.has(vehicle))) {
      for (const vehicle of stuck) this.waitingOutNarrowings.add(vehicle);
      return true;
    }
    const permitted = stuck
      .map(({ journeys }) => journeys[0])
      .filter(({ seen, permitted }) => permitted > seen);
    for (const journey of permitted) withdraw(this.shift, journey);
    if (permitted.length > 0) return true;
    return stuck
      .filter((vehicle) => isUnderground(vehicle) && !this.diverted.has(vehicle))
      .toSorted((a, b) => Number(hasRightOfWay(a)) - Number(hasRightOfWay(b)))
      .some((vehicle) => this.divert(vehicle, stuck));
  }

  /** Sends a vehicle round the others, or back to where they can pass it. */
  private divert(vehicle: FleetVehicle, stuck: readonly FleetVehicle[]): boolean {
    const { shift, waitingOutNarrowings } = this;
    const [journey] = vehicle.journeys;
    const old = journey.course;
    const standing = [...this.standstills.keys()].filter(isUnderground);
    const router = new Router(shift, standing);
    const roundOthers = new Router(shift, [...standing, ...stuck.filter((other) => other !== vehicle)]);
    const beginning = beginningOf(journey);
    const serves = old.siteIndex !== undefined;
    const courses: (Course | undefined)[] = [
      roundOthers.course(journey, beginning, serves),
      ...this.waysToRefuges(journey, roundOthers).map((route) =>
        router.course(journey, { ...beginning, route }, serves),
      ),
    ];
    for (const course of courses) {
      if (!course || router.barrierTo(journey, course)) continue;
      journey.course = course;
      const result = sequence(
        shift,
        shift.committedMoves(),
        underWay(wishesOf(shift, { waitingOutNarrowings })),
      );
      if ('stuck' in result && result.stuck.includes(vehicle.spec.id)) continue;
      this.diverted.add(vehicle);
      return true;
    }
    journey.course = old;
    return false;
  }

  /** Whole routes that end at the nearest bays, portals and two-lane roads. */
  private waysToRefuges(journey: Journey, router: Router): string[][] {
    const { network } = this.shift;
    const { route } = beginningOf(journey);
    const reached = new Map([[route[route.length - 1], route]]);
    const ways: string[][] = [];
    for (const [node, way] of reached) {
      for (const arc of network.exits(node)) {
        if (reached.has(arc.to) || router.barrierOn(arc)) continue;
        const onward = [...way, arc.to];
        reached.set(arc.to, onward);
        const isRefuge = arc.segment.lanes === 2 || ['bay', 'portal'].includes(network.node(arc.to).kind);
        if (isRefuge && ways.push(onward) === REFUGES_TRIED) return ways;
      }
    }
    return ways;
  }
}
