import { useState, type ReactNode } from 'react';
import { mutate } from '../api/request';
import { segmentName } from '../map/names';
import { END_EVACUATION, EVACUATE } from '../shifts/work-actions';
import { DialogButton, textOf } from '../ui/DialogButton';
import { CheckField, InputField, SelectField, type Option } from '../ui/Field';
import { Panel } from '../ui/Panel';
import { byName } from '../ui/words';
import type { LiveProps } from './live-props';
import { nodeOptions } from './places';
import { useSelection } from './use-selection';
import { VehicleNames } from './VehicleNames';

/** With nothing filled in, it sends everyone to the portals. */
export function Evacuate({ shift, network, state }: LiveProps): ReactNode {
  const [scope, setScope] = useState('all');
  const [rescueVehicleId, setRescueVehicleId] = useState('');
  const zoned = state.activities.filter(({ closes }) => closes.length > 0);
  const scopes: Option<string>[] = [
    ['all', 'Everywhere'],
    ...zoned.map(({ activityId }, index): Option<string> => [String(index), `The zone of ${activityId}`]),
    ['roads', 'Chosen roads'],
  ];
  const evacuate = async (form: FormData): Promise<void> => {
    const chosen = form.getAll('road').map((index) => network.segments[Number(index)]);
    if (scope === 'roads' && chosen.length === 0) throw new Error('Tick the roads to clear.');
    const zone = scope === 'all' ? undefined : scope === 'roads' ? chosen : zoned[Number(scope)].closes;
    const refuges = form.getAll('refuge') as string[];
    const input = {
      shiftId: shift.id,
      zone: zone?.map(({ from, to }) => ({ from, to })),
      refuges: refuges.length > 0 ? refuges : undefined,
      rescueVehicleId: rescueVehicleId || undefined,
      reason: textOf(form, 'reason'),
    };
    await mutate(EVACUATE, { input });
    // The next one starts from everyone again.
    setScope('all');
    setRescueVehicleId('');
  };
  const vehicles = state.vehicles.map(({ vehicleId }) => vehicleId).sort(byName);
  return (
    <DialogButton name="Evacuate" title="Evacuate" action="Send them out" onSubmit={evacuate}>
      <SelectField label="From" value={scope} options={scopes} onChange={setScope} />
      {scope === 'roads' && (
        <div className="tick-list" role="group" aria-label="Roads to clear">
          {network.segments.map((segment, index) => (
            <CheckField key={index} label={segmentName(segment)} name="road" value={index} />
          ))}
        </div>
      )}
      <details>
        <summary>To the portals, or to chosen refuges</summary>
        <div className="tick-list" role="group" aria-label="Refuges">
          {nodeOptions(network)
            .filter(([id]) => network.node(id)!.kind !== 'plain')
            .map(([id]) => (
              <CheckField key={id} label={id} name="refuge" value={id} />
            ))}
        </div>
      </details>
      <SelectField
        label="Keep a way in for"
        value={rescueVehicleId}
        options={[['', 'Nobody'], ...vehicles.map((id) => [id, id] as const)]}
        onChange={setRescueVehicleId}
      />
      <InputField label="Reason (optional)" name="reason" />
    </DialogButton>
  );
}

export function EvacuationPanel({ shift, state: { evacuation }, timeline, mayAct }: LiveProps): ReactNode {
  const [, select] = useSelection();
  if (!evacuation) return null;
  const { reason, sinceSeconds, expectedEndSeconds, rescueVehicleId, vehicles } = evacuation;
  const inside = vehicles.filter(({ out }) => !out);
  const end = mayAct && (
    <span className="push">
      <DialogButton
        name="End evacuation"
        title="Let work go on?"
        action="End the evacuation"
        onSubmit={() => mutate(END_EVACUATION, { input: { shiftId: shift.id } })}
      >
        <p>Vehicles are sent in again at once.</p>
      </DialogButton>
    </span>
  );
  const last =
    expectedEndSeconds === null
      ? 'Nobody knows when the last will be.'
      : `The last at about ${timeline.time(expectedEndSeconds)}.`;
  return (
    <Panel title="Evacuation" tools={end} className="fixed evacuation">
      <div className="padded">
        <p role="status">
          <b>
            {vehicles.length - inside.length} of {vehicles.length} out.
          </b>{' '}
          {inside.length > 0 && last}
        </p>
        <p className="muted">
          Since {timeline.time(sinceSeconds)}. {reason}{' '}
          {rescueVehicleId !== null && `A way in is kept for ${rescueVehicleId}.`}
        </p>
        {inside.map(({ vehicleId: id, to, expectedOutSeconds }) => (
          <p key={id}>
            <button className="plain-button" dir="auto" onClick={() => select({ type: 'vehicle', id })}>
              {id}
            </button>{' '}
            {expectedOutSeconds === null ? (
              <span className="alarm-text">can’t move as things stand</span>
            ) : (
              `reaches ${to} at ${timeline.time(expectedOutSeconds)}`
            )}
          </p>
        ))}
        <VehicleNames label="Out" ids={vehicles.filter(({ out }) => out).map(({ vehicleId }) => vehicleId)} />
      </div>
    </Panel>
  );
}
