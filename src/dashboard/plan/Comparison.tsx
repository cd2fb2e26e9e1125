import { sum } from 'd3-array';
import { Columns2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { waitingSeconds } from '../charts/trips';
import { useAddress } from '../ui/address';
import { Empty } from '../ui/states';
import { Table } from '../ui/Table';
import { elapsed, quantity } from '../ui/words';
import type { ShownSchedule } from './operations';

type Measure = [name: string, of: (schedule: ShownSchedule) => number, format: (value: number) => string];

const MEASURES: Measure[] = [
  ['Shift length', ({ makespanSeconds }) => makespanSeconds, elapsed],
  ['Lateness', ({ lateSeconds }) => lateSeconds, elapsed],
  ['Time on trips, all vehicles', ({ totalTripSeconds }) => totalTripSeconds, elapsed],
  ['Waiting on the way', ({ trips }) => sum(trips, waitingSeconds), elapsed],
  ['Conflicts', ({ conflictCounts }) => conflictCounts.total, quantity],
  ['Head-on', ({ conflictCounts }) => conflictCounts.headOn, quantity],
  ['Crossing', ({ conflictCounts }) => conflictCounts.crossing, quantity],
  ['Congestion', ({ conflictCounts }) => conflictCounts.congestion, quantity],
  ['Overtaking', ({ conflictCounts }) => conflictCounts.overtaking, quantity],
  ['Following', ({ conflictCounts }) => conflictCounts.following, quantity],
];

export function Comparison({
  first,
  second,
}: {
  first: ShownSchedule;
  second?: ShownSchedule | null;
}): ReactNode {
  const address = useAddress();
  if (!second) {
    return (
      <Empty icon={Columns2} title="Nothing to compare with">
        Choose this symbol beside a plan, then pick another, from the same search or a different one.
      </Empty>
    );
  }
  const difference = ([, of, format]: Measure): string => {
    const more = of(second) - of(first);
    return more === 0 ? 'same' : `${more > 0 ? '+' : '−'}${format(Math.abs(more))}`;
  };
  return (
    <>
      <Table
        label="Comparison of two plans"
        rows={MEASURES}
        columns={[
          { name: 'Measure', cell: ([name]) => name },
          { name: 'Plan A, chosen', kind: 'number', cell: ([, of, format]) => format(of(first)) },
          { name: 'Plan B', kind: 'number', cell: ([, of, format]) => format(of(second)) },
          { name: 'B against A', kind: 'number', cell: difference },
        ]}
      />
      <p className="row padded muted">
        The diagrams draw plan B dashed, behind plan A.
        <button
          className="button small push"
          onClick={() => address.set({ compare: undefined, tab: undefined })}
        >
          Stop comparing
        </button>
      </p>
    </>
  );
}
