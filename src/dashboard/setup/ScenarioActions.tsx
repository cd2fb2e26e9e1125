import { Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { useMayControl } from '../api/caller';
import { FAULT } from '../api/fragments';
import { graphql } from '../api/graphql';
import { mutate } from '../api/request';
import { ExportMenu } from '../files/ExportMenu';
import { paths } from '../shell/paths';
import { query } from '../ui/address';
import { DialogButton } from '../ui/DialogButton';

const REMOVE_SCENARIO = graphql(
  `
    mutation RemoveScenario($scenarioId: ID!) {
      removeScenario(input: { scenarioId: $scenarioId }) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export function ScenarioActions({
  scenario,
}: {
  scenario: { id: string; name: string; network: { id: string } };
}): ReactNode {
  const [, navigate] = useLocation();
  const mayControl = useMayControl();
  const remove = async (): Promise<void> => {
    await mutate(REMOVE_SCENARIO, { scenarioId: scenario.id });
    navigate(paths.scenarios);
  };
  return (
    <section className="summary" aria-label="Files">
      <div className="row grow">
        {mayControl && (
          <>
            <Link className="button" href={paths.upload + query({ site: scenario.network.id })}>
              <Upload /> Upload for this site
            </Link>
            <DialogButton name="Remove" title="Remove this scenario?" action="Remove it" onSubmit={remove}>
              <p>
                <bdi>{scenario.name}</bdi> leaves the list for good. Its shifts and the site’s history stay.
              </p>
            </DialogButton>
          </>
        )}
        <div className="push">
          <ExportMenu of="scenario" input={{ scenarioId: scenario.id }} />
        </div>
      </div>
    </section>
  );
}
