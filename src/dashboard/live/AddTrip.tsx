import { useState, type ReactNode } from 'react';
import { mutate } from '../api/request';
import { ADD_TRIP } from '../shifts/actions';
import type { Shift } from '../shifts/use-shift';
import { DialogButton, textOf } from '../ui/DialogButton';
import { InputField, SelectField, type Option } from '../ui/Field';

export function AddTrip({ shift: { id: shiftId, scenario } }: { shift: Shift }): ReactNode {
  const optionsOf = (list: { id: string }[]): Option<string>[] => list.map(({ id }) => [id, id]);
  const faces = scenario.nodes.filter(({ kind }) => kind === 'SITE');
  const sites = faces.length > 0 ? faces : scenario.nodes;
  const portals = scenario.nodes.filter(({ kind }) => kind === 'PORTAL');
  const [vehicleId, setVehicleId] = useState(scenario.vehicles.at(0)?.id ?? '');
  const [site, setSite] = useState(sites[0].id);
  const [from, setFrom] = useState(portals.at(0)?.id);
  const [loadedLeg, setLoadedLeg] = useState<'RETURN' | 'OUTBOUND'>('RETURN');
  const add = (form: FormData): Promise<unknown> => {
    const dwellSeconds = Math.round(Number(textOf(form, 'minutes')) * 60);
    const reason = textOf(form, 'reason');
    return mutate(ADD_TRIP, { input: { shiftId, vehicleId, from, site, dwellSeconds, loadedLeg, reason } });
  };
  return (
    <DialogButton name="Add trip" title="Add a trip" action="Add the trip" onSubmit={add}>
      <SelectField
        label="Vehicle"
        value={vehicleId}
        options={optionsOf(scenario.vehicles)}
        onChange={setVehicleId}
      />
      {portals.length > 1 && (
        <SelectField label="From" value={from!} options={optionsOf(portals)} onChange={setFrom} />
      )}
      <SelectField label="To" value={site} options={optionsOf(sites)} onChange={setSite} />
      <InputField
        label="Minutes there"
        name="minutes"
        type="number"
        min={0}
        step="any"
        required
        defaultValue={3}
      />
      <SelectField
        label="Loaded on"
        value={loadedLeg}
        options={[
          ['RETURN', 'The way back'],
          ['OUTBOUND', 'The way in'],
        ]}
        onChange={setLoadedLeg}
      />
      <InputField label="Reason (optional)" name="reason" />
    </DialogButton>
  );
}
