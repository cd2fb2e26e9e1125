// What demands add to the bound, whichever vehicles the planner picks for them.
import { groupBy } from '../../model/collections';
import type { QuickestRoutes } from '../../model/routes';
import type { Demand, Scenario } from '../../model/scenario';
import { meetsDemand, tripForDemand } from '../../model/trips';
import { counted } from '../../model/words';
import type { MakespanLimit } from './limit';
import { driveOf, least, type Drive, type Workload } from './drives';

/** A demand, with the first trip that each vehicle could make for it. */
export interface Haul extends Workload {
  demand: Demand;
  choices: (Drive & { capacity: number })[];
}

export function haulsOf(scenario: Scenario, routes: QuickestRoutes, listed: readonly Drive[]): Haul[] {
  const free = new Map(
    listed.map((last) => [last.trip.vehicle, last.start + last.duration + last.turnaround]),
  );
  return scenario.demands.flatMap((demand): Haul[] => {
    const choices = scenario.vehicles.flatMap((vehicle) => {
      const trip = tripForDemand(scenario, demand, vehicle, demand.id);
      const drive = trip && driveOf(scenario, routes, trip, vehicle);
      if (!drive || drive.duration === Infinity) return [];
      return {
        ...drive,
        start: Math.max(drive.start, free.get(vehicle.id) ?? 0),
        capacity: vehicle.capacity!,
      };
    });
    if (choices.length === 0 || meetsDemand(demand, 0)) return [];
    const largest = -least(choices, ({ capacity }) => -capacity);
    const fullTrips = Math.floor(demand.quantity / largest);
    return [{ demand, choices, count: fullTrips + (meetsDemand(demand, fullTrips * largest) ? 0 : 1) }];
  });
}

export function demandLimits(hauls: readonly Haul[]): MakespanLimit[] {
  const fleets = [...groupBy(hauls, ({ demand }) => demand.kind).values()];
  return [...hauls.map(oneDemandLimit), ...fleets.map(fleetLimit)];
}

/** The first moment by which the vehicles could have met a demand, if they did nothing else. */
function oneDemandLimit({ demand, choices }: Haul): MakespanLimit {
  const carriedBy = (seconds: number): number =>
    choices.reduce((sum, { start, duration, turnaround, capacity }) => {
      return (
        sum + capacity * Math.max(0, Math.floor((seconds + turnaround - start) / (duration + turnaround)))
      );
    }, 0);
  return {
    seconds: firstSecond((seconds) => meetsDemand(demand, carriedBy(seconds))),
    reason: `the trips that demand ${demand.id} needs`,
  };
}

/** The first moment by which the vehicles of one kind have had the time for all of their demands. */
function fleetLimit(hauls: Haul[]): MakespanLimit {
  const cycle = (drive: Drive): number => drive.duration + drive.turnaround;
  const neededSeconds = hauls.reduce((sum, { demand, choices, count }) => {
    const byLoad = demand.quantity * least(choices, (choice) => cycle(choice) / choice.capacity);
    return sum + Math.max(Math.floor(byLoad), count * least(choices, cycle));
  }, 0);
  const byVehicle = groupBy(
    hauls.flatMap(({ choices }) => choices),
    ({ trip }) => trip.vehicle,
  );
  // The turnaround after a vehicle's last trip is no part of the shift.
  const starts = [...byVehicle.values()].map(
    (own) => least(own, ({ start }) => start) + least(own, ({ turnaround }) => -turnaround),
  );
  const workedBy = (seconds: number): number =>
    starts.reduce((sum, start) => sum + Math.max(0, seconds - start), 0);
  return {
    seconds: firstSecond((seconds) => workedBy(seconds) >= neededSeconds),
    reason: `the work of the ${counted(starts.length, `${hauls[0].demand.kind} vehicle`)}`,
  };
}

/** By bisection; `isEnough` must stay true once it is. */
function firstSecond(isEnough: (seconds: number) => boolean): number {
  let [tooSoon, enough] = [-1, 2 ** 40];
  while (enough - tooSoon > 1) {
    const middle = Math.floor((tooSoon + enough) / 2);
    if (isEnough(middle)) enough = middle;
    else tooSoon = middle;
  }
  return enough;
}
