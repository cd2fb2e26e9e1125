// What is valid on paper, but can't be driven as written, or leaves a vehicle in the way.
import { groupBy } from './collections';

import type { Path } from './fault';
import type { Problem } from './problem/problem';
import type { Trip } from './scenario';
import type { Schedule } from './schedule';
import { isYard } from './stays';
import { inDrivingOrder, timedTasksOf } from './timed-tasks';
import { homeOf, mayServe } from './trips';

export interface Warning {
  code: 'STARTS_ELSEWHERE' | 'STANDS_IN_THE_WAY' | 'STANDS_OUT_OF_TOUCH';
  message: string;
  /** The trip that it is about, or else the demand. */
  trip?: string;
  demand?: string;
  node: string;
  /** Where in the scenario it can be mended; empty for a trip that a schedule makes. */
  path: Path;
}

/** The warnings that need no schedule. */
export function scenarioWarnings(problem: Problem): Warning[] {
  const byVehicle = [...groupBy(problem.trips, ({ vehicle }) => vehicle).values()];
  const warnings = tripWarnings(problem, byVehicle);
  for (const own of byVehicle) {
    const last = own[own.length - 1];
    const vehicle = problem.vehicle(last.vehicle);
    const home = homeOf(problem, vehicle);
    if (
      home === undefined ||
      home === last.to ||
      !problem.demands.some((demand) => mayServe(demand, vehicle))
    )
      continue;
    const message = `Trip ${last.id} leaves vehicle ${vehicle.id} at ${last.to}, but its trips for demands start at its home, ${home}.`;
    const path = ['trips', problem.trips.indexOf(last), 'to'];
    warnings.push({ code: 'STARTS_ELSEWHERE', message, trip: last.id, node: home, path });
  }
  problem.demands.forEach(({ id, to }, at) => {
    if (to === undefined || hasRoomOffRoad(problem, to)) return;
    const message = `The trips for demand ${id} leave their vehicles standing at ${to}, ${IN_THE_WAY}`;
    warnings.push({ code: 'STANDS_IN_THE_WAY', message, demand: id, node: to, path: ['demands', at, 'to'] });
  });
  return warnings;
}

/** Those of the listed trips, and of the trips that the schedule makes for demands. */
export function scheduleWarnings(
  problem: Problem,
  schedule: Schedule,
  timed = timedTasksOf(problem, schedule),
): Warning[] {
  const byVehicle = inDrivingOrder(timed);
  return tripWarnings(
    problem,
    byVehicle.map((own) => [...new Set(own.map(({ task }) => task.trip))]),
  );
}

const IN_THE_WAY = 'where others may have to wait. Only a portal or a parking place is off the road.';

function hasRoomOffRoad({ network }: Problem, node: string): boolean {
  const { kind } = network.node(node);
  return kind === 'portal' || kind === 'parking';
}

function tripWarnings(problem: Problem, byVehicle: Trip[][]): Warning[] {
  const ranks = new Map(problem.trips.map((trip, rank) => [trip, rank]));
  const warnings: Warning[] = [];
  const warn = (code: Warning['code'], trip: Trip, end: 'from' | 'to', what: string): void => {
    const path = ranks.has(trip) ? ['trips', ranks.get(trip)!, end] : [];
    warnings.push({ code, message: `Trip ${trip.id} ${what}`, trip: trip.id, node: trip[end], path });
  };
  for (const own of byVehicle) {
    own.forEach((trip, at) => {
      const { vehicle, from, to } = trip;
      const before: Trip | undefined = own[at - 1];
      if (before && before.to !== from) {
        warn(
          'STARTS_ELSEWHERE',
          trip,
          'from',
          `starts at ${from}, but trip ${before.id} leaves vehicle ${vehicle} at ${before.to}.`,
        );
      } else if (!before && !hasRoomOffRoad(problem, from)) {
        warn(
          'STANDS_IN_THE_WAY',
          trip,
          'from',
          `has vehicle ${vehicle} begin its day at ${from}, ${IN_THE_WAY}`,
        );
      }
      if (!isYard(problem.network, from) && problem.network.touching(from).every(({ noLink }) => noLink)) {
        warn(
          'STANDS_OUT_OF_TOUCH',
          trip,
          'from',
          `starts at ${from}, which has no link, so vehicle ${vehicle} can't be told to leave.`,
        );
      }
      if (!hasRoomOffRoad(problem, to)) {
        warn('STANDS_IN_THE_WAY', trip, 'to', `leaves vehicle ${vehicle} standing at ${to}, ${IN_THE_WAY}`);
      }
    });
  }
  return warnings;
}
