import { useState, type ReactNode } from 'react';
import { useEditing } from '../fields/editing';
import { describeFault, settle } from '../fields/faults';

/** Runs an edit of the roads, and gives a line that shows why it was refused, or what it has to say. */
export function useAttempt(): [attempt: (edit: () => string | void) => void, outcome: ReactNode] {
  const { draft } = useEditing();
  const [outcome, setOutcome] = useState<{ text: string; isRefusal: boolean }>();
  const attempt = (edit: () => string | void): void => {
    try {
      // An edit would reckon with a length that is no number, and spread the fault.
      const fault = settle(draft).faults.find(({ path: [list] }) => list === 'nodes' || list === 'segments');
      if (fault) throw new Error(`First mend ${describeFault(draft, fault).place}.`);
      const text = edit();
      setOutcome(text ? { text, isRefusal: false } : undefined);
    } catch (error) {
      setOutcome({ text: (error as Error).message, isRefusal: true });
    }
  };
  const line = outcome && (
    <p role={outcome.isRefusal ? 'alert' : 'status'} className={outcome.isRefusal ? 'alarm-text' : 'muted'}>
      {outcome.text}
    </p>
  );
  return [attempt, line];
}
