// Which vehicle does which trip. The order no longer fits after any of these.
import { taskSeconds } from '../../model/problem/tasks';
import type { Trip, Vehicle } from '../../model/scenario';
import { stopsOf } from '../../model/stops';
import { homeOf } from '../../model/trips';
import { mayBeUnderWay, type FleetVehicle } from '../fleet';
import { arrivalAt, courseAt, departureFrom, eventCount, hasReachedLastStop, newJourney } from '../journey';
import { reachedStops, workStops, type CourseStop, type Journey } from '../journey';
import { withdraw, withdrawTo } from '../reservations';
import type { Shift } from '../shift';
import { wantedSecondsOf } from '../timing';
import { beginningOf, Router } from './router';

/** Nothing where no road at all leads by its stops to its end. */
export function addJourney(shift: Shift, trip: Trip, more: Partial<Journey> = {}): Journey | undefined {
  const startSeconds = Math.max(trip.earliestStartSeconds, shift.onStep(shift.nowSeconds));
  const draft = newJourney(trip, courseAt(trip.from, startSeconds), more);
  const course = new Router(shift).anyCourse(draft, draft.course);
  if (!course) return undefined;
  const journey = newJourney(trip, course, more);
  shift.changePlan({ journeys: [...shift.journeys, journey] });
  enqueue(shift, journey);
  return journey;
}

/** A drive with no work, which goes before the vehicle's other trips. It must have none that it may have begun. */
export function addErrand(
  shift: Shift,
  vehicle: FleetVehicle,
  { from, to, purpose }: Pick<Trip, 'from' | 'to'> & Pick<Journey, 'purpose'>,
): Journey | undefined {
  const id = shift.freeTripId(
    `${vehicle.spec.id} to ${shift.roadway.isOutOfTheWay({ node: to }) ? 'the yard' : to}`,
  );
  const trip = {
    id,
    vehicle: vehicle.spec.id,
    from,
    to,
    stops: [],
    earliestStartSeconds: 0,
    turnaroundSeconds: 0,
  };
  const journey = addJourney(shift, trip, { purpose });
  if (!journey) return undefined;
  const journeys = [journey, ...vehicle.journeys.filter((other) => other !== journey)];
  shift.updateVehicle(vehicle, { journeys, freeSeconds: undefined });
  return journey;
}

/** Those that it can't have begun. */
export function dropErrands(shift: Shift, { journeys }: FleetVehicle): void {
  for (const one of journeys) if (one.purpose !== 'work' && one.permitted === 0) dropWork(shift, one);
}

/** The work that a trip leaves undone becomes a new trip. */
export function addRedo(
  shift: Shift,
  journey: Journey,
  made = reachedStops(journey),
  trip = journey.trip,
): void {
  shift.updateJourney(journey, { cancelled: true });
  const left = trip.stops?.slice(workStops({ stops: made }).length);
  const stops = left?.at(0)?.node === trip.from ? left.slice(1) : left;
  const redo = { ...trip, id: shift.freeTripId(trip.id), ...(stops && { stops }) };
  if (stopsOf(redo).length > 0 || redo.from !== redo.to)
    addJourney(shift, redo, { demand: journey.demand, job: journey.job });
}

/** The stops where it has stood for as long as it had to. */
export function doneStops(shift: Shift, journey: Journey): CourseStop[] {
  const path = shift.pathOf(journey);
  return reachedStops(journey).filter(
    ({ index }) =>
      journey.seen > departureFrom(index) ||
      journey.happenedSeconds[arrivalAt(index)] + path[index].dwellSeconds <= shift.nowSeconds,
  );
}

/** A trip that has begun becomes a drive to its end, or to another node. One that has not leaves the shift. */
export function dropWork(
  shift: Shift,
  journey: Journey,
  { made = reachedStops(journey), to = journey.trip.to } = {},
): void {
  withdraw(shift, journey);
  shift.updateJourney(journey, { cancelled: true });
  if (journey.permitted === 0) {
    dequeue(shift, journey);
    shift.changePlan({ journeys: shift.journeys.filter((other) => other !== journey) });
    shift.direct({ droppedTripIds: [...shift.directions.droppedTripIds, journey.trip.id] });
    return;
  }
  if (to !== journey.trip.to) {
    withdrawTo(shift, journey, Math.max(journey.seen, eventCount(journey) - 2));
    shift.updateJourney(journey, { trip: { ...journey.trip, to } });
  }
  const home = new Router(shift).anyCourse(journey, { route: beginningOf(journey).route, stops: made });
  shift.updateJourney(journey, { course: home ?? { ...journey.course, stops: made } });
}

/** Hands on the trips of vehicles that are out of service, and hands them back. */
export function shareOutWork(shift: Shift): void {
  const vehicles = [...shift.vehicles.values()];
  for (const journey of shift.journeys) {
    const planned = shift.vehicles.get(journey.plannedVehicle ?? '');
    if (planned?.inService && journey.permitted === 0) handOver(shift, journey, planned);
  }
  for (const vehicle of vehicles.filter(({ inService }) => !inService)) {
    const others = vehicles.filter((other) => other.inService && canStandIn(other, vehicle));
    if (others.length === 0) continue;
    const [first] = vehicle.journeys;
    if (
      mayBeUnderWay(vehicle) &&
      first.purpose === 'work' &&
      !first.cancelled &&
      !hasReachedLastStop(first)
    ) {
      addRedo(shift, first);
      dropWork(shift, first);
    }
    for (const journey of vehicle.journeys.filter((one) => one.permitted === 0 && one.purpose === 'work')) {
      const named = shift.directions.demands.find(({ demand }) => demand.id === journey.demand)?.demand
        .vehicles;
      const able = others.filter(
        ({ spec }) =>
          journey.demand === undefined || (spec.capacity !== undefined && (named?.includes(spec.id) ?? true)),
      );
      const taker = leastBusy(shift, able, (spec) => tripFor(shift, journey, spec));
      if (taker) handOver(shift, journey, taker);
    }
  }
}

