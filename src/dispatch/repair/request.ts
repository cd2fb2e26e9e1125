// The rest of the shift, as the background search is asked about it.
import type { Restriction } from '../../model/restriction';
import type { Trip } from '../../model/scenario';
import type { OpenActivity, OpenTrip, ReplanRequest, StandingVehicle } from '../../planning/replan-request';
import { currentJourney, mayBeUnderWay } from '../fleet';
import { eventCount, fixedRoute, isDeparture, isOver, overEvent, type Journey } from '../journey';
import type { Shift } from '../shift';
import { expectedUnhinderedSeconds, secondsOf, visitsOf } from '../timing';
import { openJourneys, routerNow } from './improve';
import { staysPut } from './routes-around';
import { isAvailable } from './swaps';

export function replanRequest(shift: Shift): ReplanRequest {
  const { nodes, segments, rules } = shift.scenario;
  const open = openJourneys(shift);
  const demands = shift.directions.demands.map(({ demand }) => {
    const journey = open.find((one) => one.demand === demand.id);
    return { ...demand, after: journey && afterOf(shift, journey) };
  });
  return {
    scenario: { nodes, segments, vehicles: shift.problem.vehicles, rules, demands },
    nowSeconds: shift.onStep(shift.nowSeconds),
    trips: open.map((journey) => openTrip(shift, journey)),
    activities: shift.activities.flatMap((journey) => openActivity(shift, journey) ?? []),
    restrictions: [
      ...shift.roadway.inForce.map((restriction) => ({ ...restriction })),
      ...blockedRoads(shift),
    ],
    standing: standingVehicles(shift),
    servedUntil: servedUntil(shift),
  };
}

/** A demand goes by its own id, as the search may reorder its trips. A trip that does another's work goes by its own. */
function afterOf(shift: Shift, journey: Journey): string[] | undefined {
  return (
    journey.trip.after && [...new Set(shift.awaitedBy(journey).map(({ demand, trip }) => demand ?? trip.id))]
  );
}

function openActivity(shift: Shift, journey: Journey): OpenActivity | undefined {
  const [startSeconds, endSeconds] = secondsOf(shift, journey);
  if (journey.halted || isOver(journey) || !journey.activity) return undefined;
  const activity = {
    ...journey.activity,
    after: afterOf(shift, journey),
    durationSeconds: endSeconds - startSeconds,
  };
  return { activity, startSeconds, hasBegun: journey.seen > 0 };
}

function standingVehicles(shift: Shift): StandingVehicle[] {
  return [...shift.vehicles.values()].flatMap((vehicle) => {
    const { spec, restsAt, freeSeconds = -Infinity } = vehicle;
    if (!isAvailable(vehicle) || mayBeUnderWay(vehicle) || !restsAt || !('node' in restsAt)) return [];
    return {
      vehicle: spec.id,
      node: restsAt.node,
      readySeconds: shift.onStep(Math.max(freeSeconds, shift.nowSeconds)),
    };
  });
}

function servedUntil(shift: Shift): Record<string, number> {
  const served = new Map<string, number>();
  for (const journey of shift.journeys) {
    if (journey.demand === undefined || !isOver(journey)) continue;
    const seconds = shift.onStep(journey.happenedSeconds[overEvent(journey)!]);
    served.set(journey.demand, Math.max(seconds, served.get(journey.demand) ?? -Infinity));
  }
  return Object.fromEntries(served);
}

function openTrip(shift: Shift, journey: Journey): OpenTrip {
  const { course, permitted, offDutyUntilSeconds = -Infinity } = journey;
  const { id, vehicle, to, turnaroundSeconds, earliestStartSeconds, dueSeconds, maxLoadedSeconds } =
    journey.trip;
  const trip: Trip = {
    ...{ id, vehicle, from: course.route[0], to, turnaroundSeconds, dueSeconds, maxLoadedSeconds },
    earliestStartSeconds: Math.max(earliestStartSeconds, offDutyUntilSeconds),
    startsLoaded: course.startsLoaded,
    stops: course.stops.map(({ node, dwellSeconds, leavesLoaded, notBeforeSeconds, dueSeconds }) => ({
      ...{ node, dwellSeconds, leavesLoaded, notBeforeSeconds, dueSeconds },
    })),
    after: afterOf(shift, journey),
  };
  const demand = journey.cancelled ? undefined : journey.demand;
  const open = {
    trip,
    demand,
    stopVisits: course.stops.map(({ index }) => index),
    visits: visitsOf(shift, journey),
  };
  const fixedVisits = permitted > 0 ? fixedRoute(journey).length : 0;
  if (permitted === eventCount(journey) || currentJourney(shift.vehicleOf(journey)) !== journey) {
    return { ...open, fixedVisits };
  }
  const readySeconds = expectedUnhinderedSeconds(shift, shift.order.slotsOf(journey)[permitted]);
  if (permitted > 0) {
    return {
      ...open,
      fixedVisits,
      nextMove: { type: isDeparture(permitted) ? 'depart' : 'arrive', readySeconds },
    };
  }
  trip.earliestStartSeconds = Math.max(trip.earliestStartSeconds, readySeconds);
  return { ...open, fixedVisits };
}

/** Vehicles that stand for good are left out, and the segments that they block are given as closed, unless a route needs them. */
function blockedRoads(shift: Shift): Restriction[] {
  const isAnyInTheWay = [...shift.vehicles.values()].some((vehicle) => vehicle.place && staysPut(vehicle));
  if (!isAnyInTheWay && !shift.directions.evacuation) return [];
  const router = routerNow(shift);
  const used = new Set(
    openJourneys(shift).flatMap((journey) =>
      shift
        .pathOf(journey)
        .slice(fixedRoute(journey).length - 1)
        .map(({ onward }) => onward?.segment),
    ),
  );
  return shift.network.segments
    .filter((segment) => !used.has(segment))
    .filter(
      ({ from, to, oneWay }) =>
        router.barrierOn({ from, to }) ?? (!oneWay && router.barrierOn({ from: to, to: from })),
    )
    .map(({ from, to }) => ({ type: 'close', from, to, sinceSeconds: shift.onStep(shift.nowSeconds) }));
}
