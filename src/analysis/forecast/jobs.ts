// The open jobs of a shift and their deadlines, as moments among its steps.
import { arrivalAt, departureFrom, eventCount, isCutShort, isFinished } from '../../dispatch/journey';
import { isOver, isSeen, overEvent, workStops, type Journey } from '../../dispatch/journey';
import type { Shift } from '../../dispatch/shift';
import { groupBy } from '../../model/collections';
import { overrunsOf, type Overrun } from '../../model/lateness';
import type { Task } from '../../model/problem/tasks';
import type { Demand } from '../../model/scenario';

/** `shift` stands for all of the work. */
export type JobKind = 'shift' | 'demand' | 'activity' | 'trip';
/** Those of the model, and an activity's fixed start and the horizon, which a plan must keep but a shift may miss. */
export type DeadlineKind = Overrun['deadline'] | 'fixedStart' | 'horizon';

export interface Deadline {
  kind: DeadlineKind;
  /** A time in the shift, or for `maxLoaded` and `maxGap` a length of time. */
  limitSeconds: number;
  /** For `stopDue`. */
  node?: string;
}

/** The time of a step that is still to come, or else a time that is known. */
export interface Moment {
  step: number;
  seconds: number;
}

interface OpenTrip {
  task: Task;
  /** Its start, its stops and its end. */
  calls: { node: string; arrive: Moment; depart: Moment }[];
}

export interface OpenJob {
  kind: JobKind;
  id: string;
  /** It is over at the last of these. */
  ends: Moment[];
  /** Those that are not yet decided. */
  deadlines: Deadline[];
  /** Why nobody knows when it will be over. */
  blockedBy?: string;
  /** Of a trip: the clock lets it go on no sooner, whatever its place in the order. */
  notBeforeSeconds?: number;
  /** Only as far as its deadlines need them. */
  startsAfter?: Moment[];
  trips?: OpenTrip[];
  demand?: Demand;
}

/** The time of each step. */
export type Times = (step: number) => number;

function secondsAt({ step, seconds }: Moment, times: Times): number {
  return step < 0 ? seconds : times(step);
}

export function endSecondsOf({ ends }: OpenJob, times: Times): number {
  return ends.reduce((last, end) => Math.max(last, secondsAt(end, times)), -Infinity);
}

/** By deadline. For the age of loads and for gaps, only those that are still to come count. */
export function areMet(job: OpenJob, times: Times, nowSeconds: number): boolean[] {
  const timed = (job.trips ?? []).map(({ task, calls }) => {
    const visits = calls.map(({ node, arrive, depart }) => ({
      node,
      arrive: secondsAt(arrive, times),
      depart: secondsAt(depart, times),
    }));
    const stopAt = task.stops.map((_, at) => at + 1);
    return { task, entry: { id: task.trip.id, visits }, stopAt, demand: job.demand?.id };
  });
  const overruns = overrunsOf(timed, job.demand ? [job.demand] : []).filter(
    ({ atSeconds }) => atSeconds >= nowSeconds,
  );
  return job.deadlines.map(({ kind, limitSeconds, node }) => {
    if (kind === 'fixedStart') return job.startsAfter!.every((one) => secondsAt(one, times) <= limitSeconds);
    if (kind === 'horizon') return endSecondsOf(job, times) <= limitSeconds;
    return !overruns.some((late) => late.deadline === kind && (node === undefined || late.node === node));
  });
}

/** The shift as a whole comes first. With no work left there are none. */
export function openJobsOf(shift: Shift, stepOfSlot: Int32Array): OpenJob[] {
  const all = [...shift.journeys, ...shift.activities];
  if (all.every(isFinished)) return [];
  const momentOf = (journey: Journey, event: number): Moment => {
    const slot = event < journey.seen ? undefined : shift.order.slotsOf(journey).at(event);
    if (slot) return { step: stepOfSlot[slot.index], seconds: NaN };
    return { step: -1, seconds: journey.happenedSeconds.at(event) ?? shift.nowSeconds };
  };
  const { horizonSeconds } = shift.scenario.rules;
  const whole: OpenJob = {
    kind: 'shift',
    id: '',
    ends: all
      .filter(({ activity }) => activity?.startSeconds === undefined)
      .map((journey) => momentOf(journey, eventCount(journey) - 1)),
    deadlines: horizonSeconds === undefined ? [] : [{ kind: 'horizon', limitSeconds: horizonSeconds }],
    blockedBy: hindranceOf(shift, all),
  };
  const work = shift.journeys.filter(
    // What a finished trip left undone has become a trip of its own.
    (journey) => !isCutShort(journey) || !(journey.cancelled || isFinished(journey)),
  );
  const byJob = groupBy(
    work.filter(({ purpose, waiting }) => purpose === 'work' || waiting),
    ({ job, demand }) => JSON.stringify([job, demand !== undefined]),
  );
  return [
    ...(whole.ends.length > 0 ? [whole] : []),
    ...[...byJob.values()].flatMap((journeys) => drivenJob(shift, journeys, momentOf) ?? []),
    ...shift.activities.filter((one) => !isFinished(one)).map((one) => activityJob(shift, one, momentOf)),
  ];
}

