import { CircleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { FrontChart, type FrontPoint } from '../charts/FrontChart';
import { useAddress } from '../ui/address';
import { Empty, Loading } from '../ui/states';
import { Table } from '../ui/Table';
import { elapsed } from '../ui/words';
import { isSearching, type Run } from './operations';

/** A run's front as it improves, as a chart and as a table. */
export function FrontPanel({ run, chosenId }: { run: Run; chosenId?: string }): ReactNode {
  const address = useAddress();
  const comparedId = address.get('compare');
  const points = run.front.map(({ id, makespanSeconds, conflictCounts }) => ({
    id,
    seconds: makespanSeconds,
    conflicts: conflictCounts.total,
  }));
  const [seen, setSeen] = useState<FrontPoint[]>([]);
  const unseen = points.filter(({ id }) => !seen.some((point) => point.id === id));
  if (unseen.length > 0) setSeen([...seen.slice(-200), ...unseen]);
  const choose = (id: string): void => address.set({ run: run.id, plan: id, trip: undefined });

  if (points.length === 0) {
    if (isSearching(run))
      return <Loading>{run.status === 'QUEUED' ? 'Waiting for its turn…' : 'Searching…'}</Loading>;
    return (
      <Empty icon={CircleAlert} title={run.status === 'FAILED' ? 'The search failed' : 'No plan was found'}>
        {run.failure ?? run.shortfall} Search for longer, or loosen the rules under Set-up.
      </Empty>
    );
  }
  return (
    <>
      <FrontChart
        {...{ points, chosenId, comparedId }}
        earlier={seen}
        lowerBoundSeconds={run.lowerBoundSeconds}
        onChoose={choose}
      />
      {run.lowerBoundSeconds !== null && (
        <p className="bound-note">
          No plan without conflicts is shorter than <b>{elapsed(run.lowerBoundSeconds)}</b>
          {run.lowerBoundReason ? `, because of ${run.lowerBoundReason}.` : '.'}
        </p>
      )}
      <Table
        label="Plans found"
        rows={points}
        keyOf={({ id }) => id}
        isChosen={({ id }) => id === chosenId}
        columns={[
          {
            name: 'Shift length',
            cell: ({ id, seconds }) => (
              <button className="plain-button" aria-current={id === chosenId} onClick={() => choose(id)}>
                {elapsed(seconds)}
              </button>
            ),
          },
          { name: 'Conflicts', kind: 'number', cell: ({ conflicts }) => conflicts },
          {
            name: 'Compare',
            kind: 'actions',
            cell: ({ id }) => (
              <button
                className="button small"
                aria-pressed={id === comparedId}
                onClick={() =>
                  address.set(id === comparedId ? { compare: undefined } : { compare: id, tab: 'compare' })
                }
              >
                Compare
              </button>
            ),
          },
        ]}
      />
    </>
  );
}
