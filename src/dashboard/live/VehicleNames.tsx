import { Fragment, type ReactNode } from 'react';
import { useSelection } from './use-selection';

/** A line of vehicles, each of which can be chosen; nothing where there are none. */
export function VehicleNames({ label, ids }: { label: string; ids: string[] }): ReactNode {
  const [, select] = useSelection();
  if (ids.length === 0) return null;
  return (
    <p>
      {label}:{' '}
      {ids.map((id, index) => (
        <Fragment key={id}>
          {index > 0 && ', '}
          <button className="plain-button" dir="auto" onClick={() => select({ type: 'vehicle', id })}>
            {id}
          </button>
        </Fragment>
      ))}
    </p>
  );
}
