import { FolderOpen, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useMayControl } from '../api/caller';
import { graphql } from '../api/graphql';
import { useQuery } from '../api/use-query';
import { Frame } from '../shell/Frame';
import { paths } from '../shell/paths';
import { useAddress } from '../ui/address';
import { Pager } from '../ui/Pager';
import { Empty, Pending } from '../ui/states';
import { ActiveShiftList } from './ActiveShiftList';
import { SCENARIO_CARD, ScenarioCard } from './ScenarioCard';
import './scenarios.css';

const SCENARIOS = graphql(
  `
    query Scenarios($after: String) {
      scenarios(first: 24, after: $after) {
        nodes {
          ...ScenarioCard
        }
        pageInfo {
          hasNextPage
          hasPreviousPage
          endCursor
        }
      }
    }
  `,
  [SCENARIO_CARD],
);

export function ScenarioList(): ReactNode {
  const address = useAddress();
  const mayControl = useMayControl();
  const query = useQuery(SCENARIOS, { after: address.get('after') });
  const { nodes: scenarios, pageInfo } = query.data?.scenarios ?? {};
  return (
    <Frame view="Scenarios">
      <div className="sheet">
        <ActiveShiftList />
        <div className="row">
          <div className="grow">
            <h2 className="sheet-title">Scenarios</h2>
            <p className="muted">
              A scenario is a tunnel, its fleet and a shift’s work. A rehearsal plans it and lets simulated
              drivers drive it.
            </p>
          </div>
          {mayControl && (
            <Link href={paths.upload} className="button">
              <Upload /> Upload a scenario
            </Link>
          )}
        </div>
        {!scenarios && <Pending of={query} />}
        {scenarios?.length === 0 && (
          <Empty icon={FolderOpen} title="No scenarios yet">
            {mayControl ? 'Upload' : 'A controller can upload'} a drawing or a table of the tunnel’s segments
            to begin.
          </Empty>
        )}
        <ul className="cards" aria-label="Scenarios">
          {scenarios?.map((scenario) => (
            <ScenarioCard key={scenario.id} scenario={scenario} />
          ))}
        </ul>
        <Pager pageInfo={pageInfo} more="More scenarios" />
      </div>
    </Frame>
  );
}
