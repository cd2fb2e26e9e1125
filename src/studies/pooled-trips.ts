// Listed round trips, planned as demands so that the planner picks their vehicles, and then listed again.
import { groupBy } from '../model/collections';
import { compile } from '../model/problem/problem';
import type { Demand, Scenario, Trip, VehicleKind } from '../model/scenario';
import { startSeconds, type Schedule } from '../model/schedule';
import { isYard } from '../model/stays';
import { mayServe } from '../model/trips';
import { standsInFor, type ResizedFleet } from './fleet';

export interface PooledTrips {
  /** To plan for. */
  scenario: Scenario;
  /** A plan for it as one for listed trips, with those trips. */
  list(plan: Schedule): { trips: Trip[]; plan: Schedule };
}

/** Nothing unless the kind has no other work than round trips from one portal that no other job waits for. */
export function poolTrips(base: Scenario, kind: VehicleKind, fleet: ResizedFleet): PooledTrips | undefined {
  const old = compile(base);
  const pooled = base.trips.filter(({ vehicle }) => old.vehicle(vehicle).kind === kind);
  const others = base.trips.filter(({ vehicle }) => old.vehicle(vehicle).kind !== kind);
  const home = pooled.at(0)?.from;
  const jobs = [...base.trips, ...base.demands, ...old.activities];
  const awaited = new Set(jobs.flatMap(({ after = [] }) => after));
  const isPlain = ({ id, from, to, site, dueSeconds }: Trip): boolean =>
    from === home && to === home && site !== undefined && dueSeconds === undefined && !awaited.has(id);
  const hasOtherWork = [...fleet.models.values()].some(
    (model) => (model.home ?? home) !== home || base.demands.some((demand) => mayServe(demand, model)),
  );
  if (home === undefined || !isYard(old.network, home) || base.rules.fixedDepartureOrder) return undefined;
  if (hasOtherWork || !pooled.every(isPlain)) return undefined;

  const workOf = (trip: Trip): Omit<Demand, 'id' | 'quantity'> => {
    const { earliestStartSeconds, turnaroundSeconds, after, maxLoadedSeconds } = trip;
    const able = [...fleet.models].filter(([, model]) => standsInFor(base, model, old.vehicle(trip.vehicle)));
    return {
      ...{ kind, site: trip.site!, dwellSeconds: trip.dwellSeconds!, loadedLeg: trip.loadedLeg! },
      ...{ earliestStartSeconds, turnaroundSeconds, after, maxLoadedSeconds },
      vehicles: (able.length > 0 ? able : [...fleet.models]).map(([id]) => id),
    };
  };
  // A pool goes by the id of its first trip, which no other job has.
  const pools = new Map(
    [...groupBy(pooled, (trip) => JSON.stringify(workOf(trip))).values()].map((trips) => [
      trips[0].id,
      trips,
    ]),
  );
  if (base.demands.some(({ id }) => pools.has(id))) return undefined;
  const { vehicles, demands } = fleet.scenario;
  // The pooled vehicles get a capacity here, with which they would take on other demands of their kind.
  if (demands.some((demand) => demand.kind === kind && !demand.vehicles)) return undefined;
  return {
    scenario: {
      ...fleet.scenario,
      vehicles: vehicles.map((one) => (fleet.models.has(one.id) ? { ...one, capacity: 1, home } : one)),
      trips: others,
      demands: [
        ...demands,
        ...[...pools].map(([id, trips]) => ({ ...workOf(trips[0]), id, quantity: trips.length })),
      ],
    },
    list(plan) {
      const left = new Map([...pools].map(([id, trips]) => [id, [...trips]]));
      const listed: Trip[] = [];
      const entries = plan.trips
        .toSorted((a, b) => startSeconds(a) - startSeconds(b))
        .flatMap((entry) => {
          const pool = left.get(entry.demand ?? '');
          if (!pool) return [entry];
          const trip = pool.shift();
          if (trip) listed.push({ ...trip, vehicle: entry.vehicle! });
          return trip ? [{ id: trip.id, visits: entry.visits }] : [];
        });
      return { trips: [...others, ...listed], plan: { trips: entries, activities: plan.activities } };
    },
  };
}
