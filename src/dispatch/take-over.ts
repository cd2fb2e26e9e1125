// A new shift inherits the vehicles where they stand, their permissions, and the controller's standing orders.
import type { SegmentEnds } from '../model/scenario';
import { stopsOf } from '../model/stops';
import { isUnderWay, mayBeUnderWay, type FleetVehicle, type VehicleFacts } from './fleet';
import { activityJourney, isFinished, type Journey } from './journey';
import { Order } from './order/order';
import { withdrawUnsafe } from './permissions';
import { isOnNetwork } from './progress/locate';
import { followOffRoute, guideOut, journeyToFollow, nodesOf } from './progress/stray';
import { addJourney } from './repair/work';
import { reserve, stretchOf } from './reservations';
import { rest } from './resting';
import type { Shift } from './shift';
import { wantedSecondsOf } from './timing';

export interface PreviousShift {
  previous: Shift;
  startsLaterBySeconds: number;
  /** Its trips and activities that have not begun are taken over too. */
  keepsWork?: boolean;
}

/** Whether there was anything to take over. The previous shift is left as it is. */
export function takeOver(shift: Shift, handover: PreviousShift): boolean {
  const { previous } = handover;
  const carrier = new Carrier(shift, handover);
  carrier.carryDirections();
  const olds = [...previous.vehicles.values()].filter(
    (old) => shift.vehicles.has(old.spec.id) || old.place || old.reservation || mayBeUnderWay(old),
  );
  for (const { spec } of olds) if (!shift.vehicles.has(spec.id)) shift.addVehicle(spec, { visitor: true });
  carrier.carryActivities();
  shift.layRoadway();

  const offTheirRoads = olds.filter((old) => !carrier.carryVehicle(old));
  // Paths are laid by how each vehicle is seen, which is known only now.
  shift.layRoadway();
  const moves = previous.committedMoves().flatMap(({ journey, event, end }) => {
    const copy = carrier.carried.get(journey);
    return copy ? [{ journey: copy, event, end }] : [];
  });
  shift.changePlan({ history: moves.filter(({ journey, end }) => end <= journey.seen) });
  shift.adopt(new Order(shift, moves));
  for (const old of offTheirRoads) findAgain(shift, shift.vehicles.get(old.spec.id)!, old);
  const trips = handover.keepsWork ? carrier.carryUnbegunTrips() : 0;
  withdrawUnsafe(shift);
  const { restrictions, evacuation } = shift.directions;
  const isAnyOut = olds.some(({ inService, place }) => !inService || place);
  return carrier.carried.size + restrictions.length + trips > 0 || isAnyOut || evacuation !== undefined;
}

/** For a vehicle underground whose trip the new network lacks some of. */
function findAgain(shift: Shift, vehicle: FleetVehicle, { place }: FleetVehicle): void {
  if (!place || !isOnNetwork(shift, place)) return shift.updateVehicle(vehicle, { offNetwork: true });
  const sighting = { place, atSeconds: vehicle.lastFixSeconds ?? shift.nowSeconds };
  const journey = journeyToFollow(vehicle);
  const { visitor } = vehicle;
  shift.updateVehicle(vehicle, { visitor: undefined });
  const isFound = journey ? followOffRoute(shift, journey, sighting) : guideOut(shift, vehicle, sighting);
  shift.updateVehicle(vehicle, { visitor });
  if (!isFound) rest(shift, vehicle, place);
  else if (isUnderWay(vehicle)) shift.updateVehicle(vehicle, { place });
}

class Carrier {
  readonly carried = new Map<Journey, Journey>();
  private readonly previous: Shift;
  private readonly takenIds: Set<string>;

  constructor(
    private readonly shift: Shift,
    private readonly handover: PreviousShift,
  ) {
    this.previous = handover.previous;
    const jobs = [...shift.journeys, ...shift.activities].flatMap(({ trip, job }) => [trip.id, job]);
    this.takenIds = new Set([...jobs, ...shift.scenario.demands.map(({ id }) => id)]);
  }

