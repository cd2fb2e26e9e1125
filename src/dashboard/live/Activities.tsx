import type { ReactNode } from 'react';
import { mutate } from '../api/request';
import type { ShownActivity } from '../shifts/use-shift';
import { END_ACTIVITY, START_ACTIVITY } from '../shifts/work-actions';
import { DialogButton, textOf } from '../ui/DialogButton';
import { InputField } from '../ui/Field';
import { Scroll } from '../ui/Panel';
import { counted, roughly } from '../ui/words';
import type { LiveProps } from './live-props';
import { VehicleNames } from './VehicleNames';

/** In the order in which they need the controller. */
const PHASES: Record<ShownActivity['state'], [name: string, className: string]> = {
  RUNNING: ['Under way', 'tag alarm'],
  READY: ['Ready', 'tag accent'],
  CLEARING: ['Clearing', 'tag warning'],
  WAITING: ['Waiting', 'tag'],
  OVER: ['Over', 'tag'],
};

/** Blasts and other work without a vehicle. Each begins and ends only on the controller's word. */
export function Activities(props: LiveProps): ReactNode {
  const rank = ({ state }: ShownActivity): number => Object.keys(PHASES).indexOf(state);
  const startOf = (each: ShownActivity): number =>
    each.startedSeconds ?? each.expectedStartSeconds ?? Number.MAX_VALUE;
  const activities = props.state.activities.toSorted((a, b) => rank(a) - rank(b) || startOf(a) - startOf(b));
  return (
    <Scroll label="List of activities">
      <ul className="entries">
        {activities.map((activity) => (
          <Entry key={activity.activityId} {...props} activity={activity} />
        ))}
      </ul>
    </Scroll>
  );
}

function Entry(props: LiveProps & { activity: ShownActivity }): ReactNode {
  const { activityId, state, inside, unaccountedFor, waitsFor, overruled, closes } = props.activity;
  const [name, className] = PHASES[state];
  const isNear = state !== 'OVER' && closes.length > 0;
  return (
    <li aria-label={activityId}>
      <div className="grow">
        <b dir="auto">{activityId}</b> <span className={className}>{name}</span>
        <p className="muted">{timing(props)}</p>
        {state === 'WAITING' && waitsFor.length > 0 && <p className="muted">After {waitsFor.join(', ')}</p>}
        {isNear && (
          <div className={state === 'WAITING' ? undefined : 'alarm-text'}>
            <VehicleNames label="Inside" ids={inside} />
            <VehicleNames label="Unaccounted for" ids={unaccountedFor} />
          </div>
        )}
        {isNear && state !== 'WAITING' && inside.length + unaccountedFor.length === 0 && (
          <p>No vehicle is known to be in its zone.</p>
        )}
        {overruled !== null && <p className="warning-text">Started against advice: {overruled}</p>}
      </div>
      {props.mayAct && state !== 'OVER' && (state === 'RUNNING' ? <End {...props} /> : <Start {...props} />)}
    </li>
  );
}

function timing({ activity, timeline, state }: LiveProps & { activity: ShownActivity }): string {
  const { startedSeconds, endedSeconds, expectedStartSeconds, durationSeconds } = activity;
  if (startedSeconds === null) {
    const start =
      expectedStartSeconds === null
        ? 'Start unknown'
        : `Expected at ${timeline.minute(expectedStartSeconds)}`;
    return `${start}, for ${roughly(durationSeconds)}`;
  }
  if (endedSeconds !== null) return `${timeline.minute(startedSeconds)} to ${timeline.minute(endedSeconds)}`;
  const overSeconds = state.nowSeconds - startedSeconds - durationSeconds;
  return `Since ${timeline.minute(startedSeconds)}, ${roughly(overSeconds)} ${overSeconds > 0 ? 'over its time' : 'to go'}`;
}

/**
 * Any reason overrules a refusal, so one is sent only from the dialog that says whom it overrules. The key closes
 * that dialog if those change while it is open.
 */
function Start({ shift, activity }: LiveProps & { activity: ShownActivity }): ReactNode {
  const { activityId, state, inside, unaccountedFor, waitsFor, closes } = activity;
  const start = (form: FormData): Promise<unknown> =>
    mutate(START_ACTIVITY, {
      input: { shiftId: shift.id, activityId, reason: textOf(form, 'reason')?.trim() || undefined },
    });
  const atRisk = [...inside, ...unaccountedFor];
  if (state === 'READY') {
    return (
      <DialogButton
        key="ready"
        name="Start"
        title={`Start ${activityId}?`}
        action="Start it"
        onSubmit={start}
      >
        <p>
          {closes.length > 0
            ? `${counted(closes.length, 'road is', 'roads are')} closed until you end it. Adit knows only of vehicles, not of people on foot, and replaces no blasting procedure.`
            : 'What comes after it waits until you end it.'}
        </p>
      </DialogButton>
    );
  }
  return (
    <DialogButton
      key={JSON.stringify(atRisk.toSorted())}
      name="Overrule"
      title={`Start ${activityId} against advice?`}
      action="Start it anyway"
      onSubmit={start}
    >
      {atRisk.length > 0 && <p className="alarm-text">May still be in its zone: {atRisk.join(', ')}.</p>}
      {waitsFor.length > 0 && <p className="warning-text">Not yet over: {waitsFor.join(', ')}.</p>}
      {atRisk.length + waitsFor.length === 0 && <p>It is not yet due.</p>}
      <InputField label="Reason, which is recorded" name="reason" required />
    </DialogButton>
  );
}

function End({
  shift,
  activity: { activityId, closes },
}: LiveProps & { activity: ShownActivity }): ReactNode {
  const end = (): Promise<unknown> => mutate(END_ACTIVITY, { input: { shiftId: shift.id, activityId } });
  return (
    <DialogButton name="End" title={`Is ${activityId} over?`} action="End it" onSubmit={end}>
      <p>
        {closes.length > 0
          ? 'Its roads reopen, and vehicles are sent in at once.'
          : 'What waits for it goes ahead.'}
      </p>
    </DialogButton>
  );
}
