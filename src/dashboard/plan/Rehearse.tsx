import { useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { paths } from '../shell/paths';
import { DELAYS, disturbancesOf, startRehearsal, USUAL_SPEED } from './rehearsal';
import { DialogButton, numberOf } from '../ui/DialogButton';
import { CheckField, InputField, SelectField } from '../ui/Field';
import { NumberField } from '../ui/TypedField';

/** Each with its part of a disturbances file. */
const TROUBLES: Record<string, object> = {
  'Positions off by 1 m, and 1% wild': { positionNoiseMeters: 1, outlierShare: 0.01 },
  'Readers only, at every bay and junction': { readers: 'all' },
  'Readers only, where the site has them': { readers: 'listed' },
  'No link on the marked stretches': { coverageHoles: true },
  'Clocks off by up to 30 s': { clockSkewSeconds: 30 },
  'Instructions 2 s late, and 5% lost': { instructionDelaySeconds: 2, instructionLossShare: 0.05 },
  'Drivers faster than planned': { fasterShare: 0.2 },
  'Vehicles 10 m long that brake in 12 m': { lengthMeters: 10, brakingMeters: 12 },
  'A stray vehicle': { strayVehicles: 1 },
  'Half only tap, sometimes wrongly': { tappingShare: 0.5, mistakenTapShare: 0.05 },
  'Activities overrun by up to 30%': { activityNoise: 0.3 },
};

export function Rehearse({ scheduleId }: { scheduleId: string }): ReactNode {
  const [, navigate] = useLocation();
  const [delays, setDelays] = useState<keyof typeof DELAYS>('some');
  const start = async (form: FormData): Promise<void> => {
    const file = form.get('disturbances') as File;
    const troubles = form.getAll('trouble').map((name) => TROUBLES[name as string]);
    const disturbances = file.name === '' ? disturbancesOf(delays, troubles) : await file.text();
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
      <div className="troubles" role="group" aria-label="What else goes wrong">
        {Object.keys(TROUBLES).map((name) => (
          <CheckField key={name} label={name} name="trouble" value={name} />
        ))}
      </div>
      <InputField label="Or a file of disturbances" name="disturbances" type="file" accept=".json" />
    </DialogButton>
  );
}
