import { Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { useMayControl } from '../api/caller';
import { mutate, request } from '../api/request';
import { refreshQueries } from '../api/use-query';
import { ExportMenu } from '../files/ExportMenu';
import { paths } from '../shell/paths';
import { START_SHIFT } from '../shifts/actions';
import { useShiftsInReach } from '../shifts/active-shifts';
import { NetworkClock } from '../ui/clock';
import { DialogButton, textOf } from '../ui/DialogButton';
import { asFaults, FaultList } from '../ui/FaultList';
import { CheckField, InputField } from '../ui/Field';
import { readTimeOfDay, timeOfDayText } from '../ui/typed';
import { TimeField } from '../ui/TypedField';
import { useNowMs } from '../ui/use-now';
import { counted } from '../ui/words';
import { STANDING, type ShownSchedule } from './operations';
import { Rehearse } from './Rehearse';

interface Props {
  schedule: ShownSchedule;
  /** Why the plan may no longer fit. */
  outdated: string[];
}

export function ScheduleActions({ schedule, outdated, route }: Props & { route?: string[] }): ReactNode {
  const mayControl = useMayControl();
  return (
    <div className="row">
      <ExportMenu
        of="plan"
        input={{ scheduleId: schedule.id, route }}
        startTime={schedule.scenario.startTime}
      />
      {mayControl && <Rehearse scheduleId={schedule.id} />}
      {mayControl && <StartShift {...{ schedule, outdated }} />}
    </div>
  );
}

function StartShift({ schedule: { id, scenario, conflictCounts }, outdated }: Props): ReactNode {
  const [, navigate] = useLocation();
  const clock = new NetworkClock(scenario.timeZone);
  const today = clock.date(useNowMs(60_000));
  const replaceActive = useShiftsInReach(scenario.network.id).length > 0;

  const startOf = (form: FormData): string | undefined => {
    const [date, seconds] = [textOf(form, 'date')!, readTimeOfDay(textOf(form, 'time') ?? '')];
    if (seconds === undefined && date !== today) throw new Error('Give the time of day too.');
    return seconds === undefined
      ? undefined
      : new Date(clock.momentMs(`${date}T${timeOfDayText(seconds)}`)).toISOString();
  };
  const start = async (form: FormData): Promise<void> => {
    if (!form.has('outdated') && (await request(STANDING, { id })).schedule?.outdated.length) {
      refreshQueries();
      throw new Error('This plan has just become outdated.');
    }
    const input = {
      scheduleId: id,
      startsAt: startOf(form),
      replaceActive,
      staysOpen: form.has('staysOpen'),
      takesOverWork: form.has('takesOverWork'),
    };
    navigate(paths.live((await mutate(START_SHIFT, { input })).shift!.id));
  };
  return (
    <DialogButton
      isPrimary
      name={
        <>
          <Play /> Start shift
        </>
      }
      title="Start a shift on this plan"
      action={replaceActive ? 'End it and start this one' : 'Start the shift'}
      onSubmit={start}
    >
      <p className="muted">
        Real drivers get their instructions from it.
        {conflictCounts.total > 0 &&
          ` Vehicles will wait to avoid its ${counted(conflictCounts.total, 'conflict')}.`}
        {scenario.startTime !== null &&
          ` Its times are for a start at ${scenario.startTime}, and move with the start.`}
      </p>
      <div className="row fields">
        <InputField
          label="Date"
          name="date"
          type="date"
          required
          min="1971-01-01"
          max="9999-12-31"
          defaultValue={today}
        />
        <TimeField label={`Start, in ${clock.timeZone} time`} name="time" placeholder="now" />
      </div>
      <CheckField label="Keep it open when its work is done, for calls" name="staysOpen" />
      <CheckField label="Also take the trips that the last shift had not begun" name="takesOverWork" />
      {outdated.length > 0 && (
        <>
          <FaultList weight="warning" faults={asFaults(outdated)} />
          <CheckField label="Drive this outdated plan all the same" name="outdated" required />
        </>
      )}
      {replaceActive && (
        <p className="warning-text">
          This site has a shift under way. The new one takes over the vehicles that are underground.
        </p>
      )}
    </DialogButton>
  );
}
