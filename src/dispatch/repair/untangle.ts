// Remedies for vehicles whose routes, from where they are, end in deadlock. The mildest is tried first.
import { isUnderWay, type FleetVehicle } from '../fleet';
import { isCutShort, type Course, type Journey } from '../journey';
import { sequence } from '../order/sequencer';
import { withdraw } from '../reservations';
import type { Shift } from '../shift';
import { hasRightOfWay, wishesOf } from './arrange';
import { underWay } from './one-by-one';
import { beginningOf, Router } from './router';
import { staysPut } from './routes-around';

const REFUGES_TRIED = 4;

export class Untangler {
  readonly waitingOutNarrowings = new Set<FleetVehicle>();
  private readonly sentOn = new Set<FleetVehicle>();
  private readonly diverted = new Set<FleetVehicle>();

  constructor(private readonly shift: Shift) {}

  /** Whether it changed anything. Each remedy is used once for a vehicle, so this does not stay true for ever. */
  untangle(stuck: readonly FleetVehicle[]): boolean {
    const narrowingEnds = this.shift.roadway.inForce.some(
      ({ type, untilSeconds }) => type === 'narrow' && untilSeconds !== undefined,
    );
    if (narrowingEnds && stuck.some((vehicle) => !this.waitingOutNarrowings.has(vehicle))) {
      for (const vehicle of stuck) this.waitingOutNarrowings.add(vehicle);
      return true;
    }
    if (stuck.filter(({ journeys }) => journeys.length > 0 && withdraw(this.shift, journeys[0])).length > 0)
      return true;
    const isDiverted = stuck
      .filter((vehicle) => isUnderWay(vehicle) && !this.diverted.has(vehicle))
      .toSorted((a, b) => Number(hasRightOfWay(a)) - Number(hasRightOfWay(b)))
      .some((vehicle) => this.divert(vehicle, stuck));
    return (
      isDiverted || [...this.shift.vehicles.values()].filter((vehicle) => this.sendOn(vehicle)).length > 0
    );
  }

  /**
   * Several that follow one another can't all turn round in one bay. So each that was to turn in a single lane drives on to
   * where there is room for any number.
   */
  private sendOn(vehicle: FleetVehicle): boolean {
    const { shift } = this;
    const { network } = shift;
    const [journey] = vehicle.journeys;
    if (!isUnderWay(vehicle) || journey.halted || this.sentOn.has(vehicle)) return false;
    const beginning = beginningOf(journey);
    const { route, stops } = journey.course;
    const turnsInLane = route.some(
      (node, visit) =>
        visit >= beginning.route.length - 1 &&
        route[visit - 1] === route[visit + 1] &&
        network.segmentBetween(node, route[visit + 1])?.lanes === 1 &&
        !stops.some(({ index }) => index === visit),
    );
    if (!turnsInLane) return false;
    const router = new Router(shift, [...shift.vehicles.values()].filter(staysPut));
    const way = this.waysToRefuges(journey, router, { ahead: true }).at(0);
    const course = way && router.course(journey, { ...beginning, route: way }, !isCutShort(journey));
    if (!course || router.barrierTo(journey, course)) return false;
    this.sentOn.add(vehicle);
    shift.updateJourney(journey, { course });
    return true;
  }

  /** Sends a vehicle round the others, or back to where they can pass it. */
  private divert(vehicle: FleetVehicle, stuck: readonly FleetVehicle[]): boolean {
    const { shift, waitingOutNarrowings } = this;
    const [journey] = vehicle.journeys;
    const old = journey.course;
    const standing = [...shift.vehicles.values()].filter(staysPut);
    const router = new Router(shift, standing);
    const roundOthers = new Router(shift, [...standing, ...stuck.filter((other) => other !== vehicle)]);
    const beginning = beginningOf(journey);
    const serves = !isCutShort(journey);
    if (journey.halted || journey.permitted === 2 * old.route.length) return false;
    const courses: (Course | undefined)[] = [
      roundOthers.course(journey, beginning, serves),
      ...this.waysToRefuges(journey, roundOthers).map((route) =>
        router.course(journey, { ...beginning, route }, serves),
      ),
    ];
    for (const course of courses) {
      if (!course || router.barrierTo(journey, course)) continue;
      shift.updateJourney(journey, { course });
      const result = sequence(
        shift,
        shift.committedMoves(),
        underWay(wishesOf(shift, { waitingOutNarrowings })),
      );
      if ('stuck' in result && result.stuck.includes(vehicle.spec.id)) continue;
      this.diverted.add(vehicle);
      return true;
    }
    shift.updateJourney(journey, { course: old });
    return false;
  }

  /** Whole routes that end at the nearest bays, portals and two-lane roads. With `ahead`, none turns round or ends at a bay. */
  private waysToRefuges(journey: Journey, router: Router, { ahead = false } = {}): string[][] {
    const { network } = this.shift;
    const { route } = beginningOf(journey);
    const reached = new Map([[route[route.length - 1], route]]);
    const kinds = ahead ? ['portal'] : ['bay', 'portal'];
    if (ahead && route.length > 1) reached.set(route[route.length - 2], []);
    const ways: string[][] = [];
    for (const [node, way] of reached) {
      for (const arc of way.length > 0 ? network.exits(node) : []) {
        if (reached.has(arc.to) || router.barrierOn(arc, journey)) continue;
        const onward = [...way, arc.to];
        reached.set(arc.to, onward);
        const isRefuge = arc.segment.lanes === 2 || kinds.includes(network.node(arc.to).kind);
        if (isRefuge && ways.push(onward) === REFUGES_TRIED) return ways;
      }
    }
    return ways;
  }
}
