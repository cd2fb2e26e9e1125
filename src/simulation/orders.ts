// What a simulated driver is told, and how long it takes over it.
import { isLoadedFrom } from '../dispatch/journey';
import type { Instruction, RouteStop } from '../dispatch/outputs';
import type { Arc } from '../model/network';
import type { Problem } from '../model/problem/problem';
import type { Vehicle } from '../model/scenario';
import type { Movement, Visit } from '../model/schedule';
import type { Mishaps } from './mishaps';

export type Orders = Pick<
  Instruction,
  | 'vehicleId'
  | 'tripId'
  | 'demandId'
  | 'route'
  | 'mayLeave'
  | 'mayReach'
  | 'stops'
  | 'startsLoaded'
  | 'speedLimits'
> &
  Partial<Pick<Instruction, 'reachedIndex' | 'stopLineMeters' | 'mustConfirmStop'>> & {
    /** For a driver who goes by the clock: it is never earlier than this, and stops only at a closure that it sees. */
    timetable?: Visit[];
  };

export interface Tunnel<Member> {
  problem: Problem;
  mishaps: Mishaps;
  /** By arc: those who are on it, the leader first. */
  queues: Member[][];
}

export function stopAt({ stops }: Orders, index: number): RouteStop | undefined {
  return stops.find((stop) => stop.index === index);
}

export function movementFor({ tripId, vehicleId, demandId }: Orders, visits: Visit[]): Movement {
  return { id: tripId, vehicle: vehicleId, visits, ...(demandId !== undefined && { demand: demandId }) };
}

/** The drive out of one node of the route, with its noise. */
export function driveOf(
  { problem, mishaps }: Tunnel<unknown>,
  vehicle: Vehicle,
  orders: Orders,
  index: number,
): { arc: Arc; seconds: number } {
  const [from, to] = orders.route.slice(index, index + 2);
  const arc = problem.network.arcBetween(from, to);
  if (!arc)
    throw new Error(`Vehicle ${vehicle.id} was sent from "${from}" to "${to}", which no segment joins.`);
  const loaded = isLoadedFrom(orders, index);
  const limit = orders.speedLimits.find((one) => one.from === from && one.to === to);
  const profile = problem.profileOf(vehicle, loaded);
  const planned = profile.limitedSeconds(arc, limit?.speedLimitKph ?? Infinity);
  return { arc, seconds: mishaps.driveSeconds(planned, orders.tripId, from, to, profile.spreads[arc.index]) };
}
