// A running shift at one moment, as a forecast needs it. It is a copy, so the dispatcher may go on meanwhile.
import type { DispatchPolicy } from '../../dispatch/inputs';
import { isFinished, visitOf, type Journey } from '../../dispatch/journey';
import type { Shift } from '../../dispatch/shift';
import { breaksOf } from '../../model/problem/calendar';
import { disruptionsOf, type Disruption } from './disruptions';
import { openJobsOf, type OpenJob } from './jobs';
import { OrderCopy, type ForecastSteps } from './steps';
import { isDrive, workBefore, type WorkKind } from './work';

export interface DoneWork {
  kind: WorkKind;
  plannedSeconds: number;
  seconds: number;
}

export interface Prospect {
  nowSeconds: number;
  policy: DispatchPolicy;
  steps: ForecastSteps;
  jobs: OpenJob[];
  disruptions: Disruption[];
  /** Whether any trip or activity is under way. */
  isBusy: boolean;
  /** Whether a break, or an activity with a fixed start, is not yet over. Work that just misses one waits it out. */
  hasFixedTimesAhead: boolean;
  /** What was seen to be done since the last prospect, and the time of the latest fix that showed any of it. */
  done: DoneWork[];
  seenUntilSeconds?: number;
}

/** It is of the shift as that is before the first pause. */
export function* prospectOf(shift: Shift, seenAfterSeconds = -Infinity): Generator<void, Prospect> {
  const order = new OrderCopy(shift);
  const journeys = [...shift.journeys, ...shift.activities];
  const seenUntilSeconds = journeys.reduce(
    (last, { provenSeconds }) => Math.max(last, provenSeconds.at(-1) ?? -Infinity),
    seenAfterSeconds,
  );
  return {
    nowSeconds: shift.nowSeconds,
    policy: shift.policy,
    jobs: openJobsOf(shift, order.stepOfSlot),
    disruptions: disruptionsOf(shift),
    isBusy: journeys.some((journey) => journey.seen > 0 && !isFinished(journey)),
    hasFixedTimesAhead: hasFixedTimesAhead(shift),
    done: journeys.flatMap((journey) => doneSince(shift, journey, seenAfterSeconds)),
    ...(seenUntilSeconds > -Infinity && { seenUntilSeconds }),
    steps: yield* order.steps(),
  };
}

function hasFixedTimesAhead(shift: Shift): boolean {
  const isBeforeBreak = (journey: Journey): boolean =>
    breaksOf(shift.vehicleOf(journey).spec).some(({ untilSeconds }) => shift.nowSeconds < untilSeconds);
  return (
    shift.activities.some((one) => !isFinished(one) && one.activity!.startSeconds !== undefined) ||
    shift.journeys.some((one) => !isFinished(one) && isBeforeBreak(one))
  );
}

/**
 * Only what was permitted in time shows the pace. That is judged by the planned time and not by the time taken, which
 * would leave out the quick ones.
 */
function doneSince(shift: Shift, journey: Journey, afterSeconds: number): DoneWork[] {
  const { seen, happenedSeconds, provenSeconds, permittedSeconds, activity } = journey;
  const done: DoneWork[] = [];
  for (let event = seen - 1; event > 0 && provenSeconds[event] > afterSeconds; event--) {
    const waypoint = shift.pathOf(journey)[visitOf(event)];
    const { kind } = workBefore(shift, journey, event);
    const plannedSeconds = isDrive(kind) ? waypoint.driveSeconds : waypoint.dwellSeconds;
    const sinceSeconds = happenedSeconds[event - 1];
    const isFree = isDrive(kind)
      ? !waypoint.limited && permittedSeconds[event] <= sinceSeconds + plannedSeconds / 2
      : !waypoint.notBeforeSeconds && permittedSeconds[event] <= sinceSeconds + plannedSeconds;
    if (plannedSeconds > 0 && (isFree || activity))
      done.push({ kind, plannedSeconds, seconds: happenedSeconds[event] - sinceSeconds });
  }
  return done;
}
