import { RadioTower, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useMayControl } from '../api/caller';
import { FAULT } from '../api/fragments';
import { graphql } from '../api/graphql';
import { mutate } from '../api/request';
import { useAction } from '../api/use-action';
import { useQuery } from '../api/use-query';
import { SiteClock } from '../ui/clock';
import { InputField, SelectField } from '../ui/Field';
import { IconButton } from '../ui/IconButton';
import { Empty, Pending } from '../ui/states';
import { Table } from '../ui/Table';

const DEVICES = graphql(`
  query Devices($networkId: ID!) {
    network(id: $networkId) {
      timeZone
      vehicles {
        id
      }
    }
    devices(networkId: $networkId, first: 1000) {
      nodes {
        id
        vehicleId
        protocol
        lastRefusedAt
      }
    }
  }
`);

const ASSIGN_DEVICE = graphql(
  `
    mutation ($input: AssignDeviceInput!) {
      assignDevice(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

const REMOVE_DEVICE = graphql(
  `
    mutation ($input: RemoveDeviceInput!) {
      removeDevice(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

const PROTOCOL_NAMES = { ADIT: 'the API', OSMAND: 'OsmAnd', TRACCAR: 'Traccar', VDA5050: 'VDA 5050' };

/** Which tracker rides in which vehicle. It belongs to the site, and each change is saved at once. */
export function Devices({ networkId }: { networkId: string }): ReactNode {
  const query = useQuery(DEVICES, { networkId }, { everyMs: 3000 });
  const mayControl = useMayControl();
  const [newId, setNewId] = useState('');
  const [newVehicleId, setNewVehicleId] = useState<string>();
  const assign = useAction((pair: { deviceId: string; vehicleId: string }) =>
    mutate(ASSIGN_DEVICE, { input: { networkId, ...pair } }),
  );
  const remove = useAction((deviceId: string) => mutate(REMOVE_DEVICE, { input: { networkId, deviceId } }));
  if (!query.data?.network) return <Pending of={query} />;
  const { network, devices } = query.data;
  const clock = new SiteClock(network.timeZone);
  const vehicleIds = network.vehicles.map(({ id }) => id);
  const vehicleId = newVehicleId ?? vehicleIds.at(0) ?? '';

  return (
    <fieldset disabled={!mayControl}>
      <form
        className="row fields padded"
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
      </form>
      {devices.nodes.length === 0 ? (
        <Empty icon={RadioTower} title="No devices">
          Assign one above, or switch a tracker on: an unknown one is listed here when it reports.
        </Empty>
      ) : (
        <Table
          label="Devices"
          rows={devices.nodes}
          keyOf={({ id }) => id}
          columns={[
            { name: 'Device', cell: ({ id }) => id },
            {
              name: 'Vehicle',
              cell: (device) => (
                <select
                  aria-label={`Vehicle of ${device.id}`}
                  value={device.vehicleId ?? ''}
                  onChange={({ target }) => assign.mutate({ deviceId: device.id, vehicleId: target.value })}
                >
                  <option value="" disabled>
                    Choose…
                  </option>
                  {vehicleIds.map((id) => (
                    <option key={id} value={id}>
                      {id}
                    </option>
                  ))}
                </select>
              ),
            },
            {
              name: 'State',
              kind: 'wrap',
              cell: (device) =>
                device.vehicleId === null && device.protocol && device.lastRefusedAt ? (
                  <span className="warning-text">
                    Unknown. Last refused {clock.dateTime(device.lastRefusedAt)}, over{' '}
                    {PROTOCOL_NAMES[device.protocol]}
                  </span>
                ) : (
                  'Assigned'
                ),
            },
            {
              name: 'Remove',
              kind: 'actions',
              cell: ({ id }) => (
                <IconButton icon={Trash2} label={`Remove ${id}`} onClick={() => remove.mutate(id)} />
              ),
            },
          ]}
        />
      )}
    </fieldset>
  );
}
