import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { conflictName } from '../charts/conflicts';
import { standstills, type ChartTrip } from '../charts/trips';
import { useAddress } from '../ui/address';
import { Empty } from '../ui/states';
import { Table } from '../ui/Table';
import { elapsed, roughly } from '../ui/words';
import type { Schedule } from './operations';

export function Timetable({ trips, chosenId }: { trips: ChartTrip[]; chosenId?: string }): ReactNode {
  const address = useAddress();
  const site = ({ visits, siteIndex }: ChartTrip): ChartTrip['visits'][number] => visits[siteIndex ?? 0];
  const waits = (trip: ChartTrip): string[] =>
    standstills(trip)
      .filter(({ activity }) => activity === 'waiting')
      .map(({ node, startSeconds, endSeconds }) => `${node} (${roughly(endSeconds - startSeconds)})`);
  return (
    <Table
      label="Timetable"
      rows={trips.toSorted((a, b) => a.visits[0].depart - b.visits[0].depart)}
      keyOf={({ id }) => id}
      isChosen={({ id }) => id === chosenId}
      columns={[
        {
          name: 'Trip',
          cell: ({ id }) => (
            <button
              className="plain-button"
              title="Show its route on the map"
              onClick={() => address.set({ trip: id === chosenId ? undefined : id, vehicle: undefined })}
            >
              {id}
            </button>
          ),
        },
        { name: 'Vehicle', cell: ({ vehicleId }) => vehicleId },
        { name: 'From', cell: ({ visits }) => visits[0].node },
        { name: 'Face', cell: (trip) => site(trip).node },
        { name: 'Departs', kind: 'number', cell: ({ visits }) => elapsed(visits[0].depart) },
        { name: 'At the face', kind: 'number', cell: (trip) => elapsed(site(trip).arrive) },
        { name: 'Leaves it', kind: 'number', cell: (trip) => elapsed(site(trip).depart) },
        { name: 'Ends', kind: 'number', cell: ({ visits }) => elapsed(visits.at(-1)!.arrive) },
        {
          name: 'Waits at',
          kind: 'wrap',
          cell: (trip) => <span className="muted">{waits(trip).join(', ')}</span>,
        },
      ]}
    />
  );
}

export function ConflictTable({ conflicts }: Pick<Schedule, 'conflicts'>): ReactNode {
  if (conflicts.length === 0) {
    return (
      <Empty icon={CircleCheck} title="No conflicts">
        In this plan, no two vehicles get in each other’s way.
      </Empty>
    );
  }
  return (
    <Table
      label="Conflicts of the plan"
      rows={conflicts}
      columns={[
        { name: 'Time', cell: ({ atSeconds }) => elapsed(atSeconds) },
        { name: 'Kind', cell: ({ kind }) => conflictName(kind) },
        { name: 'Place', cell: ({ node }) => node },
        { name: 'What happens', kind: 'wrap', cell: ({ description }) => description },
      ]}
    />
  );
}
