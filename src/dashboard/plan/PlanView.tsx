import { ChartScatter } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMayControl } from '../api/caller';
import { useQuery } from '../api/use-query';
import { useSubscription } from '../api/use-subscription';
import { MapLegend } from '../map/Legend';
import { NetworkMap } from '../map/NetworkMap';
import { useMapNetwork } from '../map/use-map-network';
import { Frame, Unready } from '../shell/Frame';
import { useAddress } from '../ui/address';
import { SiteClock } from '../ui/clock';
import { SelectField } from '../ui/Field';
import { Panel } from '../ui/Panel';
import { Empty, Failure, Pending, Spinner } from '../ui/states';
import { useThrottled } from '../ui/use-throttled';
import { sentenceCase } from '../ui/words';
import { FrontPanel } from './FrontPanel';
import { isSearching, RUN_UPDATED, SCENARIO_RUNS, SCHEDULE, type PlanScenario, type Run } from './operations';
import { RunForm, SOLVER_NAMES } from './RunForm';
import { ScheduleView } from './ScheduleView';
import './plan.css';

/** The best plan changes many times a second early in a search, and a large one takes longer than that to draw. */
const REDRAW_EVERY_MS = 1500;

export function PlanView({ scenarioId }: { scenarioId: string }): ReactNode {
  const query = useQuery(SCENARIO_RUNS, { id: scenarioId });
  const scenario = query.data?.scenario;
  if (!scenario) return <Unready view="Plan" of={query} missing="scenario" />;
  return (
    <Frame view="Plan" title={scenario.name} networkId={scenario.network.id} scenarioId={scenario.id}>
      <Planning scenario={scenario} />
    </Frame>
  );
}

function Planning({ scenario }: { scenario: PlanScenario }): ReactNode {
  const address = useAddress();
  const mayControl = useMayControl();
  const runs = scenario.runs.nodes;
  const runId = address.get('run') ?? runs.at(0)?.id;
  const followed = useSubscription(RUN_UPDATED, runId === undefined ? undefined : { runId });
  const run = followed.data?.runUpdated;
  const bestId = useThrottled(run?.front.at(0)?.id, run && isSearching(run) ? REDRAW_EVERY_MS : 0);
  const chosenId = address.get('plan') ?? bestId;
  const chosen = useQuery(SCHEDULE, chosenId ? { id: chosenId } : undefined, {
    isFixed: true,
    keepsLast: true,
  });
  const clock = new SiteClock(scenario.timeZone);

  return (
    <div className="workspace">
      <div className="side column">
        <Panel title="Search" className="fixed">
          {mayControl && <RunForm scenarioId={scenario.id} run={run} />}
          {runId !== undefined && (
            <div className="run-choice">
              <SelectField
                inline
                label="Showing"
                value={runId}
                options={runs.map(({ id, createdAt, solver, timeLimitSeconds }) => [
                  id,
                  `${clock.dateTime(createdAt).slice(0, 16)} · ${SOLVER_NAMES[solver]} · ${timeLimitSeconds} s`,
                ])}
                onChange={(id) => address.set({ run: id, plan: undefined })}
              />
            </div>
          )}
        </Panel>
        <Panel
          title="Plans"
          className="grow"
          tools={run && <RunStatus run={run} version={scenario.version} />}
        >
          {run && <FrontPanel key={run.id} run={run} chosenId={address.get('plan') ?? run.front.at(0)?.id} />}
          {!run && runId !== undefined && <Pending of={followed} />}
          {runId === undefined && (
            <Empty icon={ChartScatter} title="No plans yet">
              {mayControl ? 'Choose “Find plans”.' : 'A controller can start a search.'} Plans appear here as
              they are found, from the one with the fewest conflicts to the quickest.
            </Empty>
          )}
        </Panel>
      </div>
      <div className="column grow">
        {chosen.error ? (
          <Failure error={chosen.error} onRetry={() => void chosen.refetch()} />
        ) : chosen.data?.schedule ? (
          <ScheduleView schedule={chosen.data.schedule} run={run} />
        ) : (
          <BareNetwork scenario={scenario} />
        )}
      </div>
    </div>
  );
}

function RunStatus({ run, version }: { run: Run; version: number }): ReactNode {
  return (
    <span className="row push" role="status">
      {run.scenario.version !== version && <span className="tag warning">Scenario edited since</span>}
      <span className={isSearching(run) ? 'tag accent' : 'tag'}>
        {isSearching(run) && <Spinner />}
        {run.status === 'RUNNING'
          ? 'Searching'
          : run.status === 'SUCCEEDED'
            ? 'Finished'
            : sentenceCase(run.status)}
      </span>
    </span>
  );
}

function BareNetwork({ scenario }: { scenario: PlanScenario }): ReactNode {
  return (
    <Panel title="Network" className="grow">
      <NetworkMap network={useMapNetwork(scenario)} label="Map of the network" legend={<MapLegend />} />
    </Panel>
  );
}
