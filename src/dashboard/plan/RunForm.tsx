import { useState, type ReactNode } from 'react';
import { mutate } from '../api/request';
import { useAction } from '../api/use-action';
import { useAddress } from '../ui/address';
import { InputField, SelectField } from '../ui/Field';
import { CANCEL_RUN, isSearching, START_RUN, type Run } from './operations';

export const SOLVER_NAMES = { FAST: 'Fast', PAPER: 'Xie et al. 2026' };
type Solver = keyof typeof SOLVER_NAMES;

export function RunForm({ scenarioId, run }: { scenarioId: string; run?: Run }): ReactNode {
  const address = useAddress();
  const [solver, setSolver] = useState<Solver>('FAST');
  const [timeLimit, setTimeLimit] = useState('10');
  const start = useAction(async () => {
    const started = await mutate(START_RUN, {
      input: { scenarioId, solver, timeLimitSeconds: Number(timeLimit) },
    });
    address.set({ run: started.run!.id, plan: undefined });
  });
  const cancel = useAction((runId: string) => mutate(CANCEL_RUN, { runId }));

  return (
    <form
      className="run-form padded"
      onSubmit={(event) => {
        event.preventDefault();
        start.mutate();
      }}
    >
      <SelectField
        label="Solver"
        value={solver}
        options={Object.entries(SOLVER_NAMES) as [Solver, string][]}
        onChange={setSolver}
      />
      <InputField
        label="Time limit (s)"
        type="number"
        min={0.1}
        step="any"
        required
        value={timeLimit}
        onChange={({ target }) => setTimeLimit(target.value)}
      />
      {run && isSearching(run) ? (
        <button key="stop" type="button" className="button" onClick={() => cancel.mutate(run.id)}>
          Stop search
        </button>
      ) : (
        <button key="start" className={run ? 'button' : 'button primary'} disabled={start.isPending}>
          Find plans
        </button>
      )}
    </form>
  );
}
