import type { ReactNode } from 'react';

interface Props {
  name: string;
  /** In small letters after the figure. */
  note?: ReactNode;
  tone?: 'warning' | 'alarm' | false;
  children: ReactNode;
}

/** One entry of a `<dl className="figures">`. */
export function Figure({ name, note, tone, children }: Props): ReactNode {
  const className = tone ? `${tone}-text` : undefined;
  return (
    <div>
      <dt>{name}</dt>
      <dd className={note ? undefined : className}>
        {children} {note && <small className={className}>{note}</small>}
      </dd>
    </div>
  );
}
