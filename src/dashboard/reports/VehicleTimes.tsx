import { sum } from 'd3-array';
import type { ReactNode } from 'react';
import { elapsed } from '../ui/words';
import { countColumn, timeColumn } from './columns';
import type { RowOf } from './operations';
import { Section } from './Section';

type Vehicle = RowOf<'vehicles'>;

const USES = [
  ['driving', 'Driving'],
  ['loading', 'Loading'],
  ['queuing', 'Queuing'],
  ['held', 'Held'],
  ['brokenDown', 'Broken down'],
  ['idle', 'Idle'],
  ['unseen', 'Not seen'],
] as const;

export function VehicleTimes({ vehicles }: { vehicles: Vehicle[] }): ReactNode {
  const uses = USES.filter(([use]) => use !== 'unseen' || vehicles.some((one) => one.unseenSeconds > 0));
  const turnaroundSeconds = sum(vehicles, (one) => one.turnaroundSeconds);
  const bar = (vehicle: Vehicle): ReactNode => (
    <div className="time-bar" aria-hidden>
      {uses.map(([use, name]) => (
        <span key={use} data-use={use} title={name} style={{ flexGrow: vehicle[`${use}Seconds`] }} />
      ))}
    </div>
  );
  return (
    <Section<Vehicle>
      isWide
      title="Each vehicle’s time"
      rows={vehicles}
      none="The site has no vehicles."
      tools={
        <ul className="legend push">
          {uses.map(([use, name]) => (
            <li key={use}>
              <span data-use={use} /> {name}
            </li>
          ))}
        </ul>
      }
      columns={[
        { name: 'Vehicle', cell: ({ vehicleId }) => <bdi>{vehicleId}</bdi> },
        { name: 'Shares', cell: bar },
        ...uses.map(([use, name]) => timeColumn<Vehicle>(name, (one) => one[`${use}Seconds`])),
        timeColumn('Total', ({ totalSeconds }) => totalSeconds),
        countColumn('Trips', ({ trips }) => trips),
        countColumn('Loads', ({ loads }) => loads),
      ]}
      note={
        <>
          Queuing is waiting for other vehicles. Held is waiting for a controller, a closed road or other
          work.
          {turnaroundSeconds > 0 &&
            ` Of all idle time, ${elapsed(turnaroundSeconds)} is turnaround, such as tipping.`}
        </>
      }
    />
  );
}
