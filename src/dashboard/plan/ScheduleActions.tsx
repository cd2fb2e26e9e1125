import { Play } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { useMayControl } from '../api/caller';
import { mutate } from '../api/request';
import { ExportMenu } from '../files/ExportMenu';
import { paths } from '../shell/paths';
import { START_SHIFT } from '../shifts/actions';
import { useShiftsInReach } from '../shifts/active-shifts';
import { DELAYS, disturbancesOf, startRehearsal, USUAL_SPEED } from '../shifts/rehearsal';
import { SiteClock } from '../ui/clock';
import { DialogButton, textOf } from '../ui/DialogButton';
import { InputField, SelectField } from '../ui/Field';
import { counted } from '../ui/words';
import type { Schedule } from './operations';

export function ScheduleActions({ schedule, route }: { schedule: Schedule; route?: string[] }): ReactNode {
  const mayControl = useMayControl();
  return (
    <div className="row">
      <ExportMenu of="plan" input={{ scheduleId: schedule.id, route }} />
      {mayControl && <Rehearse scheduleId={schedule.id} />}
      {mayControl && <StartShift schedule={schedule} />}
    </div>
  );
}

function Rehearse({ scheduleId }: { scheduleId: string }): ReactNode {
  const [, navigate] = useLocation();
  const [delays, setDelays] = useState<keyof typeof DELAYS>('some');
  const start = async (form: FormData): Promise<void> => {
    const file = form.get('disturbances') as File;
    const disturbances = file.name === '' ? disturbancesOf(delays) : await file.text();
    navigate(paths.live(await startRehearsal(scheduleId, Number(textOf(form, 'speed')), disturbances)));
  };
  return (
    <DialogButton name="Rehearse" title="Rehearse this plan" action="Start the rehearsal" onSubmit={start}>
      <p className="muted">
        Simulated drivers drive it. Real vehicles and the site’s history are left alone.
      </p>
      <InputField
        label="Times faster than real time"
        name="speed"
        type="number"
        min={1}
        max={100}
        required
        defaultValue={USUAL_SPEED}
      />
      <SelectField
        label="Drivers are"
        value={delays}
        options={Object.entries(DELAYS).map(([id, { name }]) => [id as typeof delays, name])}
        onChange={setDelays}
      />
      <InputField label="Or a file of disturbances" name="disturbances" type="file" accept=".json" />
    </DialogButton>
  );
}

function StartShift({ schedule: { id, scenario, conflictCounts } }: { schedule: Schedule }): ReactNode {
  const [, navigate] = useLocation();
  const clock = new SiteClock(scenario.timeZone);
  const replaceActive = useShiftsInReach(scenario.network.id).length > 0;
  const start = async (form: FormData): Promise<void> => {
    const wallTime = textOf(form, 'start');
    const startsAt = wallTime && new Date(clock.momentMs(wallTime)).toISOString();
    const { shift } = await mutate(START_SHIFT, { input: { scheduleId: id, startsAt, replaceActive } });
    navigate(paths.live(shift!.id));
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
      </p>
      <InputField
        label={`Start, in ${clock.timeZone} time (empty for now)`}
        name="start"
        type="datetime-local"
        max="9999-12-31T00:00"
      />
      {replaceActive && (
        <p className="warning-text">
          This site has a shift under way. The new one takes over the vehicles that are underground.
        </p>
      )}
    </DialogButton>
  );
}
