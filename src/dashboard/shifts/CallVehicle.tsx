import { useId, useState, type ReactNode } from 'react';
import { mutate } from '../api/request';
import { DialogButton, numberOf, textOf } from '../ui/DialogButton';
import { InputField, SelectField, type Option } from '../ui/Field';
import { NumberField } from '../ui/TypedField';
import { CALL_VEHICLE } from './work-actions';

export type CalledKind = 'MUCK' | 'MATERIAL' | 'PERSONNEL';
export const KIND_OPTIONS: Option<CalledKind>[] = [
  ['MUCK', 'Muck'],
  ['MATERIAL', 'Material'],
  ['PERSONNEL', 'People'],
];

interface Props {
  on: { shiftId: string } | { networkId: string };
  /** Only suggestions, as a cab's key may not list the places. */
  places: string[];
  /** Told which vehicle was picked, where one was. */
  onCalled: (vehicleId: string | null, place: string) => void;
}

export function CallVehicle({ on, places, onCalled }: Props): ReactNode {
  const [kind, setKind] = useState<CalledKind>('MUCK');
  const listId = useId();
  const call = async (form: FormData): Promise<void> => {
    const site = textOf(form, 'place')!.trim();
    const dwellSeconds = Math.round(numberOf(form, 'minutes')! * 60);
    onCalled((await mutate(CALL_VEHICLE, { input: { ...on, site, kind, dwellSeconds } })).vehicleId, site);
  };
  return (
    <DialogButton name="Call a vehicle" title="Call a vehicle" action="Call it" onSubmit={call}>
      <p>Adit picks the vehicle and makes its trip.</p>
      <InputField label="To" name="place" list={listId} autoComplete="off" required />
      <datalist id={listId}>
        {places.map((place) => (
          <option key={place} value={place} />
        ))}
      </datalist>
      <SelectField label="For" value={kind} options={KIND_OPTIONS} onChange={setKind} />
      <NumberField label="Minutes there" name="minutes" min={0} defaultValue={3} required />
    </DialogButton>
  );
}