  carryDirections(): void {
    const { shift, previous, moved } = this;
    const { allStopped, evacuation } = previous.directions;
    const restrictions = previous.roadway.inForce
      .filter(
        ({ from, to, type }) =>
          (shift.network.segmentBetween(from, to)?.lanes ?? 0) > (type === 'narrow' ? 1 : 0),
      )
      .map(({ sinceSeconds, untilSeconds, ...rest }) => ({
        ...rest,
        sinceSeconds: Math.min(moved(sinceSeconds), shift.nowSeconds),
        ...(untilSeconds !== undefined && { untilSeconds: moved(untilSeconds) }),
      }));
    shift.direct({ allStopped, restrictions });
    if (!evacuation) return;
    const refuges = evacuation.refuges.filter((node) => shift.network.hasNode(node));
    const zone = evacuation.zone?.filter(this.hasRoad);
    shift.direct({
      evacuation: { ...evacuation, refuges, zone, sinceSeconds: moved(evacuation.sinceSeconds) },
    });
  }

  /** A blast that has begun keeps its roads closed, whichever shift is running. */
  carryActivities(): void {
    const open = this.previous.activities.filter(
      (one) => !isFinished(one) && (one.seen > 0 || this.handover.keepsWork),
    );
    const copies = open.map((old): Journey => {
      const { id, durationSeconds, after, closes } = old.activity!;
      const activity = {
        id: this.renamed(id),
        durationSeconds,
        after: after?.map(this.renamed),
        closes: closes?.filter(this.hasRoad),
      };
      const copy = {
        ...activityJourney(activity, this.shift.nowSeconds),
        ...this.progressOf(old),
        overruled: old.overruled,
      };
      this.carried.set(old, copy);
      return copy;
    });
    this.shift.changePlan({ activities: [...this.shift.activities, ...copies] });
  }

  /** False for one underground that has to be found again on a network that was edited. */
  carryVehicle(old: FleetVehicle): boolean {
    const { shift } = this;
    const vehicle = shift.vehicles.get(old.spec.id)!;
    shift.updateVehicle(vehicle, this.factsOf(old));
    const { restsAt, place } = old;
    // Where the last shift never saw it, the new scenario knows better.
    const isKnown = place !== undefined || old.lastFixSeconds !== undefined || mayBeUnderWay(old);
    const journey = this.goesOn(old) ? this.carryJourney(old.journeys[0]) : undefined;
    if (!journey && mayBeUnderWay(old)) this.reserveFor(vehicle, old.journeys[0]);
    if (isUnderWay(old)) {
      if (journey) shift.updateVehicle(vehicle, { restsAt: { node: journey.course.route[0] }, place });
      else rest(shift, vehicle, vehicle.place ? undefined : vehicle.restsAt);
      return journey !== undefined;
    }
    const stays = place ?? restsAt;
    if (stays && !isOnNetwork(shift, stays)) return place === undefined;
    if (isKnown && stays) rest(shift, vehicle, stays);
    return true;
  }

  /** Gives how many. */
  carryUnbegunTrips(): number {
    const { shift, previous } = this;
    const left = [...previous.vehicles.values()].flatMap(({ journeys }) =>
      journeys.filter(
        (one) => one.seen === 0 && !this.carried.has(one) && one.purpose === 'work' && this.hasNodes(one),
      ),
    );
    const added = left.flatMap((old) => {
      const vehicle = shift.vehicles.get(old.trip.vehicle) ?? shift.addVehicle(previous.vehicleOf(old).spec);
      if (!shift.problem.hasVehicle(vehicle.spec.id)) shift.layRoadway();
      return addJourney(shift, this.tripOf(old), { job: this.renamed(old.job) }) ?? [];
    });
    return added.length;
  }

  /** One that was told to leave and has never reported most likely has not, so its trip is left behind. */
  private goesOn(old: FleetVehicle): boolean {
    return (
      mayBeUnderWay(old) &&
      (isUnderWay(old) || old.lastFixSeconds !== undefined || this.previous.isSeenByReaders(old))
    );
  }

  /** It may have used what it was permitted of a trip that is not taken over. */
  private reserveFor(vehicle: FleetVehicle, old: Journey): void {
    const { nodes, roads } = stretchOf(old, old.seen, old.permitted);
    if (nodes.length > 0) reserve(this.shift, vehicle, { nodes, roads: roads.filter(this.hasRoad) });
  }

