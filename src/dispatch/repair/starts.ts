// No trip takes its vehicle anywhere without driving there.
import { startsLoaded } from '../../model/stops';
import { mayBeUnderWay } from '../fleet';
import type { Hindrance, Journey } from '../journey';
import type { Shift } from '../shift';
import { Router } from './router';

/** Where a trip's route has to start, if its vehicle will be at a node. From yard to yard it goes over the surface. */
function startOf({ roadway }: Shift, { trip }: Journey, node: string | undefined): string {
  const isOutside =
    node === undefined || (roadway.isOutOfTheWay({ node }) && roadway.isOutOfTheWay({ node: trip.from }));
  return isOutside ? trip.from : node;
}

/** Leads an unbegun trip from where its vehicle will be to its own start. Gives the reason where no road does. */
export function startFrom(shift: Shift, journey: Journey, node: string | undefined): Hindrance | undefined {
  if (journey.permitted > 0) return undefined;
  if (node !== undefined && startsAnywhere(shift, journey, node))
    shift.updateJourney(journey, { trip: { ...journey.trip, from: node } });
  const start = startOf(shift, journey, node);
  const { route, stops } = journey.course;
  if (route[0] === start && (start !== journey.trip.from) === Boolean(stops.at(0)?.isVia)) return undefined;
  const course = new Router(shift).anyCourse(journey, { route: [start], stops: [] });
  if (course && course.route.length > 1) return void shift.updateJourney(journey, { course });
  const reason = `No road leads from ${start}, where vehicle ${journey.trip.vehicle} is, to ${journey.trip.from}.`;
  return { reason, cause: `trip ${journey.trip.id}` };
}

/** An errand has no start of its own, nor has a trip that fetches a demand's load: it sets off from the last one's end. */
function startsAnywhere(shift: Shift, { trip, demand, purpose }: Journey, node: string): boolean {
  if (node === trip.from || node === trip.site) return false;
  if (purpose !== 'work') return node !== trip.to;
  const served = shift.directions.demands.find((one) => one.demand.id === demand)?.demand;
  if (!served || startsLoaded(trip)) return false;
  return served.to !== undefined || !shift.roadway.isOutOfTheWay({ node });
}

/** Whether each trip that is not halted starts where its vehicle will be. */
export function areStartsJoined(shift: Shift): boolean {
  return [...shift.vehicles.values()].every((vehicle) => {
    const { restsAt } = vehicle;
    let node = restsAt && 'node' in restsAt && !mayBeUnderWay(vehicle) ? restsAt.node : undefined;
    return vehicle.journeys.every((journey) => {
      if (journey.halted) return true;
      const { route } = journey.course;
      const isJoined = journey.permitted > 0 || route[0] === startOf(shift, journey, node);
      node = route.at(-1);
      return isJoined;
    });
  });
}
