import { CircleAlert, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { UserError } from '../api/request';

const LOOKS = {
  fault: <CircleAlert className="alarm-text" aria-label="Fault" role="img" />,
  warning: <TriangleAlert className="warning-text" aria-label="Warning" role="img" />,
  note: <Info className="muted" aria-label="Note" role="img" />,
};

interface Props {
  weight: keyof typeof LOOKS;
  faults: Pick<UserError, 'message' | 'place'>[];
  action?: (index: number) => ReactNode;
}

export function FaultList({ weight, faults, action }: Props): ReactNode {
  return (
    <ul className="entries">
      {faults.map(({ message, place }, index) => (
        <li key={index}>
          {LOOKS[weight]}
          <div className="grow">
            {message}
            {place && <div className="muted">{place}</div>}
          </div>
          {action?.(index)}
        </li>
      ))}
    </ul>
  );
}

/** For findings that are plain sentences. */
export function asFaults(messages: readonly string[], place?: string): Props['faults'] {
  return messages.map((message) => ({ message, place }));
}
