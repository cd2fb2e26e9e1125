// The work of a running shift, as the search's agenda.
import { groupBy, indexById } from '../../../model/collections';
import { compile, type Problem } from '../../../model/problem/problem';
import type { Activity } from '../../../model/scenario';
import { homeOf, mayServe } from '../../../model/trips';
import type { OpenActivity, OpenTrip, ReplanRequest } from '../../replan-request';
import { Agenda } from './agenda';
import type { Haul } from './jobs';
import { tripProgress, type TripProgress } from './trip-progress';

export interface RepairAgenda {
  agenda: Agenda;
  progress: TripProgress[];
  /** For the trips that may go to another vehicle. */
  haulOf: Map<OpenTrip, Haul>;
}

export function repairAgenda(request: ReplanRequest, heedsStands: boolean): RepairAgenda {
  const { scenario, nowSeconds, standing = [], servedUntil } = request;
  const served = new Set(request.trips.map(({ demand }) => demand));
  const demands = indexById((scenario.demands ?? []).filter(({ id }) => served.has(id)));
  const problem = compile(
    {
      ...scenario,
      trips: request.trips.filter(({ demand = '' }) => !demands.has(demand)).map(({ trip }) => trip),
      demands: [...demands.values()],
      activities: request.activities?.map((open) => activityFrom(open, nowSeconds)),
    },
    request.restrictions,
  );
  const progress = request.trips.map((open) => tripProgress(open, problem, nowSeconds));
  const haulOf = haulsOf(request, problem);
  const hauls = [...new Set(haulOf.values())];
  const berths = problem.vehicles.map(({ id }) => {
    const berth = standing.find(({ vehicle }) => vehicle === id);
    return berth && { node: berth.node, readySeconds: Math.max(nowSeconds, berth.readySeconds) };
  });
  const ends = [
    ...request.trips.map(({ trip }) => trip.to),
    ...standing.map(({ node }) => node),
    ...hauls.flatMap(({ demand, loads }) =>
      problem.vehicles.flatMap(
        (vehicle, at) => (loads[at] > 0 && (demand.to ?? homeOf(problem, vehicle))) || [],
      ),
    ),
  ];
  const agenda = new Agenda(problem, {
    needs: {
      nowSeconds,
      origins: new Set(),
      terminals: new Set([
        ...progress.flatMap(({ terminals }) => terminals),
        ...ends,
        ...hauls.map(({ demand }) => demand.site),
      ]),
      pauses: new Set(progress.flatMap(({ pauses }) => pauses)),
      stands: new Set(heedsStands ? ends : []),
    },
    berths,
    hauls,
    holding: 'anywhere',
    originOf: (vehicle, previous) => previous?.to.node ?? berths[vehicle]?.node,
    servedUntil,
  });
  return { agenda, progress, haulOf };
}

function activityFrom({ activity, startSeconds, hasBegun }: OpenActivity, nowSeconds: number): Activity {
  if (hasBegun) return { ...activity, startSeconds, after: [] };
  if (activity.startSeconds !== undefined)
    return { ...activity, startSeconds: Math.max(activity.startSeconds, startSeconds) };
  return { ...activity, earliestStartSeconds: Math.max(nowSeconds, activity.earliestStartSeconds ?? 0) };
}

/**
 * The trips keep their number, so a haul is so many trips of one demand and one size, for vehicles that are no smaller.
 * Only a vehicle's last trips can go, as any other kind of trip after them would be left with the wrong start.
 */
function haulsOf({ trips, standing }: ReplanRequest, problem: Problem): Map<OpenTrip, Haul> {
  const haulOf = new Map<OpenTrip, Haul>();
  if (!standing) return haulOf;
  const demands = indexById(problem.demands);
  const byVehicle = groupBy(trips, ({ trip }) => trip.vehicle);
  const atWork = new Set(standing.map(({ vehicle }) => vehicle));
  for (const { trip, fixedVisits } of trips) if (fixedVisits > 0) atWork.add(trip.vehicle);
  const mayGo = ({ trip, fixedVisits, demand: id = '' }: OpenTrip): boolean => {
    const demand = demands.get(id);
    const isOwn = demand !== undefined && mayServe(demand, problem.vehicle(trip.vehicle));
    return isOwn && fixedVisits === 0 && atWork.has(trip.vehicle) && problem.taskOf(trip).stops.length === 1;
  };
  const movable = [...byVehicle.values()].flatMap((own) =>
    own.slice(own.findLastIndex((open) => !mayGo(open)) + 1),
  );
  const sizeOf = ({ trip }: OpenTrip): number => problem.vehicle(trip.vehicle).capacity!;
  for (const group of groupBy(movable, (open) => `${sizeOf(open)} ${open.demand}`).values()) {
    const demand = { ...demands.get(group[0].demand!)!, quantity: group.length };
    const loads = problem.vehicles.map((vehicle) =>
      Number(atWork.has(vehicle.id) && mayServe(demand, vehicle) && vehicle.capacity! >= sizeOf(group[0])),
    );
    const haul = { demand, loads };
    for (const open of group) haulOf.set(open, haul);
  }
  return haulOf;
}
