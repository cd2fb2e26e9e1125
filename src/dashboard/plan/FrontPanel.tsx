import { CircleAlert, Columns2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useSubscription } from '../api/use-subscription';
import { FrontChart, type ChartPoint } from '../charts/FrontChart';
import { useAddress } from '../ui/address';
import { Empty, Loading } from '../ui/states';
import { Table, type TableColumn } from '../ui/Table';
import { elapsed, roughly } from '../ui/words';
import { drivenColumn, DrivenNote } from './AsDriven';
import { isSearching, RUN_DRIVEN, type FollowedRun } from './operations';

interface Props {
  run: FollowedRun;
  chosenId?: string;
  /** The plan that is remembered for the scenario. */
  pickedId?: string;
  onChoose: (id: string) => void;
}

/** A run's front as it improves, as a chart and as a table. */
export function FrontPanel({ run, chosenId, pickedId, onChoose: choose }: Props): ReactNode {
  const address = useAddress();
  const comparedId = address.get('compare');
  const driven = useSubscription(RUN_DRIVEN, isSearching(run) ? undefined : { runId: run.id }).data
    ?.runDriven;
  const points = run.front.map(({ id, makespanSeconds, lateSeconds, conflictCounts }) => ({
    id,
    lateSeconds,
    seconds: makespanSeconds,
    conflicts: conflictCounts.total,
  }));
  const [seen, setSeen] = useState<ChartPoint[]>([]);
  const unseen = points.filter(({ id }) => !seen.some((point) => point.id === id));
  if (unseen.length > 0) setSeen([...seen.slice(-200), ...unseen]);

  if (points.length === 0) {
    if (isSearching(run))
      return <Loading>{run.status === 'QUEUED' ? 'Waiting for its turn…' : 'Searching…'}</Loading>;
    return (
      <Empty icon={CircleAlert} title={run.status === 'FAILED' ? 'The search failed' : 'No plan was found'}>
        {run.failure ?? run.shortfall}
        {'\n'}Mend that under Set-up, or search for longer.
      </Empty>
    );
  }
  const late: TableColumn<(typeof points)[number]> = {
    name: 'Late',
    kind: 'number',
    cell: ({ lateSeconds }) => roughly(lateSeconds),
  };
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
                {elapsed(seconds)} {id === pickedId && <span className="tag accent">Picked</span>}
                {id === driven?.recommendedScheduleId && <small className="recommended">Recommended</small>}
              </button>
            ),
          },
          ...(driven?.shifts ? [drivenColumn(driven)] : []),
          { name: 'Conflicts', kind: 'number', cell: ({ conflicts }) => conflicts },
          ...(points.some(({ lateSeconds }) => lateSeconds > 0) ? [late] : []),
          {
            name: 'Compare',
            kind: 'actions',
            cell: ({ id }) => (
              <button
                className="button small"
                aria-label="Compare"
                title="Compare"
                aria-pressed={id === comparedId}
                onClick={() =>
                  address.set(id === comparedId ? { compare: undefined } : { compare: id, tab: 'compare' })
                }
              >
                <Columns2 aria-hidden />
              </button>
            ),
          },
        ]}
      />
      {driven && <DrivenNote driven={driven} />}
    </>
  );
}
