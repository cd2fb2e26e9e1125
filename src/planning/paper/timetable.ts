// Section 3.3.2: from gaps and routes to times. As in the paper, a vehicle never waits once it has left.
import { roundUpToStep } from '../../model/driving';
import { LOADED_LEGS } from '../../model/scenario';
import type { Movement, Visit } from '../../model/schedule';
import type { Chromosome, TripRoutes } from './chromosome';
import type { Departure, PaperProblem } from './problem';

export interface PaperTimetable {
  movements: Movement[];
  /** 0 unless no start times keep the scenario's largest gap. Then it grows with how far they miss it. */
  excessGapSeconds: number;
}

export function timetable(problem: PaperProblem, { gapsSeconds, routes }: Chromosome): PaperTimetable {
  const { departures, rules } = problem;
  const { maxDepartureGapSeconds = Infinity, timeStepSeconds } = rules;
  const mostSeconds = Math.floor(maxDepartureGapSeconds / timeStepSeconds) * timeStepSeconds;
  const durations = departures.map((departure, at) => tripSeconds(departure, routes[at]));
  const driveAll = (starts: number[]): Movement[] =>
    departures.map((departure, at) => drive(departure, routes[at], starts[at]));

  // A vehicle that is back late opens a gap beyond the largest. The trips before it then leave later, which may in turn
  // hold up others. If that has not settled after a pass for each trip, it never will.
  const starts = departures.map(() => 0);
  let firstTry: { starts: number[]; movedSeconds: number } | undefined;
  for (let pass = 0; pass <= departures.length; pass++) {
    starts.forEach((start, at) => {
      starts[at] = Math.max(start, soonestStart(problem, at, gapsSeconds[at], starts, durations));
    });
    const tried = { starts: [...starts], movedSeconds: closeWideGaps(departures, starts, mostSeconds) };
    if (tried.movedSeconds === 0) return { movements: driveAll(starts), excessGapSeconds: 0 };
    firstTry ??= tried;
  }
  return { movements: driveAll(firstTry!.starts), excessGapSeconds: firstTry!.movedSeconds };
}

/** The gap after the trip before it, or later where its vehicle is not ready. It reads only earlier positions. */
export function soonestStart(
  { departures, rules }: PaperProblem,
  position: number,
  gapSeconds: number,
  startsSeconds: readonly number[],
  durationsSeconds: readonly number[],
): number {
  const { trip, previousAtNode: atNode, previousOfVehicle: own } = departures[position];
  const afterGap = atNode === undefined ? 0 : startsSeconds[atNode] + gapSeconds;
  const vehicleFree =
    own === undefined
      ? 0
      : startsSeconds[own] + durationsSeconds[own] + departures[own].trip.turnaroundSeconds;
  return roundUpToStep(Math.max(afterGap, vehicleFree, trip.earliestStartSeconds), rules.timeStepSeconds);
}

/** Moves the start before each gap that is too wide, and gives the sum of the moves. */
function closeWideGaps(departures: Departure[], starts: number[], mostSeconds: number): number {
  let movedSeconds = 0;
  for (let at = departures.length - 1; at >= 0; at--) {
    const before = departures[at].previousAtNode;
    if (before === undefined) continue;
    const excessSeconds = Math.max(0, starts[at] - starts[before] - mostSeconds);
    starts[before] += excessSeconds;
    movedSeconds += excessSeconds;
  }
  return movedSeconds;
}

/** With no return route, it is the time until the vehicle leaves its site. */
export function tripSeconds({ stop, legs }: Departure, routes: TripRoutes): number {
  let seconds = stop.dwellSeconds;
  for (const leg of LOADED_LEGS)
    for (const { index } of routes[leg]) seconds += legs[leg].profile.seconds[index];
  return seconds;
}

export function drive({ trip, stop, legs }: Departure, routes: TripRoutes, startSeconds: number): Movement {
  const visits: Visit[] = [{ node: trip.from, arrive: startSeconds, depart: startSeconds }];
  for (const leg of LOADED_LEGS) {
    for (const { to, index } of routes[leg]) {
      const arrive = visits[visits.length - 1].depart + legs[leg].profile.seconds[index];
      visits.push({ node: to, arrive, depart: arrive + (to === stop.node ? stop.dwellSeconds : 0) });
    }
  }
  return {
    id: trip.id,
    vehicle: trip.vehicle,
    ...(trip.demand !== undefined && { demand: trip.demand }),
    visits,
  };
}
