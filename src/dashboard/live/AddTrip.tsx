import { X } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { mutate } from '../api/request';
import { ADD_TRIP } from '../shifts/actions';
import { DialogButton, textOf } from '../ui/DialogButton';
import { CheckField, InputField, SelectField, type Option } from '../ui/Field';
import { IconButton } from '../ui/IconButton';
import { byName } from '../ui/words';
import type { LiveProps } from './live-props';
import { firstFace, nodeOptions } from './places';
import { typedMinutesSeconds, typedTimeSeconds } from './typed-times';
import { useSelection } from './use-selection';

const LOADS: Option<string>[] = [
  ['same', 'As it came'],
  ['loaded', 'Loaded'],
  ['empty', 'Empty'],
];

interface TypedStop {
  node: string;
  minutes: string;
  load: string;
  due: string;
}

/** A trip with any number of stops. With none it is a transfer. */
export function AddTrip({ shift, network, state }: LiveProps): ReactNode {
  const [, select] = useSelection();
  const nodes = useMemo(() => nodeOptions(network), [network]);
  const fleet = state.vehicles
    .filter(({ visitor }) => !visitor)
    .map(({ vehicleId }) => vehicleId)
    .sort(byName);
  const newStop = (load: string): TypedStop => ({ node: firstFace(network), minutes: '3', load, due: '' });
  const [vehicleId, setVehicleId] = useState(fleet.at(0) ?? '');
  const [from, setFrom] = useState('');
  const [to, setTo] = useState('');
  const [stops, setStops] = useState([newStop('loaded')]);

  const add = async (form: FormData): Promise<void> => {
    const input = {
      ...{ shiftId: shift.id, vehicleId, from: from || undefined, to: to || undefined },
      startsLoaded: form.has('startsLoaded'),
      stops: stops.map(({ node, minutes, load, due }) => ({
        node,
        dwellSeconds: typedMinutesSeconds(minutes || '0'),
        leavesLoaded: load === 'same' ? undefined : load === 'loaded',
        dueSeconds:
          due.trim() === '' ? undefined : Math.round(typedTimeSeconds(due, shift, state.nowSeconds)),
      })),
      reason: textOf(form, 'reason'),
    };
    await mutate(ADD_TRIP, { input });
    select({ type: 'vehicle', id: vehicleId });
  };

  const stopRow = (stop: TypedStop, index: number): ReactNode => {
    const change = (part: Partial<TypedStop>): void => setStops(stops.with(index, { ...stop, ...part }));
    return (
      <div key={index} className="row fields even stop-row" role="group" aria-label={`Stop ${index + 1}`}>
        <SelectField
          label={`Stop ${index + 1}`}
          value={stop.node}
          options={nodes}
          onChange={(node) => change({ node })}
        />
        <InputField
          label="Minutes there"
          inputMode="decimal"
          value={stop.minutes}
          onChange={({ target }) => change({ minutes: target.value })}
        />
        <SelectField label="Leaves" value={stop.load} options={LOADS} onChange={(load) => change({ load })} />
        <InputField
          label="Due by"
          placeholder="hh:mm"
          value={stop.due}
          onChange={({ target }) => change({ due: target.value })}
        />
        <IconButton
          icon={X}
          label={`Remove stop ${index + 1}`}
          onClick={() => setStops(stops.toSpliced(index, 1))}
        />
      </div>
    );
  };

  return (
    <DialogButton name="Add trip" title="Add a trip" action="Add the trip" onSubmit={add}>
      <div className="row fields even wide-dialog">
        <SelectField
          label="Vehicle"
          value={vehicleId}
          options={fleet.map((id) => [id, id])}
          onChange={setVehicleId}
        />
        <SelectField
          label="From"
          value={from}
          options={[['', 'Where it will be'], ...nodes]}
          onChange={setFrom}
        />
        <SelectField
          label="Ends at"
          value={to}
          options={[['', from === '' ? 'Its home' : 'Where it began'], ...nodes]}
          onChange={setTo}
        />
      </div>
      {stops.map(stopRow)}
      {stops.length === 0 && (
        <p className="muted">With no stop, the vehicle only moves to where the trip ends.</p>
      )}
      <div className="row">
        <button type="button" className="button small" onClick={() => setStops([...stops, newStop('same')])}>
          Add a stop
        </button>
        <CheckField label="Starts loaded" name="startsLoaded" />
      </div>
      <InputField label="Reason (optional)" name="reason" />
    </DialogButton>
  );
}
