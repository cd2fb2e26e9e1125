// What a view shows in place of its content: it is loading, it is empty, or it failed.
import { CircleAlert, LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import './states.css';

interface EmptyProps {
  icon?: LucideIcon;
  title: string;
  /** What to do next. */
  children?: ReactNode;
  action?: ReactNode;
}

export function Empty({ icon: Icon, title, children, action }: EmptyProps): ReactNode {
  return (
    <div className="state">
      {Icon && <Icon />}
      <strong>{title}</strong>
      {children && <p>{children}</p>}
      {action && <div className="row">{action}</div>}
    </div>
  );
}

export function Spinner(): ReactNode {
  return <LoaderCircle className="spinner" />;
}

export function Loading({ children = 'Loading…' }: { children?: ReactNode }): ReactNode {
  return (
    <div className="state" role="status">
      <Spinner />
      <p>{children}</p>
    </div>
  );
}

export function Failure({ error, onRetry }: { error: Error; onRetry?: () => void }): ReactNode {
  const retry = onRetry && (
    <button className="button" onClick={onRetry}>
      Try again
    </button>
  );
  return (
    <Empty icon={CircleAlert} title="This could not be shown" action={retry}>
      <span role="alert">{error.message}</span>
    </Empty>
  );
}

/** For a query that has no data yet. */
export function Pending({ of }: { of: { error?: Error | null; refetch?: () => unknown } }): ReactNode {
  return of.error ? (
    <Failure error={of.error} onRetry={of.refetch && (() => void of.refetch!())} />
  ) : (
    <Loading />
  );
}
