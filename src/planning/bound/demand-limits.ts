// What demands add to the bound, whichever vehicles the planner picks for them.
import { groupBy } from '../../model/collections';
import { breaksOf } from '../../model/problem/calendar';
import type { Problem } from '../../model/problem/problem';
import { taskSeconds } from '../../model/problem/tasks';
import type { Demand } from '../../model/scenario';
import { mayServe, meetsDemand, tripForDemand } from '../../model/trips';
import { counted } from '../../model/words';
import { driveOf, least, type Drive, type Workload } from './drives';
import type { MakespanLimit } from './limit';

/** A demand, with the first trip that each vehicle could make for it. */
export interface BoundHaul extends Workload {
  demand: Demand;
}

const capacityOf = ({ task }: Drive): number => task.vehicle.capacity!;
const cycleOf = ({ duration, turnaround }: Drive): number => duration + turnaround;

export function haulsOf(problem: Problem): BoundHaul[] {
  return problem.demands.flatMap((demand): BoundHaul[] => {
    const choices = problem.vehicles.flatMap((vehicle) => {
      const tips = new Set(problem.demands.filter((other) => mayServe(other, vehicle)).map(({ to }) => to));
      const tasks = [...tips.add(undefined)]
        .flatMap((from) => tripForDemand(problem, demand, vehicle, demand.id, from) ?? [])
        .map((trip) => problem.taskOf(trip))
        .filter((task) => taskSeconds(task) < Infinity)
        .sort((a, b) => taskSeconds(a) - taskSeconds(b));
      return tasks.length === 0
        ? []
        : driveOf(
            problem,
            tasks[0],
            tasks.map(({ trip }) => trip.from),
          );
    });
    if (choices.length === 0 || meetsDemand(demand, 0)) return [];
    const largest = -least(choices, (choice) => -capacityOf(choice));
    const fullTrips = Math.floor(demand.quantity / largest);
    return [{ demand, choices, count: fullTrips + (meetsDemand(demand, fullTrips * largest) ? 0 : 1) }];
  });
}

export function demandLimits(hauls: readonly BoundHaul[]): MakespanLimit[] {
  const fleets = groupBy(hauls, ({ demand }) => JSON.stringify(demand.vehicles?.toSorted() ?? demand.kind));
  return [
    ...hauls.map((haul) => ({
      seconds: soonestMet(haul, 'end'),
      reason: `the trips that demand ${haul.demand.id} needs`,
    })),
    ...[...fleets.values()].map(fleetLimit),
  ];
}

/** The first moment by which the vehicles could have enough trips over, or ended, if they did nothing else. */
export function soonestMet({ demand, choices }: BoundHaul, moment: 'over' | 'end'): number {
  const carriedBy = (seconds: number): number =>
    choices.reduce(
      (sum, drive) =>
        sum + capacityOf(drive) * Math.max(0, 1 + Math.floor((seconds - drive[moment]) / cycleOf(drive))),
      0,
    );
  return firstSecond((seconds) => meetsDemand(demand, carriedBy(seconds)));
}

/** The first moment by which the vehicles that share some demands have had the time for all of them. */
function fleetLimit(hauls: BoundHaul[]): MakespanLimit {
  const neededSeconds = hauls.reduce((sum, { demand, choices, count }) => {
    const byLoad = demand.quantity * least(choices, (choice) => cycleOf(choice) / capacityOf(choice));
    return sum + Math.max(Math.floor(byLoad), count * least(choices, cycleOf));
  }, 0);
  const byVehicle = [
    ...groupBy(
      hauls.flatMap(({ choices }) => choices),
      ({ task }) => task.vehicle,
    ).values(),
  ];
  const workedBy = (seconds: number): number =>
    byVehicle.reduce((sum, own) => sum + workSeconds(own, seconds), 0);
  const { vehicles, kind } = hauls[0].demand;
  const fleet = vehicles
    ? `${counted(byVehicle.length, 'vehicle')} of demand ${hauls[0].demand.id}`
    : counted(byVehicle.length, `${kind} vehicle`);
  return {
    seconds: firstSecond((seconds) => workedBy(seconds) >= neededSeconds),
    reason: `the work of the ${fleet}`,
  };
}

/** The most that one vehicle can have done by a time. A turnaround may fall in a break, or after the shift's end. */
function workSeconds(own: Drive[], seconds: number): number {
  const turnaround = -least(own, (drive) => -drive.turnaround);
  let since = least(own, ({ end, duration }) => end - duration);
  let worked = seconds + turnaround - since;
  for (const off of breaksOf(own[0].task.vehicle)) {
    worked -= Math.max(
      0,
      Math.min(off.untilSeconds, seconds) - Math.max(off.sinceSeconds, since) - turnaround,
    );
    since = Math.max(since, off.untilSeconds);
  }
  return Math.max(0, worked);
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
