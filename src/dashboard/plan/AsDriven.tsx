import type { ReactNode } from 'react';
import { Spinner } from '../ui/states';
import type { TableColumn } from '../ui/Table';
import { counted, elapsed, roughly } from '../ui/words';
import type { ShownDrivenFront } from './operations';

/** The median over the 90th percentile, as the list is narrow. */
export function drivenColumn({ plans }: ShownDrivenFront): TableColumn<{ id: string }> {
  return {
    name: 'As driven',
    kind: 'number',
    cell: ({ id }) => {
      const plan = plans.find(({ scheduleId }) => scheduleId === id);
      if (!plan) return null;
      const { medianSeconds, p90Seconds, medianLateSeconds, unfinishedShifts } = plan;
      return (
        <>
          {elapsed(medianSeconds)}
          <small>90%: {elapsed(p90Seconds)}</small>
          {medianLateSeconds > 0 && <small>{roughly(medianLateSeconds)} late</small>}
          {unfinishedShifts > 0 && <small>{unfinishedShifts} not finished</small>}
        </>
      );
    },
  };
}

export function DrivenNote({ driven }: { driven: ShownDrivenFront }): ReactNode {
  const { shifts, method, isFinal, failure } = driven;
  if (failure) return <p className="driven-note">Driving the plans failed: {failure}</p>;
  return (
    <details className="driven-note">
      <summary>
        {shifts > 0
          ? `As driven: the median of ${counted(shifts, 'simulated shift')}`
          : 'Driving each plan with delays…'}
        {!isFinal && <Spinner />}
      </summary>
      {method} Nine shifts in ten are over by the 90% time.
    </details>
  );
}
