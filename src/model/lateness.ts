// The one definition of what is late, and by how much.
import { groupBy } from './collections';
import type { Problem } from './problem/problem';
import type { Demand } from './scenario';
import type { Schedule } from './schedule';
import { beginsSeconds, overSeconds, timedTasksOf, type TimedTask } from './timed-tasks';
import { clock, duration } from './words';

/** A deadline that is missed. It leaves a schedule valid. */
export interface Overrun {
  /** A stop's or a job's `dueSeconds`, `maxLoadedSeconds` or `maxGapSeconds`. */
  deadline: 'stopDue' | 'due' | 'maxLoaded' | 'maxGap';
  lateSeconds: number;
  /** When the thing that is late happens. */
  atSeconds: number;
  /** The trip that is late; for a demand, the one that ends it or that the site waits for. */
  trip: string;
  demand?: string;
  node?: string;
  message: string;
}

export function lateSecondsOf(overruns: readonly Overrun[]): number {
  return overruns.reduce((sum, { lateSeconds }) => sum + lateSeconds, 0);
}

export function findOverruns(problem: Problem, schedule: Schedule): Overrun[] {
  return overrunsOf(timedTasksOf(problem, schedule), problem.demands);
}

/** Earliest first. What an unfinished trip has not come to is not counted. */
export function overrunsOf(tasks: readonly TimedTask[], demands: readonly Demand[]): Overrun[] {
  const timed = tasks.filter(({ entry }) => entry.visits.length > 0);
  const made = groupBy(
    timed.filter(({ stopAt }) => stopAt.length > 0),
    ({ demand }) => demand,
  );
  return [
    ...timed.flatMap((one) => [...dueOverruns(one), ...loadOverruns(one)]),
    ...demands.flatMap((demand) => demandOverruns(demand, made.get(demand.id) ?? [])),
  ].sort((a, b) => a.atSeconds - b.atSeconds);
}

/** Nothing where it is in time. `say` is given the overrun in words. */
function overrun(
  { task, demand }: TimedTask,
  found: Pick<Overrun, 'deadline' | 'atSeconds' | 'node'> & { dueSeconds?: number },
  say: (late: string) => string,
): Overrun[] {
  const { dueSeconds = Infinity, ...rest } = found;
  const lateSeconds = found.atSeconds - dueSeconds;
  if (lateSeconds <= 0) return [];
  const message = `At ${clock(found.atSeconds)}, ${say(duration(lateSeconds))}.`;
  return [{ ...rest, lateSeconds, trip: task.trip.id, ...(demand !== undefined && { demand }), message }];
}

function dueOverruns(timed: TimedTask): Overrun[] {
  const {
    task: { trip, stops },
    entry,
    stopAt,
  } = timed;
  const atStops = stopAt.flatMap((visit, at) => {
    const { node, dueSeconds } = stops[at];
    const found = { deadline: 'stopDue', node, dueSeconds, atSeconds: entry.visits[visit].arrive } as const;
    return overrun(timed, found, (late) => `trip ${trip.id} reaches ${node}, ${late} late`);
  });
  if (stopAt.length < stops.length) return atStops;
  const found = { deadline: 'due', dueSeconds: trip.dueSeconds, atSeconds: overSeconds(timed) } as const;
  return [...atStops, ...overrun(timed, found, (late) => `trip ${trip.id} is over, ${late} late`)];
}

/** A load is on board from the departure that begins its first leg to the departure, or the arrival, that ends its last. */
function loadOverruns(timed: TimedTask): Overrun[] {
  const {
    task: { trip, legs },
    entry: { visits },
    stopAt,
  } = timed;
  if (trip.maxLoadedSeconds === undefined) return [];
  const borders = [0, ...stopAt, visits.length - 1].map((at) => visits[at]);
  const overruns: Overrun[] = [];
  let dueSeconds: number | undefined;
  for (let leg = 0; leg <= stopAt.length; leg++) {
    if (!legs[leg].loaded) continue;
    dueSeconds ??= borders[leg].depart + trip.maxLoadedSeconds;
    if (leg < stopAt.length && legs[leg + 1].loaded) continue;
    const { node, arrive, depart } = borders[leg + 1];
    const atSeconds = leg < stopAt.length ? depart : arrive;
    const say = (late: string): string =>
      `trip ${trip.id} is emptied at ${node}, with a load ${late} too old`;
    overruns.push(...overrun(timed, { deadline: 'maxLoaded', node, dueSeconds, atSeconds }, say));
    dueSeconds = undefined;
  }
  return overruns;
}

function demandOverruns({ id, site: node, dueSeconds, maxGapSeconds }: Demand, made: TimedTask[]): Overrun[] {
  if (made.length === 0) return [];
  const overruns: Overrun[] = [];
  const [first, ...others] = made.toSorted((a, b) => beginsSeconds(a) - beginsSeconds(b));
  let last = first;
  for (const next of others) {
    const gap = {
      dueSeconds: overSeconds(last) + (maxGapSeconds ?? Infinity),
      atSeconds: beginsSeconds(next),
    };
    const say = (late: string): string =>
      `trip ${next.task.trip.id} ends a gap in ${id} that is ${late} too long`;
    overruns.push(...overrun(next, { deadline: 'maxGap', node, ...gap }, say));
    if (overSeconds(next) > overSeconds(last)) last = next;
  }
  const found = { deadline: 'due', node, dueSeconds, atSeconds: overSeconds(last) } as const;
  return [...overruns, ...overrun(last, found, (late) => `demand ${id} is over, ${late} late`)];
}
