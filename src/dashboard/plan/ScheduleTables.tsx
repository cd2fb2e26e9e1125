import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { conflictName } from '../charts/conflicts';
import { standstills, type ChartTrip } from '../charts/trips';
import { useAddress } from '../ui/address';
import type { ScreenTimeline } from '../ui/clock';
import { FaultList } from '../ui/FaultList';
import { Scroll } from '../ui/Panel';
import { Empty } from '../ui/states';
import { Table } from '../ui/Table';
import { roughly } from '../ui/words';
import type { ShownSchedule } from './operations';
import { withTimes } from './timeline';

interface TableProps {
  schedule: ShownSchedule;
  timeline: ScreenTimeline;
}

export function Timetable({
  schedule: { trips },
  timeline,
  chosenId,
}: TableProps & { chosenId?: string }): ReactNode {
  const address = useAddress();
  const stops = ({ visits, stopIndexes }: ShownSchedule['trips'][number]): ReactNode =>
    stopIndexes.length === 0 ? (
      <span className="muted">Transfer</span>
    ) : (
      stopIndexes.map((index) => (
        <div key={index}>
          <bdi>{visits[index].node}</bdi>{' '}
          <span className="muted">
            {timeline.time(visits[index].arrive)} – {timeline.time(visits[index].depart)}
          </span>
        </div>
      ))
    );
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
        { name: 'Departs', kind: 'number', cell: ({ visits }) => timeline.time(visits[0].depart) },
        { name: 'Stops', cell: stops },
        { name: 'To', cell: ({ visits }) => visits.at(-1)!.node },
        { name: 'Ends', kind: 'number', cell: ({ visits }) => timeline.time(visits.at(-1)!.arrive) },
        {
          name: 'Waits at',
          kind: 'wrap',
          cell: (trip) => <span className="muted">{waits(trip).join(', ')}</span>,
        },
      ]}
    />
  );
}

export function ConflictTable({ schedule: { conflicts }, timeline }: TableProps): ReactNode {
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
        { name: 'Time', cell: ({ atSeconds }) => timeline.time(atSeconds) },
        { name: 'Kind', cell: ({ kind }) => conflictName(kind) },
        { name: 'Place', cell: ({ node }) => node },
        { name: 'What happens', kind: 'wrap', cell: ({ description }) => description },
      ]}
    />
  );
}

/** What is late and what holds it up, then what can't be driven as it is written. */
export function Shortcomings({ schedule: { lateness, warnings }, timeline }: TableProps): ReactNode {
  if (lateness.length + warnings.length === 0)
    return <Empty icon={CircleCheck} title="Nothing is late, and there are no warnings" />;
  return (
    <Scroll label="What is late, and warnings">
      <FaultList
        weight="fault"
        faults={lateness.map(({ message, explanation }) => ({
          message: withTimes(message, timeline),
          place: withTimes(explanation, timeline),
        }))}
      />
      <FaultList weight="warning" faults={warnings} />
    </Scroll>
  );
}
