// The rest of the shift, as the background search is asked about it.
import type { Restriction } from '../../model/restriction';
import type { OpenTrip, ReplanRequest } from '../../planning/replan-request';
import { currentJourney } from '../fleet';
import { eventCount, fixedRoute, isDeparture, type Journey } from '../journey';
import type { Shift } from '../shift';
import { expectedUnhinderedSeconds, visitsOf } from '../timing';
import { openJourneys, routerNow } from './improve';

export function replanRequest(shift: Shift): ReplanRequest {
  const { nodes, segments, rules } = shift.scenario;
  const vehicles = [...shift.vehicles.values()].map(({ spec }) => spec);
  return {
    scenario: { nodes, segments, vehicles, rules },
    nowSeconds: shift.onStep(shift.nowSeconds),
    trips: openJourneys(shift).map((journey) => openTrip(shift, journey)),
    restrictions: [...shift.roadway.inForce.map((restriction) => ({ ...restriction })), ...blockedRoads(shift)],
  };
}

function openTrip(shift: Shift, journey: Journey): OpenTrip {
  const { course, permitted } = journey;
  const visits = visitsOf(shift, journey);
  const trip = { ...journey.trip, from: course.route[0] };
  // The search expects a site, so a drive home is given one that lies behind it.
  if (course.siteIndex === undefined) Object.assign(trip, { site: trip.from, dwellSeconds: 0 });
  const fixedVisits = permitted > 0 ? fixedRoute(journey).length : 0;
  if (permitted === eventCount(journey) || currentJourney(shift.vehicleOf(journey)) !== journey) {
    return { trip, visits, fixedVisits };
  }
  const readySeconds = expectedUnhinderedSeconds(shift, shift.order.slotsOf(journey)[permitted]);
  if (permitted > 0) {
    return {
      trip,
      visits,
      fixedVisits,
      nextMove: { type: isDeparture(permitted) ? 'depart' : 'arrive', readySeconds },
    };
  }
  trip.earliestStartSeconds = Math.max(trip.earliestStartSeconds, readySeconds);
  return { trip, visits, fixedVisits };
}

/** Vehicles that stand for good are left out, and the segments that they block are given as closed, unless a route needs them. */
function blockedRoads(shift: Shift): Restriction[] {
  if (!shift.journeys.some(({ halted, seen }) => halted && seen > 0)) return [];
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
