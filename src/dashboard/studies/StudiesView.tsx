import { FlaskConical } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useMayControl } from '../api/caller';
import { useQuery } from '../api/use-query';
import { Frame, Unready } from '../shell/Frame';
import { useAddress } from '../ui/address';
import { NetworkClock } from '../ui/clock';
import { Pager } from '../ui/Pager';
import { Panel, Scroll } from '../ui/Panel';
import { Empty } from '../ui/states';
import { SCENARIO_STUDIES } from './operations';
import { StudyForm } from './StudyForm';
import { StudyResults } from './StudyResults';
import './studies.css';

export function StudiesView({ scenarioId }: { scenarioId: string }): ReactNode {
  const address = useAddress();
  const mayControl = useMayControl();
  const query = useQuery(
    SCENARIO_STUDIES,
    { id: scenarioId, after: address.get('after') },
    { keepsLast: true },
  );
  const { scenario, studies } = query.data ?? {};
  if (!scenario || !studies) return <Unready view="Studies" of={query} missing="scenario" />;
  const studyId = address.get('study') ?? studies.nodes.at(0)?.id;
  const clock = new NetworkClock(scenario.timeZone);

  return (
    <Frame view="Studies" title={scenario.name} networkId={scenario.network.id} scenarioId={scenario.id}>
      <div className="workspace">
        <div className="side column">
          {mayControl && (
            <Panel title="New study" className="new-study">
              <StudyForm
                scenario={scenario}
                onStarted={(study) => address.set({ study, after: undefined })}
              />
            </Panel>
          )}
          <Panel title="Studies" className="past-studies">
            <Scroll label="List of studies">
              <ul className="entries">
                {studies.nodes.map(({ id, title, createdAt }) => (
                  <li key={id}>
                    <Link
                      className="grow"
                      href={address.linkWith({ study: id })}
                      aria-current={id === studyId ? 'true' : undefined}
                    >
                      <bdi>{title}</bdi>
                    </Link>
                    <span className="muted">{clock.dateTime(createdAt).slice(0, 16)}</span>
                  </li>
                ))}
                {studies.nodes.length === 0 && <li className="muted">None yet</li>}
              </ul>
              <Pager pageInfo={studies.pageInfo} more="Older studies" />
            </Scroll>
          </Panel>
        </div>
        <div className="column grow">
          {studyId === undefined ? (
            <Panel title="Results" className="grow">
              <Empty icon={FlaskConical} title="What should change?">
                {mayControl
                  ? 'Tick what to try, and choose “Start the study”.'
                  : 'A controller can start a study.'}{' '}
                Each option is planned, and then driven many times with delays. A study never changes the
                site.
              </Empty>
            </Panel>
          ) : (
            <StudyResults key={studyId} studyId={studyId} />
          )}
        </div>
      </div>
    </Frame>
  );
}
