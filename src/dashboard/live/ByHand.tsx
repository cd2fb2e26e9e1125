// A controller's own word on where a vehicle is, and on where it may go.
import { useId, useState, type ReactNode } from 'react';
import type { MapPlace } from '../../model/geometry/map-network';
import { mutate } from '../api/request';
import { CLEAR_VEHICLE, GUIDE_VEHICLE, PLACE_VEHICLE } from '../shifts/actions';
import { DialogButton, numberOf, textOf } from '../ui/DialogButton';
import { InputField, SelectField, type Option } from '../ui/Field';
import { NumberField } from '../ui/TypedField';
import type { LiveProps } from './live-props';
import { nodeOptions } from './places';
import { useSelection } from './use-selection';

type Props = LiveProps & { vehicleId: string };

/** With no vehicle given it asks for one, and a new name makes a visitor. */
export function PlaceVehicle(props: LiveProps & { vehicleId?: string; near?: MapPlace | null }): ReactNode {
  const { shift, vehicleId } = props;
  const [, select] = useSelection();
  const place = async (form: FormData): Promise<void> => {
    const id = vehicleId ?? textOf(form, 'vehicle')!.trim();
    const [node, to] = [textOf(form, 'node'), textOf(form, 'to')];
    const where = to === undefined ? { node } : { from: node, to, offsetMeters: numberOf(form, 'meters') };
    await mutate(PLACE_VEHICLE, {
      input: { shiftId: shift.id, vehicleId: id, ...where, reason: textOf(form, 'reason') },
    });
    select({ type: 'vehicle', id });
  };
  return (
    <DialogButton
      name={vehicleId === undefined ? 'Place a vehicle' : 'Place'}
      title={`Say where ${vehicleId ?? 'a vehicle'} is`}
      action="Place it"
      onSubmit={place}
    >
      <PlaceFields {...props} />
      <InputField label="Reason (optional)" name="reason" />
    </DialogButton>
  );
}

function PlaceFields({
  network,
  state,
  vehicleId,
  near,
}: LiveProps & { vehicleId?: string; near?: MapPlace | null }): ReactNode {
  const nodes = nodeOptions(network);
  const [node, setNode] = useState(near?.node ?? near?.from ?? nodes[0][0]);
  const [to, setTo] = useState(near?.to ?? '');
  const listId = useId();
  const ways = [...network.around(node).keys()].map((next): Option<string> => [
    next,
    `On the road to ${next}`,
  ]);
  const lengthMeters = network.between(node, to)?.lengthMeters;
  return (
    <>
      {vehicleId === undefined && (
        <>
          <InputField
            label="Vehicle, or a name for a visitor"
            name="vehicle"
            list={listId}
            autoComplete="off"
            required
          />
          <datalist id={listId}>
            {state.vehicles.map((vehicle) => (
              <option key={vehicle.vehicleId} value={vehicle.vehicleId} />
            ))}
          </datalist>
        </>
      )}
      <div className="row fields even">
        <SelectField
          label="At or past"
          value={node}
          options={nodes}
          onChange={(id) => {
            setNode(id);
            setTo('');
          }}
        />
        <SelectField label="Where" value={to} options={[['', `At ${node}`], ...ways]} onChange={setTo} />
      </div>
      <input type="hidden" name="node" value={node} />
      <input type="hidden" name="to" value={to} />
      {lengthMeters !== undefined && (
        <NumberField
          key={to}
          label={`Metres from ${node} to its front`}
          name="meters"
          min={0}
          max={lengthMeters}
          defaultValue={Math.floor((to === near?.to ? near.offsetMeters : undefined) ?? lengthMeters / 2)}
          required
        />
      )}
      <p className="muted">
        It then holds the road there, and frees any that it held elsewhere. Be sure of it.
      </p>
    </>
  );
}

export function ClearVehicle({ shift, vehicleId }: Props): ReactNode {
  const clear = (form: FormData): Promise<unknown> =>
    mutate(CLEAR_VEHICLE, { input: { shiftId: shift.id, vehicleId, reason: textOf(form, 'reason') } });
  return (
    <DialogButton
      name="Clear"
      title={`Is ${vehicleId} out of the tunnel?`}
      action="It is out"
      onSubmit={clear}
    >
      <p>
        All the road that it holds is given to others at once. Do this only if someone has seen it outside.
      </p>
      <InputField label="Reason (optional)" name="reason" />
    </DialogButton>
  );
}

export function GuideVehicle({
  shift,
  network,
  vehicleId,
  isInside,
}: Props & { isInside: boolean }): ReactNode {
  const nodes = nodeOptions(network);
  const options: Option<string>[] = isInside ? [['', 'The way out'], ...nodes] : nodes;
  const [chosen, setChosen] = useState('');
  const [to] = options.find(([id]) => id === chosen) ?? options[0];
  const guide = (): Promise<unknown> =>
    mutate(GUIDE_VEHICLE, { input: { shiftId: shift.id, vehicleId, to: to || undefined } });
  return (
    <DialogButton name="Give a way" title={`Give ${vehicleId} a way`} action="Give it" onSubmit={guide}>
      <SelectField label="To" value={to} options={options} onChange={setChosen} />
      <p className="muted">It gets permissions like any other vehicle. Pass them on if it has no screen.</p>
    </DialogButton>
  );
}
