import { Trash2, Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { useMayControl } from '../api/caller';
import { FAULT } from '../api/fragments';
import { graphql } from '../api/graphql';
import { mutate } from '../api/request';
import { ExportMenu } from '../files/ExportMenu';
import { paths } from '../shell/paths';
import { query } from '../ui/address';
import { Dialog } from '../ui/DialogButton';
import { IconButton } from '../ui/IconButton';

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

export function ScenarioActions({ scenario }: { scenario: { id: string; name: string } }): ReactNode {
  const [, navigate] = useLocation();
  const mayControl = useMayControl();
  const [isRemoving, setRemoving] = useState(false);
  const remove = async (): Promise<void> => {
    await mutate(REMOVE_SCENARIO, { scenarioId: scenario.id });
    navigate(paths.scenarios);
  };
  return (
    <div className="row">
      {mayControl && (
        <>
          <Link
            className="button icon"
            aria-label="Upload for this scenario"
            title="Upload a new drawing or table"
            href={paths.upload + query({ onto: scenario.id })}
          >
            <Upload />
          </Link>
          <IconButton icon={Trash2} label="Remove the scenario" onClick={() => setRemoving(true)} />
        </>
      )}
      <ExportMenu of="scenario" input={{ scenarioId: scenario.id }} />
      {isRemoving && (
        <Dialog
          title="Remove this scenario?"
          action="Remove it"
          onSubmit={remove}
          onClose={() => setRemoving(false)}
        >
          <p>
            <bdi>{scenario.name}</bdi> leaves the list for good. Its shifts and the site’s history stay.
          </p>
        </Dialog>
      )}
    </div>
  );
}
