import { useMemo, useState, type ReactNode } from 'react';
import { SETTING_FIELDS } from '../../model/fields/scenario';
import { MapNetwork } from '../../model/geometry/map-network';
import { useMayControl } from '../api/caller';
import { useQuery } from '../api/use-query';
import { Frame, Unready } from '../shell/Frame';
import { Scroll } from '../ui/Panel';
import { useTabs } from '../ui/use-tabs';
import { CoverageTab } from './CoverageTab';
import { Devices } from './Devices';
import { Clash } from './draft/Clash';
import { isListName, layoutOf } from './draft/draft';
import { editsOf } from './draft/editing-of';
import { SCENARIO_FILE, type ScenarioFile } from './draft/operations';
import { useCheck } from './draft/save';
import { SaveBar } from './draft/SaveBar';
import { useDraft } from './draft/use-draft';
import { EarlierRoads } from './EarlierRoads';
import { EditingContext } from './fields/editing';
import { describeFault } from './fields/faults';
import { RecordForm } from './fields/RecordForm';
import { Suggestions } from './fields/Suggestions';
import { Findings } from './Findings';
import { ListTab } from './ListTab';
import { MapTab } from './map/MapTab';
import { RoundsTab } from './rounds/RoundsTab';
import { ScenarioActions } from './ScenarioActions';
import { Split, type TabProps } from './Split';
import { TimesTab } from './TimesTab';
import { VersionsTab } from './VersionsTab';
import './setup.css';

const TABS = {
  vehicles: 'Vehicles',
  trips: 'Trips',
  demands: 'Demands',
  activities: 'Activities',
  rounds: 'Rounds',
  rules: 'Rules',
  map: 'Map',
  nodes: 'Nodes',
  segments: 'Segments',
  times: 'Times',
  coverage: 'Coverage',
  devices: 'Devices',
  versions: 'Versions',
};

export function SetupView({ scenarioId }: { scenarioId: string }): ReactNode {
  const query = useQuery(SCENARIO_FILE, { id: scenarioId });
  const scenario = query.data?.scenario;
  if (!scenario) return <Unready view="Set-up" of={query} missing="scenario" />;
  return (
    <Frame view="Set-up" title={scenario.name} networkId={scenario.network.id} scenarioId={scenario.id}>
      <Editor scenario={scenario} reload={query.refetch} />
    </Frame>
  );
}

function Editor({ scenario, reload }: { scenario: ScenarioFile; reload: () => Promise<unknown> }): ReactNode {
  const mayControl = useMayControl();
  const drafting = useDraft(scenario);
  const [isSaving, setSaving] = useState(false);
  const { draft, base, isChanged } = drafting;
  const network = useMemo(
    () => new MapNetwork(layoutOf(draft.nodes, draft.segments)),
    [draft.nodes, draft.segments],
  );
  const [open, tabs] = useTabs('Parts of the scenario', TABS, [
    'find',
    'open',
    'list',
    'tool',
    'after',
    'version',
    'shifts',
    'simulated',
  ]);
  const hasClash = isChanged && base.version !== scenario.version && !isSaving;
  const check = useCheck(drafting, isChanged && base.version === scenario.version) ?? {
    faults: [],
    warnings: scenario.warnings.map((warning) => describeFault(draft, warning)),
    effects: [],
  };
  const findings = hasClash ? (
    <Clash drafting={drafting} stored={scenario} />
  ) : (
    <Findings check={check} draft={draft} />
  );
  const tab: TabProps = { network, networkId: scenario.network.id, findings };

  return (
    <EditingContext value={{ ...editsOf(drafting), faults: check.faults, mayEdit: mayControl }}>
      {!scenario.isOnCurrentNetwork && <EarlierRoads scenarioId={scenario.id} />}
      <section className="setup-bar" aria-label="The scenario">
        {tabs}
        {mayControl ? (
          <SaveBar {...{ drafting, reload, hasClash }} onBusy={setSaving} />
        ) : (
          <span className="tag push">View only, version {base.version}</span>
        )}
        <ScenarioActions scenario={scenario} />
      </section>
      <fieldset className="setup-body" disabled={isSaving}>
        {isListName(open) && <ListTab list={open} {...tab} />}
        {open === 'rounds' && <RoundsTab {...tab} />}
        {open === 'map' && <MapTab {...tab} />}
        {open === 'times' && <TimesTab {...tab} isChanged={isChanged} />}
        {open === 'coverage' && <CoverageTab {...tab} />}
        {open === 'versions' && <VersionsTab {...tab} />}
        {open === 'devices' && <Devices networkId={scenario.network.id} />}
        {open === 'rules' && (
          <Split {...tab}>
            <Scroll label="Fields of the scenario">
              <div className="form">
                <RecordForm fields={SETTING_FIELDS} path={[]} />
              </div>
            </Scroll>
          </Split>
        )}
      </fieldset>
      <Suggestions draft={draft} />
    </EditingContext>
  );
}
