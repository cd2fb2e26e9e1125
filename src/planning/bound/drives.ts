// The least times of the trips that any schedule must hold, on empty roads.
import { indexById } from '../../model/collections';
import { roundUpToStep } from '../../model/driving';
import type { QuickestRoutes } from '../../model/routes';
import type { Scenario, Trip, Vehicle } from '../../model/scenario';

/** One vehicle's trip. All times are in seconds, and none can be shorter. */
export interface Drive {
  trip: Trip;
  vehicle: Vehicle;
  start: number;
  outbound: number;
  dwell: number;
  duration: number;
  turnaround: number;
  /** From leaving the site to the end of the shift. */
  afterSite: number;
  /** From the start to the end of the shift. */
  afterStart: number;
}

/** At least `count` trips to one site, each of them like one of the choices. A listed trip is its own only choice. */
export interface Workload {
  count: number;
  choices: Drive[];
}

export function least<Item>(items: readonly Item[], valueOf: (item: Item) => number): number {
  return items.reduce((smallest, item) => Math.min(smallest, valueOf(item)), Infinity);
}

export function driveOf(scenario: Scenario, routes: QuickestRoutes, trip: Trip, vehicle: Vehicle): Drive {
  const onStep = (seconds: number): number => roundUpToStep(seconds, scenario.rules.timeStepSeconds);
  const duration = routes.tripSeconds(trip, vehicle);
  return {
    trip,
    vehicle,
    start: onStep(trip.earliestStartSeconds),
    outbound: routes.legSeconds(trip, vehicle, 'outbound'),
    dwell: onStep(trip.dwellSeconds),
    afterSite: routes.legSeconds(trip, vehicle, 'return'),
    afterStart: duration,
    duration,
    turnaround: onStep(trip.turnaroundSeconds),
  };
}

/** The listed trips, each after its vehicle's previous one and, where the order is fixed, the previous departure. */
export function listedDrives(scenario: Scenario, routes: QuickestRoutes): Drive[] {
  const { fixedDepartureOrder, minDepartureGapSeconds, timeStepSeconds } = scenario.rules;
  const gap = roundUpToStep(minDepartureGapSeconds, timeStepSeconds);
  const vehicles = indexById(scenario.vehicles);
  const drives = scenario.trips.map((trip) => driveOf(scenario, routes, trip, vehicles.get(trip.vehicle)!));

  withNeighbours(drives, (drive, ownBefore, departureBefore) => {
    if (ownBefore)
      drive.start = Math.max(drive.start, ownBefore.start + ownBefore.duration + ownBefore.turnaround);
    if (departureBefore && fixedDepartureOrder)
      drive.start = Math.max(drive.start, departureBefore.start + gap);
  });
  withNeighbours(drives.toReversed(), (drive, ownNext, departureNext) => {
    const later = ownNext ? drive.turnaround + ownNext.afterStart : 0;
    drive.afterSite += later;
    drive.afterStart += later;
    if (departureNext && fixedDepartureOrder)
      drive.afterStart = Math.max(drive.afterStart, gap + departureNext.afterStart);
  });
  return drives;
}

/** Hands over each drive with the last one seen of its vehicle, and the last one seen from its node. */
function withNeighbours(
  drives: readonly Drive[],
  visit: (drive: Drive, ofVehicle?: Drive, fromNode?: Drive) => void,
): void {
  const ofVehicle = new Map<string, Drive>();
  const fromNode = new Map<string, Drive>();
  for (const drive of drives) {
    visit(drive, ofVehicle.get(drive.trip.vehicle), fromNode.get(drive.trip.from));
    ofVehicle.set(drive.trip.vehicle, drive);
    fromNode.set(drive.trip.from, drive);
  }
}
