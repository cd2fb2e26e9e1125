// Departure gaps that no schedule can keep.
import { groupBy } from './collections';
import { roundUpToStep } from './driving';
import type { Fault } from './fault';
import type { Problem } from './problem/problem';
import { taskSeconds } from './problem/tasks';
import type { Trip } from './scenario';
import type { Sketch } from './sketch';
import { counted } from './words';

function gapFault(message: string): Fault {
  return { code: 'UNMEETABLE_GAPS', message, path: ['rules', 'maxDepartureGapSeconds'] };
}

export function gapRangeFaults({ rules }: Sketch): Fault[] {
  const [least, most, step] = [
    rules.minDepartureGapSeconds ?? 0,
    rules.maxDepartureGapSeconds,
    rules.timeStepSeconds ?? 1,
  ];
  if (typeof least !== 'number' || typeof most !== 'number' || most <= 0) return [];
  if (least > most)
    return [gapFault(`The largest departure gap, ${most} s, is less than the smallest, ${least} s.`)];
  if (typeof step !== 'number' || step <= 0 || roundUpToStep(least, step) <= most) return [];
  return [
    gapFault(`No departure gap from ${least} s to ${most} s is a multiple of the ${step} s time step.`),
  ];
}

/** Finds a vehicle that is away for longer than the departures of the other vehicles can bridge. */
export function departureGapFaults(problem: Problem): Fault[] {
  const { maxDepartureGapSeconds, timeStepSeconds, fixedDepartureOrder } = problem.rules;
  // The trips made for demands may fill any gap.
  if (maxDepartureGapSeconds === undefined || problem.demands.length > 0) return [];
  const mostGapSeconds = maxDepartureGapSeconds - (maxDepartureGapSeconds % timeStepSeconds);
  const startsAt = groupBy(problem.trips, (trip) => trip.from);
  const ranks = new Map(
    [...startsAt.values()].flatMap((starts) => starts.map((trip, rank) => [trip, rank] as const)),
  );

  return [...groupBy(problem.trips, (trip) => trip.vehicle)].flatMap(([vehicle, own]): Fault[] => {
    const lastStart = new Map<string, { trip: Trip; seconds: number }>();
    const ownStartsAt = groupBy(own, (trip) => trip.from);
    let seconds = 0;
    for (const trip of own) {
      const before = lastStart.get(trip.from);
      if (before) {
        const othersBetween = fixedDepartureOrder
          ? ranks.get(trip)! - ranks.get(before.trip)! - 1
          : startsAt.get(trip.from)!.length - ownStartsAt.get(trip.from)!.length;
        if (seconds - before.seconds > (othersBetween + 1) * mostGapSeconds) {
          return [
            gapFault(
              `Departures from "${trip.from}" can't be at most ${maxDepartureGapSeconds} s apart: vehicle ${vehicle} needs ` +
                `${seconds - before.seconds} s between the starts of trips ${before.trip.id} and ${trip.id}, and only ` +
                `${counted(othersBetween, 'other trip')} can start in between.`,
            ),
          ];
        }
      }
      lastStart.set(trip.from, { trip, seconds });
      seconds += taskSeconds(problem.taskOf(trip)) + trip.turnaroundSeconds;
    }
    return [];
  });
}
