import { RadioTower, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useMayControl } from '../api/caller';
import { mutate } from '../api/request';
import { useAction } from '../api/use-action';
import { useQuery } from '../api/use-query';
import { NetworkClock } from '../ui/clock';
import { InputField, SelectField } from '../ui/Field';
import { IconButton } from '../ui/IconButton';
import { Pager } from '../ui/Pager';
import { Panel } from '../ui/Panel';
import { Empty, Pending } from '../ui/states';
import { Table } from '../ui/Table';
import { readNumber } from '../ui/typed';
import { useAddress } from '../ui/address';
import { roughly } from '../ui/words';
import {
  ASSIGN_DEVICE,
  CONFIGURE_DEVICE,
  DEVICES,
  REMOVE_DEVICE,
  type ListedDevice,
} from './device-operations';

const PROTOCOL_NAMES = { ADIT: 'the API', OSMAND: 'OsmAnd', TRACCAR: 'Traccar', VDA5050: 'VDA 5050' };

/** Which tracker rides in which vehicle, and how each is doing. It belongs to the site, and each change is saved at once. */
export function Devices({ networkId }: { networkId: string }): ReactNode {
  const query = useQuery(DEVICES, { networkId, after: useAddress().get('after') }, { everyMs: 3000 });
  const mayControl = useMayControl();
  const assign = useAction((pair: { deviceId: string; vehicleId: string }) =>
    mutate(ASSIGN_DEVICE, { input: { networkId, ...pair } }),
  );
  const remove = useAction((deviceId: string) => mutate(REMOVE_DEVICE, { input: { networkId, deviceId } }));
  const [newId, setNewId] = useState('');
  const [newVehicleId, setNewVehicleId] = useState<string>();
  if (!query.data?.network) return <Pending of={query} />;
  const { network, devices } = query.data;
  const clock = new NetworkClock(network.timeZone);
  const vehicleIds = network.vehicles.map(({ id }) => id);
  const vehicleId = newVehicleId ?? vehicleIds.at(0) ?? '';

  const vehicleOf = ({ id, vehicleId, reportsAs }: ListedDevice): ReactNode => (
    <select
      aria-label={`Vehicle of ${id}`}
      disabled={!mayControl}
      value={vehicleId ?? reportsAs ?? ''}
      onChange={({ target }) => assign.mutate({ deviceId: id, vehicleId: target.value })}
    >
      <option value="" disabled>
        Choose…
      </option>
      {vehicleIds.map((each) => (
        <option key={each} value={each}>
          {each}
        </option>
      ))}
    </select>
  );

  return (
    <div className="workspace">
      <Panel title="Devices" heading={null} className="editor grow">
        {mayControl && (
          <form
            className="row fields list-tools"
            onSubmit={(event) => {
              event.preventDefault();
              assign.mutate({ deviceId: newId.trim(), vehicleId }, { onSuccess: () => setNewId('') });
            }}
          >
            <InputField
              label="Id that the device sends"
              required
              value={newId}
              onChange={({ target }) => setNewId(target.value)}
            />
            <SelectField
              label="Rides in"
              value={vehicleId}
              options={vehicleIds.map((id) => [id, id])}
              onChange={setNewVehicleId}
            />
            <button className="button">Assign</button>
            <span className="muted push">Changes here are saved at once</span>
          </form>
        )}
        {devices.nodes.length === 0 ? (
          <Empty icon={RadioTower} title="No devices">
            Switch a tracker on: an unknown one is listed here when it reports.
          </Empty>
        ) : (
          <Table
            label="List of devices"
            rows={devices.nodes}
            keyOf={({ id }) => id}
            columns={[
              { name: 'Device', cell: ({ id }) => <bdi>{id}</bdi> },
              { name: 'Vehicle', cell: vehicleOf },
              {
                name: 'Last heard',
                cell: ({ lastHeardAt }) => (lastHeardAt ? clock.dateTime(lastHeardAt) : 'Never'),
              },
              { name: 'State', kind: 'wrap', cell: (device) => stateOf(device, clock) },
              { name: 'Clock', cell: clockOf },
              { name: 'Accuracy (m)', cell: (device) => <Accuracy {...{ device, networkId }} /> },
              {
                name: 'Remove',
                kind: 'actions',
                cell: ({ id }) =>
                  mayControl && (
                    <IconButton icon={Trash2} label={`Remove ${id}`} onClick={() => remove.mutate(id)} />
                  ),
              },
            ]}
          />
        )}
        <Pager pageInfo={devices.pageInfo} more="More devices" />
      </Panel>
    </div>
  );
}

function stateOf(
  { vehicleId, reportsAs, protocol, lastAcceptedAt, lastRefusedAt, lastRefusal }: ListedDevice,
  clock: NetworkClock,
): ReactNode {
  const over = protocol ? ` over ${PROTOCOL_NAMES[protocol]}` : '';
  if ((vehicleId ?? reportsAs) === null)
    return <span className="warning-text">Unknown. Its fixes{over} are refused until it has a vehicle.</span>;
  if (lastRefusedAt === null) return lastAcceptedAt ? `Fixes accepted${over}` : 'Assigned, with no fix yet';
  const refusal = `${clock.dateTime(lastRefusedAt)}: ${lastRefusal ?? 'It had no vehicle.'}`;
  if (lastAcceptedAt === null || Date.parse(lastAcceptedAt) <= Date.parse(lastRefusedAt))
    return <span className="warning-text">Refused {refusal}</span>;
  return (
    <>
      Fixes accepted{over}
      <small className="muted">Last refused {refusal}</small>
    </>
  );
}

function clockOf({ clockOffsetSeconds: seconds }: ListedDevice): ReactNode {
  if (seconds === null) return '–';
  return Math.round(seconds) === 0 ? (
    'Right'
  ) : (
    <span className="warning-text">
      {roughly(seconds)} {seconds > 0 ? 'ahead' : 'behind'}
    </span>
  );
}

function Accuracy({
  device: { id, accuracyMeters },
  networkId,
}: {
  device: ListedDevice;
  networkId: string;
}): ReactNode {
  const stored = String(accuracyMeters ?? '');
  const configure = useAction(async (text: string) => {
    const meters = text.trim() === '' ? null : readNumber(text);
    if (meters === undefined)
      throw new Error(`The accuracy of ${id} must be a number, and “${text}” is not.`);
    await mutate(CONFIGURE_DEVICE, { input: { networkId, deviceId: id, accuracyMeters: meters } });
  });
  return (
    <input
      key={stored}
      aria-label={`Accuracy (m) of ${id}`}
      aria-invalid={configure.isError}
      inputMode="decimal"
      size={8}
      placeholder="not set"
      readOnly={!useMayControl()}
      defaultValue={stored}
      onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
      onBlur={({ target }) => (target.value === stored ? configure.reset() : configure.mutate(target.value))}
    />
  );
}