  /** Nothing where the new network lacks some of the trip. */
  private carryJourney(old: Journey): Journey | undefined {
    const { shift, moved } = this;
    const { route, stops } = old.course;
    const hasRoads = route.every((to, visit) => visit === 0 || this.hasRoad({ from: route[visit - 1], to }));
    if (!hasRoads || !this.hasNodes(old)) return undefined;
    const trip = this.tripOf(old);
    const timetable = wantedSecondsOf(this.previous, old).map(moved);
    const journey: Journey = {
      ...old,
      ...this.progressOf(old),
      trip,
      job: this.renamed(old.job),
      course: {
        ...old.course,
        stops: stops.map(this.movedTimes),
        timetable,
        notBeforeSeconds: trip.earliestStartSeconds,
      },
      ...{
        demand: undefined,
        plannedVehicle: undefined,
        plannedEndSeconds: undefined,
        offDutyUntilSeconds: undefined,
      },
    };
    const vehicle = shift.vehicleOf(journey);
    shift.changePlan({ journeys: [...shift.journeys, journey] });
    shift.updateVehicle(vehicle, { journeys: [journey, ...vehicle.journeys] });
    this.carried.set(old, journey);
    return journey;
  }

  private tripOf({ trip }: Journey): Journey['trip'] {
    const { shift } = this;
    return {
      ...this.movedTimes(trip),
      id: shift.freeTripId(this.renamed(trip.id)),
      earliestStartSeconds: Math.min(0, shift.onStep(shift.nowSeconds)),
      ...(trip.after && { after: trip.after.map(this.renamed) }),
      ...(trip.stops && { stops: trip.stops.map(this.movedTimes) }),
    };
  }

  private progressOf({ seen, cleared, permitted, ...old }: Journey): Partial<Journey> {
    return {
      ...{ seen, cleared, permitted },
      permittedSeconds: old.permittedSeconds.map(this.moved),
      happenedSeconds: old.happenedSeconds.map(this.moved),
      provenSeconds: old.provenSeconds.map(this.moved),
    };
  }

  private factsOf(old: FleetVehicle): Partial<VehicleFacts> {
    const { moved } = this;
    const { inService, held, error, doubt, connectionLost, offNetwork, strayed, aheadMeters, reservation } =
      old;
    const isOut = old.place !== undefined || mayBeUnderWay(old);
    return {
      ...{ inService, held, error, doubt, connectionLost },
      ...{ onlyRead: old.onlyRead, reportsOnRoads: old.reportsOnRoads },
      ...(old.freeSeconds !== undefined && { freeSeconds: moved(old.freeSeconds) }),
      ...(isOut && { offNetwork, strayed, aheadMeters }),
      ...(isOut && old.lastFixSeconds !== undefined && { lastFixSeconds: moved(old.lastFixSeconds) }),
      reservation: reservation && {
        nodes: reservation.nodes,
        roads: reservation.roads.filter(this.hasRoad),
        sinceSeconds: moved(reservation.sinceSeconds),
      },
    };
  }

  private hasNodes({ trip }: Journey): boolean {
    const nodes = [trip.from, trip.to, ...stopsOf(trip).flatMap(nodesOf)];
    return nodes.every((node) => this.shift.network.hasNode(node));
  }

  private readonly hasRoad = ({ from, to }: SegmentEnds): boolean =>
    this.shift.network.segmentBetween(from, to) !== undefined;

  private readonly moved = (seconds: number): number => seconds - this.handover.startsLaterBySeconds;

  private readonly movedTimes = <Timed extends { notBeforeSeconds?: number; dueSeconds?: number }>(
    timed: Timed,
  ): Timed => {
    const whole = (seconds: number): number => Math.max(0, Math.round(this.moved(seconds)));
    return {
      ...timed,
      ...(timed.notBeforeSeconds !== undefined && { notBeforeSeconds: whole(timed.notBeforeSeconds) }),
      ...(timed.dueSeconds !== undefined && { dueSeconds: whole(timed.dueSeconds) }),
    };
  };

  private readonly renamed = (id: string): string => (this.takenIds.has(id) ? `${id} (last shift)` : id);
}
