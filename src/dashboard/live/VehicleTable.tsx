import { memo, type ReactNode } from 'react';
import { placeName } from '../map/names';
import { VehicleSymbol } from '../map/VehicleLayer';
import { destinationOf } from '../shifts/instruction';
import { useAddress } from '../ui/address';
import { Panel } from '../ui/Panel';
import { Empty } from '../ui/states';
import { Table } from '../ui/Table';
import { byName, roughly, signed } from '../ui/words';
import type { VehicleCondition } from './condition';
import type { LiveProps } from './live-props';
import { useSelection } from './use-selection';

const FILTERS: Record<string, [name: string, fits: (condition: VehicleCondition) => boolean]> = {
  all: ['All', () => true],
  underground: ['Underground', ({ vehicle }) => vehicle.place !== null],
  waiting: ['Waiting', ({ isHeldUp }) => isHeldUp],
  attention: ['Need attention', ({ tone, isSeriouslyLate }) => tone !== 'calm' || isSeriouslyLate],
};

/** By name and never by state, so that a row doesn't move from under the pointer. */
export const VehicleTable = memo(function VehicleTable({ conditions, network }: LiveProps): ReactNode {
  const [selection, select] = useSelection();
  const address = useAddress();
  const shown = Object.keys(FILTERS).find((id) => id === address.get('show')) ?? 'all';
  const mapSize = address.get('map');
  const rows = conditions
    .filter(FILTERS[shown][1])
    .sort((a, b) => byName(a.vehicle.vehicleId, b.vehicle.vehicleId));
  const filters = Object.entries(FILTERS).map(([id, [name, fits]]) => (
    <button
      key={id}
      className="button small"
      aria-pressed={id === shown}
      onClick={() => address.set({ show: id === 'all' ? undefined : id })}
    >
      {name} ({conditions.filter(fits).length})
    </button>
  ));
  const toggle = (size: string, name: string, otherName: string): ReactNode => (
    <button
      className="button small"
      onClick={() => address.set({ map: mapSize === size ? undefined : size })}
    >
      {mapSize === size ? otherName : name}
    </button>
  );
  const toggles = (
    <span className="row push">
      {toggle('large', 'Larger map', 'Smaller map')}
      {toggle('hidden', 'Hide the map', 'Show the map')}
    </span>
  );
  return (
    <Panel
      title="Vehicles"
      heading={filters}
      tools={toggles}
      className={mapSize === 'large' ? 'vehicle-table low' : 'vehicle-table'}
    >
      <Table
        label="Vehicles"
        rows={rows}
        keyOf={({ vehicle }) => vehicle.vehicleId}
        isChosen={({ vehicle }) => selection?.type === 'vehicle' && selection.id === vehicle.vehicleId}
        columns={[
          {
            name: 'Vehicle',
            cell: ({ vehicle: { vehicleId: id } }) => (
              <button className="plain-button" dir="auto" onClick={() => select({ type: 'vehicle', id })}>
                {id}
              </button>
            ),
          },
          {
            name: 'State',
            cell: (condition) => (
              <span className="load">
                <Load condition={condition} /> <Status condition={condition} />
              </span>
            ),
          },
          { name: 'Place', cell: ({ vehicle: { place } }) => place && placeName(place, network) },
          {
            name: 'Bound for',
            cell: ({ vehicle: { instruction } }) => instruction && destinationOf(instruction),
          },
          {
            name: 'Instruction',
            cell: ({ detail, isWaiting, tone }) => (
              <span className={isWaiting || tone !== 'calm' ? '' : 'muted'}>{detail}</span>
            ),
          },
          { name: 'Late', kind: 'number', cell: (condition) => <Lateness condition={condition} /> },
          { name: 'Last fix', kind: 'number', cell: (condition) => <FixAge condition={condition} /> },
        ]}
      />
      {rows.length === 0 && <Empty title="No vehicle fits" />}
    </Panel>
  );
});

function Load({ condition: { vehicle } }: { condition: VehicleCondition }): ReactNode {
  const name = vehicle.loaded ? 'Loaded' : 'Empty';
  return (
    vehicle.place && (
      <span role="img" aria-label={name} title={name}>
        <VehicleSymbol sizePx={14} isLoaded={vehicle.loaded} isWaiting={false} />
      </span>
    )
  );
}

export function Status({ condition: { tone, status } }: { condition: VehicleCondition }): ReactNode {
  return <span className={tone === 'calm' ? undefined : `tag ${tone}`}>{status}</span>;
}

export function Lateness({ condition }: { condition: VehicleCondition }): ReactNode {
  const { latenessSeconds: late, isSeriouslyLate } = condition;
  const text = late === undefined ? '–' : Math.abs(late) < 60 ? 'on time' : signed(late);
  return <span className={isSeriouslyLate ? 'warning-text' : 'muted'}>{text}</span>;
}

export function FixAge({
  condition: { fixAgeSeconds, hasOldFix },
}: {
  condition: VehicleCondition;
}): ReactNode {
  const text = fixAgeSeconds === undefined ? 'none yet' : `${roughly(fixAgeSeconds)} ago`;
  return <span className={hasOldFix ? 'warning-text' : 'muted'}>{text}</span>;
}
