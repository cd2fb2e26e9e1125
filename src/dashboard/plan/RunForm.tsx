import { useState, type ReactNode } from 'react';
import { mutate } from '../api/request';
import { useAction } from '../api/use-action';
import { UnsavedDialog } from '../setup/draft/UnsavedDialog';
import { useDraft, type StoredScenario } from '../setup/draft/use-draft';
import { useAddress } from '../ui/address';
import { SelectField } from '../ui/Field';
import { NumberField } from '../ui/TypedField';
import { CANCEL_RUN, isSearching, START_RUN, type FollowedRun } from './operations';

export const SOLVER_NAMES = { FAST: 'Fast', PAPER: 'Xie et al. 2026' };
type Solver = keyof typeof SOLVER_NAMES;

export function RunForm({ scenario, run }: { scenario: StoredScenario; run?: FollowedRun }): ReactNode {
  const address = useAddress();
  const [solver, setSolver] = useState<Solver>('FAST');
  const [timeLimitSeconds, setTimeLimit] = useState<number | undefined>(10);
  const drafting = useDraft(scenario);
  const [isAsking, setAsking] = useState(false);
  const search = async (): Promise<void> => {
    const started = await mutate(START_RUN, { input: { scenarioId: scenario.id, solver, timeLimitSeconds } });
    address.set({ run: started.run!.id, plan: undefined, after: undefined });
  };
  const start = useAction(search);
  const cancel = useAction((runId: string) => mutate(CANCEL_RUN, { runId }));

  return (
    <>
      <form
        className="run-form padded"
        onSubmit={(event) => {
          event.preventDefault();
          if (drafting.isChanged) setAsking(true);
          else start.mutate();
        }}
      >
        <SelectField
          label="Solver"
          value={solver}
          options={Object.entries(SOLVER_NAMES) as [Solver, string][]}
          onChange={setSolver}
        />
        <NumberField label="Time limit (s)" min={0.1} required defaultValue={10} onChange={setTimeLimit} />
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
      {isAsking && <UnsavedDialog drafting={drafting} next={search} onClose={() => setAsking(false)} />}
    </>
  );
}
