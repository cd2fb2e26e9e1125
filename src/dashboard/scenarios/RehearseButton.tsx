import { Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { graphql } from '../api/graphql';
import { mutate, request } from '../api/request';
import { useAction } from '../api/use-action';
import { isSearching, START_RUN } from '../plan/operations';
import { paths } from '../shell/paths';
import { disturbancesOf, startRehearsal, USUAL_SPEED } from '../shifts/rehearsal';
import { Spinner } from '../ui/states';

const PLANNING_SECONDS = 3;
const LOOK_EVERY_MS = 300;

const RUN_OUTCOME = graphql(`
  query RunOutcome($id: ID!) {
    run(id: $id) {
      status
      failure
      shortfall
      front {
        id
      }
    }
  }
`);

/** Plans briefly, and rehearses the plan with the fewest conflicts. */
export function RehearseButton({ scenarioId }: { scenarioId: string }): ReactNode {
  const [, navigate] = useLocation();
  const rehearse = useAction(async () =>
    startRehearsal(await planBriefly(scenarioId), USUAL_SPEED, disturbancesOf('some')),
  );
  return (
    <button
      className="button primary"
      disabled={rehearse.isPending}
      onClick={() => rehearse.mutate(undefined, { onSuccess: (shiftId) => navigate(paths.live(shiftId)) })}
    >
      {rehearse.isPending ? <Spinner /> : <Play />}
      {rehearse.isPending ? 'Planning…' : 'Rehearse'}
    </button>
  );
}

async function planBriefly(scenarioId: string): Promise<string> {
  const started = await mutate(START_RUN, { input: { scenarioId, timeLimitSeconds: PLANNING_SECONDS } });
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, LOOK_EVERY_MS));
    const { run } = await request(RUN_OUTCOME, { id: started.run!.id });
    if (run && isSearching(run)) continue;
    if (run?.front.length) return run.front[0].id;
    throw new Error(
      `No plan was found. ${run?.failure ?? run?.shortfall ?? ''} Open “Plan” to search for longer.`,
    );
  }
}
