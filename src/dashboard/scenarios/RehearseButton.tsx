import { Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { graphql, type ResultOf } from '../api/graphql';
import { mutate, request } from '../api/request';
import { useAction } from '../api/use-action';
import { isSearching, START_RUN } from '../plan/operations';
import { paths } from '../shell/paths';
import { disturbancesOf, startRehearsal, USUAL_SPEED } from '../plan/rehearsal';
import { Spinner } from '../ui/states';

/** The second is for a large scenario on a slow machine, where the first finds nothing. */
const TIME_LIMITS_SECONDS = [3, 20];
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

type Outcome = NonNullable<ResultOf<typeof RUN_OUTCOME>['run']>;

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
  let run: Outcome | undefined;
  for (const timeLimitSeconds of TIME_LIMITS_SECONDS) {
    run = await search(scenarioId, timeLimitSeconds);
    if (run.front.length > 0) return run.front[0].id;
    if (run.status !== 'SUCCEEDED') break;
  }
  throw new Error(
    `No plan was found. ${run?.failure ?? run?.shortfall ?? ''} Open “Plan” to search for longer.`,
  );
}

async function search(scenarioId: string, timeLimitSeconds: number): Promise<Outcome> {
  const started = await mutate(START_RUN, { input: { scenarioId, timeLimitSeconds } });
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, LOOK_EVERY_MS));
    const { run } = await request(RUN_OUTCOME, { id: started.run!.id });
    if (!run) throw new Error('The site was removed meanwhile.');
    if (!isSearching(run)) return run;
  }
}
