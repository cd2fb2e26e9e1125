import { useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { paths } from '../shell/paths';
import { DELAYS, disturbancesOf, startRehearsal, USUAL_SPEED } from './rehearsal';
import { DialogButton, numberOf } from '../ui/DialogButton';
import { InputField, SelectField } from '../ui/Field';
import { NumberField } from '../ui/TypedField';

export function Rehearse({ scheduleId }: { scheduleId: string }): ReactNode {
  const [, navigate] = useLocation();
  const [delays, setDelays] = useState<keyof typeof DELAYS>('some');
  const start = async (form: FormData): Promise<void> => {
    const file = form.get('disturbances') as File;
    const disturbances = file.name === '' ? disturbancesOf(delays) : await file.text();
    navigate(paths.live(await startRehearsal(scheduleId, numberOf(form, 'speed')!, disturbances)));
  };
  return (
    <DialogButton name="Rehearse" title="Rehearse this plan" action="Start the rehearsal" onSubmit={start}>
      <p className="muted">
        Simulated drivers drive it. Real vehicles and the site’s history are left alone.
      </p>
      <div className="row fields">
        <NumberField
          label="Times faster than real time"
          name="speed"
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
      </div>

      <InputField label="Or a file of disturbances" name="disturbances" type="file" accept=".json" />
    </DialogButton>
  );
}
