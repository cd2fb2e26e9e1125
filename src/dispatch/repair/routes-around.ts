// Gives each trip a route that starts where its vehicle will be and can be driven, or halts it with its reason.
import { mayBeUnderWay, type FleetVehicle } from '../fleet';
import { beginEvent, EVACUATION_CAUSE, eventCount, hasReachedLastStop, isCutShort } from '../journey';
import { reachedStops, type Course, type Hindrance, type Journey } from '../journey';
import type { Road } from '../order/roadway';
import { withdraw } from '../reservations';
import type { Shift } from '../shift';
import { beginningOf, Router } from './router';
import { startFrom } from './starts';

/** What keeps vehicles and work from going on. It only grows while one order is made. */
export class Obstructions {
  /** Vehicles that stay where they are until something changes. */
  readonly standstills = new Map<FleetVehicle, Hindrance>();
  /** Trips and activities whose work can't be begun. */
  readonly jobs = new Map<Journey, Hindrance>();
  /** For a trip: the vehicles that will have ended their day before it comes by. */
  readonly parked = new Map<Journey, FleetVehicle[]>();

  get size(): number {
    return this.standstills.size + this.jobs.size;
  }
}

/** Whether it has no move left that is not permitted. */
export function staysPut({ journeys }: FleetVehicle): boolean {
  return journeys.every((journey) => journey.halted || journey.permitted === eventCount(journey));
}

/** A vehicle that is halted underground is in others' way, and so is halted work. */
export function routeAround(shift: Shift, obstructions: Obstructions): void {
  const { standstills, jobs } = obstructions;
  const vehicles = [...shift.vehicles.values()];
  for (const vehicle of vehicles)
    for (const one of vehicle.journeys) shift.updateJourney(one, { halted: false });
  for (let count = -1; count < obstructions.size;) {
    count = obstructions.size;
    for (const [{ journeys }, hindrance] of standstills)
      for (const one of journeys) halt(shift, one, hindrance);
    const standing = vehicles.filter(staysPut);
    const router = new Router(shift, standing);
    for (const vehicle of vehicles) {
      if (!standstills.has(vehicle)) routeVehicle(shift, vehicle, obstructions, router, standing);
    }
    for (const activity of shift.activities.filter(({ seen }) => seen === 0)) {
      const work = shift.roadway.zones.get(activity.trip.id)?.work;
      const barrier = work && router.barrierAt([work]);
      if (barrier && !jobs.has(activity))
        jobs.set(
          activity,
          traced(shift, obstructions, barrier, `Its zone can't be cleared: ${barrier.reason}.`),
        );
      shift.updateJourney(activity, { halted: jobs.has(activity), waiting: jobs.get(activity) });
    }
    noteUnready(shift, jobs);
  }
}

function routeVehicle(
  shift: Shift,
  vehicle: FleetVehicle,
  obstructions: Obstructions,
  router: Router,
  standing: FleetVehicle[],
): void {
  let start = vehicle.restsAt && 'node' in vehicle.restsAt ? vehicle.restsAt.node : undefined;
  for (const journey of vehicle.journeys) {
    const parked = obstructions.parked.get(journey);
    const hindrance =
      startFrom(shift, journey, start) ??
      mendRoute(shift, parked ? new Router(shift, standing, parked) : router, journey, obstructions);
    if (!hindrance) {
      start = journey.course.route.at(-1);
      continue;
    }
    halt(shift, journey, hindrance);
    if (journey.permitted > 0) return void obstructions.standstills.set(vehicle, hindrance);
  }
  const waiting = vehicle.journeys.at(0)?.waiting;
  const isStranded =
    vehicle.place && !mayBeUnderWay(vehicle) && vehicle.journeys.every(({ halted }) => halted);
  if (isStranded && waiting) obstructions.standstills.set(vehicle, waiting);
}