type MomentOf = (journey: Journey, event: number) => Moment;

function hindranceOf(shift: Shift, journeys: readonly Journey[]): string | undefined {
  if (shift.directions.allStopped) return 'All vehicles are stopped.';
  return journeys.find(({ waiting }) => waiting)?.waiting?.reason;
}

/**
 * Dispatch keeps other traffic out of a zone that it would not leave by a fixed start. So only the jobs that the activity
 * comes after, with their way out of its zone, can be foreseen to delay it.
 */
function startsAfter(shift: Shift, journey: Journey, momentOf: MomentOf): Moment[] {
  const start = shift.order.slotsOf(journey).at(0);
  const jobs = journey.trip.after ?? [];
  const awaited = (start?.waits ?? []).filter(({ slot }) => !isSeen(slot) && jobs.includes(slot.journey.job));
  if (awaited.length === 0) return [{ step: -1, seconds: start?.seconds ?? shift.nowSeconds }];
  return awaited.map(({ slot }) => momentOf(slot.journey, slot.event));
}

function activityJob(shift: Shift, journey: Journey, momentOf: MomentOf): OpenJob {
  const { id, startSeconds } = journey.activity!;
  const isDue = startSeconds !== undefined && journey.seen === 0;
  return {
    ...{
      kind: 'activity',
      id,
      startsAfter: startsAfter(shift, journey, momentOf),
      ends: [momentOf(journey, 1)],
    },
    deadlines: isDue ? [{ kind: 'fixedStart', limitSeconds: shift.problem.onStep(startSeconds) }] : [],
    blockedBy: hindranceOf(shift, [journey]),
  };
}

function drivenJob(shift: Shift, journeys: Journey[], momentOf: MomentOf): OpenJob | undefined {
  const [{ job: id, demand: demandId }] = journeys;
  const demand = shift.directions.demands.find((one) => one.demand.id === demandId)?.demand;
  const deadlines = deadlinesOf(journeys, demand);
  const open = journeys.filter((journey) => !isOver(journey));
  if (open.length === 0 && deadlines.length === 0) return undefined;
  const job: OpenJob = {
    ...{ kind: demandId === undefined ? 'trip' : 'demand', id, deadlines, demand },
    ends: journeys.map((journey) => momentOf(journey, overEvent(journey) ?? 0)),
    blockedBy: hindranceOf(shift, open.length > 0 ? open : journeys),
  };
  if (job.kind === 'trip') {
    const { trip, course } = journeys.at(-1)!;
    job.notBeforeSeconds = Math.max(
      trip.earliestStartSeconds,
      ...course.stops.map((stop) => stop.notBeforeSeconds ?? 0),
    );
  }
  if (deadlines.length > 0 && job.blockedBy === undefined)
    job.trips = journeys.map((journey) => openTrip(shift, journey, momentOf));
  return job;
}

function deadlinesOf(journeys: Journey[], demand?: Demand): Deadline[] {
  const deadlines = new Map<string, Deadline>();
  const add = (kind: DeadlineKind, limitSeconds?: number, node?: string): void => {
    const key = JSON.stringify([kind, node]);
    if (limitSeconds !== undefined && !deadlines.has(key)) deadlines.set(key, { kind, limitSeconds, node });
  };
  for (const journey of journeys.filter((one) => !isFinished(one))) {
    const { trip, course, seen } = journey;
    const stopsAhead = workStops(course).filter(({ index }) => seen <= arrivalAt(index));
    if (!isOver(journey)) add('due', demand?.dueSeconds ?? trip.dueSeconds);
    for (const { dueSeconds, node } of stopsAhead) add('stopDue', dueSeconds, node);
    if (stopsAhead.length > 0 && journeys.length > 1) add('maxGap', demand?.maxGapSeconds);
    if (!isOver(journey) || (course.stops.at(-1)?.leavesLoaded ?? course.startsLoaded))
      add('maxLoaded', trip.maxLoadedSeconds);
  }
  return [...deadlines.values()];
}

function openTrip(shift: Shift, journey: Journey, momentOf: MomentOf): OpenTrip {
  const { course, trip } = journey;
  const start = course.stops.find(({ isVia }) => isVia)?.index ?? 0;
  const calls = [start, ...workStops(course).map(({ index }) => index), course.route.length - 1];
  return {
    task: shift.problem.taskOf(trip, shift.vehicleOf(journey).spec),
    calls: calls.map((visit) => ({
      node: course.route[visit],
      arrive: momentOf(journey, arrivalAt(visit)),
      depart: momentOf(journey, departureFrom(visit)),
    })),
  };
}
