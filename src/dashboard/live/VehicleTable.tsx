import { memo, type ReactNode } from 'react';
import { placeName } from '../map/names';
import { VehicleSymbol } from '../map/VehicleLayer';
import { destinationOf } from '../shifts/instruction';
import { Panel } from '../ui/Panel';
import { Table } from '../ui/Table';
import { byName, roughly, signed } from '../ui/words';
import { conditionsOf, type Condition } from './condition';
import type { LiveProps } from './LiveView';
import { useSelection } from './use-selection';

/** By name and never by state, so that a row doesn't move from under the pointer. */
export const VehicleTable = memo(function VehicleTable({ state }: LiveProps): ReactNode {
  const [selection, select] = useSelection();
  const rows = conditionsOf(state).sort((a, b) => byName(a.vehicle.vehicleId, b.vehicle.vehicleId));
  return (
    <Panel title="Vehicles" heading={null} className="vehicle-table">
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
          { name: 'State', cell: (condition) => <Status condition={condition} /> },
          {
            name: 'Load',
            cell: ({ vehicle: { place, loaded } }) =>
              place && (
                <span className="load">
                  <VehicleSymbol sizePx={15} isLoaded={loaded} isWaiting={false} />{' '}
                  {loaded ? 'Loaded' : 'Empty'}
                </span>
              ),
          },
          { name: 'Place', cell: ({ vehicle: { place } }) => place && placeName(place) },
          {
            name: 'Bound for',
            cell: ({ vehicle: { instruction } }) => instruction && destinationOf(instruction),
          },
          {
            name: 'Instruction',
            cell: ({ detail, isWaiting }) => <span className={isWaiting ? '' : 'muted'}>{detail}</span>,
          },
          { name: 'Against plan', kind: 'number', cell: (condition) => <Lateness condition={condition} /> },
          { name: 'Last fix', kind: 'number', cell: (condition) => <FixAge condition={condition} /> },
        ]}
      />
    </Panel>
  );
});

export function Status({ condition: { tone, status } }: { condition: Condition }): ReactNode {
  return <span className={tone === 'calm' ? undefined : `tag ${tone}`}>{status}</span>;
}

export function Lateness({ condition: { vehicle, isSeriouslyLate } }: { condition: Condition }): ReactNode {
  const { instruction, latenessSeconds } = vehicle;
  const text = Math.abs(latenessSeconds) < 60 ? 'on time' : signed(latenessSeconds);
  return instruction && <span className={isSeriouslyLate ? 'warning-text' : 'muted'}>{text}</span>;
}

export function FixAge({ condition: { fixAgeSeconds, hasOldFix } }: { condition: Condition }): ReactNode {
  const text = fixAgeSeconds === undefined ? 'none yet' : `${roughly(fixAgeSeconds)} ago`;
  return <span className={hasOldFix ? 'warning-text' : 'muted'}>{text}</span>;
}