function noteUnready(shift: Shift, jobs: Obstructions['jobs']): void {
  for (const journey of [...shift.journeys, ...shift.activities]) {
    if (!journey.trip.after || journey.cancelled || jobs.has(journey)) continue;
    if ((beginEvent(journey) ?? Infinity) < journey.permitted) continue;
    const first = shift
      .awaitedBy(journey)
      .find((other) => other.waiting && (other.halted || isCutShort(other)));
    if (!first?.waiting) continue;
    const reason = `It comes after ${first.job}, which can't be done as things stand.`;
    jobs.set(journey, { ...first.waiting, reason });
  }
}

function halt(shift: Shift, journey: Journey, waiting: Hindrance): void {
  withdraw(shift, journey);
  shift.updateJourney(journey, { halted: true, waiting });
}

/** One that waits behind a halted vehicle waits for whatever halted that. */
function traced(shift: Shift, { standstills }: Obstructions, barrier: Hindrance, reason: string): Hindrance {
  const blocker = shift.vehicles.get(barrier.blocker ?? '');
  const root = blocker && standstills.get(blocker);
  return { ...barrier, ...root, reason };
}

/** Gives the reason where there is no way. */
function mendRoute(
  shift: Shift,
  router: Router,
  journey: Journey,
  obstructions: Obstructions,
): Hindrance | undefined {
  const { trip, cancelled } = journey;
  const take = (course: Course | undefined): boolean => {
    if (!course || router.barrierTo(journey, course)) return false;
    shift.updateJourney(journey, { course });
    if (cancelled || !isCutShort(journey)) shift.updateJourney(journey, { waiting: undefined });
    return true;
  };
  const turnBack = (waiting: Hindrance): boolean => {
    const beginning = { ...beginningOf(journey), stops: reachedStops(journey) };
    if (!take(router.course(journey, beginning, false))) return false;
    if (!cancelled && isCutShort(journey)) shift.updateJourney(journey, { waiting });
    return true;
  };
  shift.updateJourney(journey, { halted: false });
  if (journey.permitted === eventCount(journey)) return undefined;
  const unready = obstructions.jobs.get(journey);
  if (unready && (journey.permitted === 0 || !turnBack(unready))) return unready;
  if (unready) return undefined;

  if (!cancelled && isCutShort(journey) && take(router.course(journey, beginningOf(journey))))
    return undefined;
  const isBarred = (road: Road): boolean => router.barrierOn(road, journey) !== undefined;
  if (take(journey.course) || take(router.detour(journey, isBarred))) return undefined;
  if (take(router.course(journey, beginningOf(journey)))) return undefined;

  withdraw(shift, journey);
  if (take(router.course(journey, beginningOf(journey)))) return undefined;
  const barrier = router.barrierTo(journey) ?? { reason: 'no road is left', cause: `trip ${trip.id}` };
  const because = (words: string): Hindrance =>
    traced(shift, obstructions, barrier, `${words}: ${barrier.reason}.`);
  const next = journey.course.stops.at(reachedStops(journey).length)?.node;
  const noWayToWork = because(`No open way leads to ${next === undefined ? trip.to : `${next} and back`}`);
  if (journey.permitted === 0) return noWayToWork;
  if (!hasReachedLastStop(journey) && turnBack(noWayToWork)) return undefined;
  return because(`Vehicle ${trip.vehicle} has no open way back to ${trip.to}`);
}

/** Work is held for as long as everyone is being evacuated. A zone's roads are barred by the router. */
export function holdForEvacuation(shift: Shift, { jobs }: Obstructions): void {
  const { evacuation } = shift.directions;
  if (!evacuation) return;
  const hindrance = { reason: 'An evacuation is under way.', cause: EVACUATION_CAUSE };
  for (const activity of shift.activities) if (activity.seen === 0) jobs.set(activity, hindrance);
  for (const { spec, journeys } of evacuation.zone ? [] : shift.vehicles.values()) {
    if (spec.id === evacuation.rescueVehicleId) continue;
    for (const journey of journeys) if (journey.purpose === 'work') jobs.set(journey, hindrance);
  }
}
