import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMayControl } from '../api/caller';
import { FAULT } from '../api/fragments';
import { graphql } from '../api/graphql';
import { mutate } from '../api/request';
import { useAction } from '../api/use-action';
import { Banner } from '../ui/Banner';

const MOVE_SCENARIO = graphql(
  `
    mutation MoveScenario($scenarioId: ID!) {
      moveScenario(input: { scenarioId: $scenarioId }) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

/** For a scenario that its site has moved on from. */
export function EarlierRoads({ scenarioId }: { scenarioId: string }): ReactNode {
  const move = useAction(() => mutate(MOVE_SCENARIO, { scenarioId }));
  const action = useMayControl() && (
    <button className="button small" disabled={move.isPending} onClick={() => move.mutate()}>
      Bring it up to date
    </button>
  );
  return (
    <Banner tone="warning" icon={TriangleAlert} action={action}>
      The site’s roads or fleet have changed since this scenario was made.
    </Banner>
  );
}