/** A machine that drives alone, such as a jumbo or an explosives truck, does work that no ordinary vehicle can. */
function canStandIn({ spec, visitor }: FleetVehicle, other: FleetVehicle): boolean {
  return !visitor && spec.kind === other.spec.kind && Boolean(spec.alone) === Boolean(other.spec.alone);
}

/** The one that would have the least work on empty roads with this trip added; nothing if none can drive it. */
export function leastBusy(
  { problem }: Shift,
  vehicles: readonly FleetVehicle[],
  tripOf: (vehicle: Vehicle) => Trip | undefined,
): FleetVehicle | undefined {
  const loads = vehicles.map((vehicle) => {
    const added = tripOf(vehicle.spec);
    const trips = added ? [...vehicle.journeys.map(({ trip }) => trip), added] : [];
    const seconds = trips.map(
      (trip) => taskSeconds(problem.taskOf(trip, vehicle.spec)) + trip.turnaroundSeconds,
    );
    return { vehicle, seconds: seconds.reduce((sum, one) => sum + one, added ? 0 : Infinity) };
  });
  return loads
    .filter(({ seconds }) => seconds < Infinity)
    .sort((a, b) => a.seconds - b.seconds)
    .at(0)?.vehicle;
}

function handOver(shift: Shift, journey: Journey, to: FleetVehicle): void {
  const from = shift.vehicleOf(journey).spec;
  const course = { ...journey.course, timetable: wantedSecondsOf(shift, journey) };
  const trip = tripFor(shift, journey, to.spec);
  const isGivenBack = journey.plannedVehicle === to.spec.id;
  const plannedVehicle = isGivenBack ? undefined : (journey.plannedVehicle ?? from.id);
  dequeue(shift, journey);
  shift.updateJourney(journey, { trip, course, plannedVehicle, offDutyUntilSeconds: undefined });
  shift.updateJourney(journey, {
    course: new Router(shift).anyCourse(journey, { route: [trip.from], stops: [] }) ?? course,
  });
  enqueue(shift, journey);
  if (journey.demand === undefined || isGivenBack) return;
  // A smaller vehicle needs more trips to carry the same load.
  const tripsNeeded = Math.ceil((from.capacity ?? 1) / (to.spec.capacity ?? 1));
  for (let extra = 1; extra < tripsNeeded; extra++) {
    addJourney(shift, { ...trip, id: shift.freeTripId(trip.id) }, { demand: journey.demand });
  }
}

/** What started or ended at its vehicle's home does so at the new one's. */
function tripFor(shift: Shift, journey: Journey, vehicle: Vehicle): Trip {
  const { trip } = journey;
  const [oldHome, home] = [shift.vehicleOf(journey).spec, vehicle].map((spec) =>
    homeOf(shift.scenario, spec),
  );
  const isOnTheWay = stopsOf(trip).some(({ node }) => node === home);
  const moved = (node: string): string =>
    node === oldHome && home !== undefined && !isOnTheWay ? home : node;
  const ends = { from: moved(trip.from), to: moved(trip.to) };
  const isVoid = stopsOf(trip).length === 0 && ends.from === ends.to;
  return { ...trip, vehicle: vehicle.id, ...(!isVoid && ends) };
}

/** The jobs that a trip comes after, also by way of others. */
function earlierJobs(shift: Shift, { trip }: Journey): Set<string> {
  const jobs = new Set(trip.after);
  for (const id of jobs) {
    const first = [...shift.journeys, ...shift.activities].find(({ job }) => job === id);
    for (const earlier of first?.trip.after ?? []) jobs.add(earlier);
  }
  return jobs;
}

/** Ahead of the vehicle's trips that are wanted later or come after it, but behind those that it comes after. */
function enqueue(shift: Shift, journey: Journey): void {
  const vehicle = shift.vehicleOf(journey);
  const startSeconds = journey.course.timetable[0];
  const earlier = earlierJobs(shift, journey);
  const lastAwaited = vehicle.journeys.findLastIndex(({ job }) => earlier.has(job));
  const at = vehicle.journeys.findIndex(
    (other, index) =>
      index > lastAwaited &&
      other.permitted === 0 &&
      (wantedSecondsOf(shift, other)[0] > startSeconds || earlierJobs(shift, other).has(journey.job)),
  );
  const journeys = vehicle.journeys.toSpliced(at < 0 ? vehicle.journeys.length : at, 0, journey);
  shift.updateVehicle(vehicle, { journeys });
}

export function dequeue(shift: Shift, journey: Journey): void {
  const vehicle = shift.vehicleOf(journey);
  shift.updateVehicle(vehicle, { journeys: vehicle.journeys.filter((other) => other !== journey) });
}
