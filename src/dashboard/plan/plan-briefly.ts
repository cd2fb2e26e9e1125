import { graphql, type ResultOf } from '../api/graphql';
import { mutate, request } from '../api/request';
import { isSearching, START_RUN } from './operations';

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

/** Gives the id of the plan with the fewest conflicts. */
export async function planBriefly(scenarioId: string): Promise<string> {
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
