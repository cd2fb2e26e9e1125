import { sum } from 'd3-array';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useMayControl } from '../api/caller';
import { NODE, SEGMENT } from '../api/fragments';
import { graphql, type ResultOf } from '../api/graphql';
import { Thumbnail } from '../map/Thumbnail';
import { useHasUnsavedChanges } from '../setup/draft/use-draft';
import { paths } from '../shell/paths';
import { counted, length } from '../ui/words';
import { RehearseButton } from './RehearseButton';

export const SCENARIO_CARD = graphql(
  `
    fragment ScenarioCard on Scenario {
      id
      name
      isOnCurrentNetwork
      nodes {
        ...Node
      }
      segments {
        ...Segment
      }
      vehicles {
        id
      }
      trips {
        id
      }
      demands {
        id
      }
    }
  `,
  [NODE, SEGMENT],
);

export function ScenarioCard({ scenario }: { scenario: ResultOf<typeof SCENARIO_CARD> }): ReactNode {
  const { id, name, segments, vehicles, trips, demands } = scenario;
  const mayControl = useMayControl();
  const hasUnsaved = useHasUnsavedChanges(id);
  const facts = [
    `${length(Math.round(sum(segments, ({ lengthMeters }) => lengthMeters) / 100) * 100)} of road`,
    counted(vehicles.length, 'vehicle'),
    (trips.length > 0 || demands.length === 0) && counted(trips.length, 'trip'),
    demands.length > 0 && counted(demands.length, 'demand'),
  ];
  return (
    <li className="panel card">
      <Thumbnail layout={scenario} />
      <h3>
        <Link href={paths.plan(id)} dir="auto">
          {name}
        </Link>
      </h3>
      <p className="muted">
        {facts.filter(Boolean).join(' · ')}{' '}
        {!scenario.isOnCurrentNetwork && <span className="tag warning">Earlier roads or fleet</span>}{' '}
        {hasUnsaved && <span className="tag warning">Unsaved changes</span>}
      </p>
      <div className="row">
        {mayControl && trips.length + demands.length > 0 && <RehearseButton scenarioId={id} />}
        <Link href={paths.plan(id)} className="button">
          Plan
        </Link>
        <Link href={paths.setup(id)} className="button">
          Set-up
        </Link>
      </div>
    </li>
  );
}
