import { ChartScatter, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useMayControl } from '../api/caller';
import { mutate } from '../api/request';
import { useAction } from '../api/use-action';
import { useQuery } from '../api/use-query';
import { useSubscription } from '../api/use-subscription';
import { MapLegend } from '../map/Legend';
import { NetworkMap } from '../map/NetworkMap';
import { useMapNetwork } from '../map/use-map-network';
import { useHasUnsavedChanges } from '../setup/draft/use-draft';
import { EarlierRoads } from '../setup/EarlierRoads';
import { Frame, Unready } from '../shell/Frame';
import { paths } from '../shell/paths';
import { useAddress } from '../ui/address';
import { Banner } from '../ui/Banner';
import { FaultList } from '../ui/FaultList';
import { Panel, Scroll } from '../ui/Panel';
import { Empty, Failure, Pending, Spinner } from '../ui/states';
import { useThrottled } from '../ui/use-throttled';
import { counted, sentenceCase } from '../ui/words';
import { FrontPanel } from './FrontPanel';
import {
  isSearching,
  PICK_SCHEDULE,
  RUN_UPDATED,
  SCENARIO_RUNS,
  SCHEDULE,
  STANDING,
  type PlanScenario,
  type FollowedRun,
} from './operations';
import { RunChoice } from './RunChoice';
import { RunForm } from './RunForm';
import { ScheduleView } from './ScheduleView';
import './plan.css';

/** The best plan changes many times a second early in a search, and a large one takes longer than that to draw. */
const REDRAW_EVERY_MS = 1500;
/** Someone else may edit the scenario while a plan is on the screen. */
const RECHECK_EVERY_MS = 10_000;

export function PlanView({ scenarioId }: { scenarioId: string }): ReactNode {
  const query = useQuery(
    SCENARIO_RUNS,
    { id: scenarioId, after: useAddress().get('after') },
    { keepsLast: true },
  );
  const scenario = query.data?.scenario;
  if (!scenario) return <Unready view="Plan" of={query} missing="scenario" />;
  return (
    <Frame view="Plan" title={scenario.name} networkId={scenario.network.id} scenarioId={scenario.id}>
      <Planning scenario={scenario} />
    </Frame>
  );
}

/** What the address names; or else the picked plan, unless it is outdated and there has been a search since. */
function useChoice({ pickedSchedule: picked, runs }: PlanScenario): { runId?: string; planId?: string } {
  const address = useAddress();
  const firstId = runs.nodes.at(0)?.id;
  const opensPicked =
    picked?.runId &&
    address.get('after') === undefined &&
    (picked.outdated.length === 0 || picked.runId === firstId);
  const runId = address.get('run') ?? (opensPicked ? picked.runId! : firstId);
  return { runId, planId: address.get('plan') ?? (picked?.runId === runId ? picked?.id : undefined) };
}

function Planning({ scenario }: { scenario: PlanScenario }): ReactNode {
  const address = useAddress();
  const mayControl = useMayControl();
  const { runId, planId } = useChoice(scenario);
  const followed = useSubscription(RUN_UPDATED, runId === undefined ? undefined : { runId });
  const run = followed.data?.runUpdated;
  const best = run?.front.at(0);
  const bestId = useThrottled(best?.id, run && isSearching(run) ? REDRAW_EVERY_MS : 0);
  const chosenId = planId ?? (best && bestId);
  const variables = chosenId ? { id: chosenId } : undefined;
  const chosen = useQuery(SCHEDULE, variables, { isFixed: true, keepsLast: true });
  // The last plan stays while the next one loads, but never stands in for a search that has none.
  const schedule = variables && chosen.data?.schedule;
  const outdated =
    useQuery(STANDING, schedule ? { id: schedule.id } : undefined, { everyMs: RECHECK_EVERY_MS }).data
      ?.schedule?.outdated ?? [];
  const pick = useAction((scheduleId: string) =>
    mutate(PICK_SCHEDULE, { input: { scenarioId: scenario.id, scheduleId } }),
  );
  const choose = (id: string): void => {
    address.set({ run: runId, plan: id, trip: undefined });
    if (mayControl) pick.mutate(id);
  };

  return (
    <>
      <PlanNotices scenario={scenario} outdated={outdated} />
      <div className="workspace">
        <div className="side column">
          {(mayControl || runId !== undefined) && (
            <Panel title="Search" heading={null} className="fixed">
              {mayControl && <RunForm scenario={scenario} run={run} />}
              {runId !== undefined && <RunChoice {...{ scenario, runId, run }} />}
            </Panel>
          )}
          <Panel title="Plans" className="grow plans" tools={run && <RunStatus run={run} />}>
            {run && (
              <FrontPanel
                key={run.id}
                run={run}
                chosenId={planId ?? best?.id}
                pickedId={scenario.pickedSchedule?.id}
                onChoose={choose}
              />
            )}
            {!run && runId !== undefined && <Pending of={followed} />}
            {runId === undefined && (
              <Empty icon={ChartScatter} title="No plans yet">
                {mayControl ? 'Choose “Find plans”.' : 'A controller can start a search.'} Plans appear here
                as they are found, from the one with the fewest conflicts to the quickest.
              </Empty>
            )}
          </Panel>
        </div>
        <div className="column grow">
          {chosen.error ? (
            <Failure error={chosen.error} onRetry={() => void chosen.refetch()} />
          ) : schedule ? (
            <ScheduleView {...{ schedule, run, outdated }} />
          ) : (
            <BareNetwork scenario={scenario} />
          )}
        </div>
      </div>
    </>
  );
}

/** The one that most needs doing, as a laptop has room for no more. */
function PlanNotices({ scenario, outdated }: { scenario: PlanScenario; outdated: string[] }): ReactNode {
  const hasUnsaved = useHasUnsavedChanges(scenario.id);
  if (!scenario.isOnCurrentNetwork) return <EarlierRoads scenarioId={scenario.id} />;
  if (outdated.length === 0 && !hasUnsaved) return null;
  const toSetup = hasUnsaved && (
    <Link className="button small" href={paths.setup(scenario.id)}>
      Go to them
    </Link>
  );
  return (
    <Banner tone="warning" icon={TriangleAlert} action={toSetup}>
      {outdated.length > 0 && `This plan is outdated. ${outdated.join(' ')} `}
      {hasUnsaved && 'Set-up has unsaved changes, which no plan here includes.'}
    </Banner>
  );
}

function RunStatus({ run }: { run: FollowedRun }): ReactNode {
  return (
    <span className={isSearching(run) ? 'tag accent push' : 'tag push'} role="status">
      {isSearching(run) && <Spinner />}
      {run.status === 'RUNNING'
        ? 'Searching'
        : run.status === 'SUCCEEDED'
          ? 'Finished'
          : sentenceCase(run.status)}
    </span>
  );
}

function BareNetwork({ scenario }: { scenario: PlanScenario }): ReactNode {
  const { warnings } = scenario;
  return (
    <>
      <Panel title="Network" className="grow">
        <NetworkMap network={useMapNetwork(scenario)} label="Map of the network" legend={<MapLegend />} />
      </Panel>
      {warnings.length > 0 && (
        <Panel title="Warnings" heading={<h2>{counted(warnings.length, 'warning')}</h2>} className="findings">
          <Scroll label="List of warnings">
            <FaultList weight="warning" faults={warnings} />
          </Scroll>
        </Panel>
      )}
    </>
  );
}
