// Work that has a road, but none that its vehicle fits.
import { successive } from './collections';
import type { Fault } from './fault';
import type { Problem } from './problem/problem';
import { misfitOf } from './problem/profiles';
import { RouteTree } from './problem/route-tree';
import { legSeconds, type Task } from './problem/tasks';
import type { Vehicle } from './scenario';
import { tripForDemand } from './trips';

export function sizeFaults(problem: Problem): Fault[] {
  // Finding every route is slow on a large network, and most networks bar nobody.
  const fitsAll = (vehicle: Vehicle): boolean =>
    !problem.network.segments.some((one) => misfitOf(vehicle, one));
  if (problem.vehicles.every(fitsAll)) return [];
  const ofTrips = problem.trips.flatMap((trip, at): Fault[] => {
    const message = whyUndrivable(problem, problem.taskOf(trip));
    return message ? [{ code: 'TOO_LARGE', message, path: ['trips', at, 'vehicle'] }] : [];
  });
  const ofDemands = problem.demands.flatMap((demand, at): Fault[] => {
    const trips = problem.vehicles.flatMap(
      (vehicle) => tripForDemand(problem, demand, vehicle, demand.id) ?? [],
    );
    if (demand.quantity === 0 || trips.some((trip) => !whyUndrivable(problem, problem.taskOf(trip))))
      return [];
    const message = `None of its vehicles can get there. ${whyUndrivable(problem, problem.taskOf(trips[0]))}`;
    return [{ code: 'TOO_LARGE', message, path: ['demands', at] }];
  });
  return [...ofTrips, ...ofDemands];
}

/** Why a task has no way on open roads, if it has none. It names a narrow place on the route that has the fewest. */
export function whyUndrivable({ network }: Problem, { vehicle, legs }: Task): string | undefined {
  const leg = legs.find((one) => legSeconds(one) === Infinity);
  if (!leg) return undefined;
  const route = new RouteTree(network, leg.to, (arc) => Number(!leg.profile.mayDrive(arc))).routeFrom(
    leg.from,
  );
  for (const [from, to] of successive(route ?? [])) {
    const misfit = misfitOf(vehicle, network.segmentBetween(from, to)!);
    if (misfit) {
      return `Vehicle ${vehicle.id} can't drive from "${leg.from}" to "${leg.to}": for the road from "${from}" to "${to}" it is ${misfit}.`;
    }
  }
  return `No road leads from "${leg.from}" to "${leg.to}".`;
}
