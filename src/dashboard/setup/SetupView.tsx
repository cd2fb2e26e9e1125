import { useMemo, type ReactNode } from 'react';
import { useMayControl } from '../api/caller';
import { FAULT } from '../api/fragments';
import { graphql, type ResultOf } from '../api/graphql';
import { mutate, Refusal, type Fault } from '../api/request';
import { useAction } from '../api/use-action';
import { useQuery } from '../api/use-query';
import { MapLegend } from '../map/Legend';
import { NetworkMap } from '../map/NetworkMap';
import { segmentName } from '../map/names';
import { MapNetwork } from '../../model/geometry/map-network';
import type { Selection } from '../map/selection';
import { Frame, Unready } from '../shell/Frame';
import { useAddress } from '../ui/address';
import { Panel, Scroll } from '../ui/Panel';
import { useTabs } from '../ui/use-tabs';
import { counted } from '../ui/words';
import { Devices } from './Devices';
import { layoutOf, withValue, type Draft, type ListName } from './draft';
import { FaultList } from './FaultList';
import { suggestionsId } from './FieldInput';
import { LIST_FIELDS } from './fields';
import { entryName, ListEditor, type EditorProps } from './ListEditor';
import { RulesEditor } from './RulesEditor';
import { ScenarioActions } from './ScenarioActions';
import { useDraft } from './use-draft';
import './setup.css';

const SCENARIO_FILE = graphql(`
  query ScenarioFile($id: ID!) {
    scenario(id: $id) {
      id
      name
      version
      content
      network {
        id
      }
    }
  }
`);

const UPDATE_SCENARIO = graphql(
  `
    mutation UpdateScenario($input: UpdateScenarioInput!) {
      updateScenario(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

type Scenario = NonNullable<ResultOf<typeof SCENARIO_FILE>['scenario']>;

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

function Editor({ scenario, reload }: { scenario: Scenario; reload: () => Promise<unknown> }): ReactNode {
  const address = useAddress();
  const mayControl = useMayControl();
  const { draft, version, isChanged, setDraft } = useDraft(scenario);
  const drawn = useMemo(
    () => new MapNetwork(layoutOf(draft.nodes, draft.segments)),
    [draft.nodes, draft.segments],
  );
  const [tab, tabs] = useTabs(
    'Parts of the scenario',
    {
      vehicles: 'Vehicles',
      trips: 'Trips',
      demands: 'Demands',
      rules: 'Rules',
      nodes: 'Nodes',
      segments: 'Segments',
      devices: 'Devices',
    },
    ['find'],
  );
  const save = useAction(
    async () => {
      const content = JSON.stringify(draft);
      await mutate(UPDATE_SCENARIO, {
        input: { scenarioId: scenario.id, content, expectedVersion: version },
      });
      await reload();
      setDraft(undefined);
    },
    { showsOwnError: true },
  );
  const faults =
    save.error instanceof Refusal
      ? save.error.faults
      : save.error
        ? [{ message: save.error.message, path: [] }]
        : [];
  const editor: EditorProps = {
    draft,
    faults,
    onChange: (path, value) => setDraft(withValue(draft, path, value)),
  };

  const found = address.get('find');
  const selection = useMemo((): Selection | undefined => {
    const segment =
      tab === 'segments' ? drawn.segments.find((each) => segmentName(each) === found) : undefined;
    if (segment) return { type: 'segment', from: segment.from, to: segment.to };
    return tab === 'nodes' && found !== undefined ? { type: 'node', id: found } : undefined;
  }, [drawn, tab, found]);
  const select = (chosen?: Selection): void => {
    if (!chosen) address.set({ find: undefined });
    else if (chosen.type === 'segment') address.set({ tab: 'segments', find: segmentName(chosen) });
    else address.set({ tab: 'nodes', find: chosen.id });
  };

  const saving = mayControl && (tab !== 'devices' || isChanged) && (
    <div className="row push">
      <span role="status" className={isChanged ? 'tag warning' : 'tag'}>
        {isChanged ? 'Not saved' : `Saved, version ${version}`}
      </span>
      <button className="button" disabled={!isChanged} onClick={() => (setDraft(undefined), save.reset())}>
        Discard
      </button>
      <button
        className="button primary"
        disabled={!isChanged || save.isPending}
        onClick={() => save.mutate()}
      >
        Save
      </button>
    </div>
  );

  return (
    <div className="workspace">
      <Panel title="Editor" heading={tabs} tools={saving} className="editor">
        <fieldset disabled={save.isPending}>
          {tab === 'devices' && <Devices networkId={scenario.network.id} />}
          {tab === 'rules' && <RulesEditor {...editor} />}
          {tab !== 'devices' && tab !== 'rules' && <ListEditor list={tab} {...editor} />}
        </fieldset>
        <Suggestions
          type="node"
          values={drawn.nodes.filter(({ kind }) => kind !== 'plain').map(({ id }) => id)}
        />
        <Suggestions type="vehicle" values={(draft.vehicles ?? []).map(entryName)} />
        <Suggestions type="timeZone" values={Intl.supportedValuesOf('timeZone')} />
      </Panel>
      <div className="column preview">
        <ScenarioActions scenario={scenario} />
        {faults.length > 0 && <SaveFaults faults={faults} draft={draft} />}
        <Panel
          title="Network"
          className="grow"
          tools={<span className="muted">Click a node or a segment to edit it</span>}
        >
          <NetworkMap
            network={drawn}
            label="Map of the network"
            selection={selection}
            onSelect={select}
            canSelectNodes
            legend={<MapLegend />}
          />
        </Panel>
      </div>
    </div>
  );
}

function SaveFaults({ faults, draft }: { faults: Fault[]; draft: Draft }): ReactNode {
  const address = useAddress();
  const show = (index: number): ReactNode => {
    const [list, place] = faults[index].path;
    const entry = list in LIST_FIELDS ? draft[list as ListName]?.[Number(place)] : undefined;
    const target = entry ? { tab: list, find: entryName(entry) } : { tab: 'rules' };
    return (
      (entry || ['rules', 'name', 'timeZone'].includes(list)) && (
        <button className="button small" onClick={() => address.set(target)}>
          Show
        </button>
      )
    );
  };
  const heading = (
    <h2>
      <span role="alert">Not saved: {counted(faults.length, 'fault')} to mend</span>
    </h2>
  );
  return (
    <Panel title="Faults" heading={heading} className="faults">
      <Scroll label="List of faults">
        {/* A place in the text that was sent means nothing to someone who edits a table. */}
        <FaultList weight="fault" faults={faults.map(({ message }) => ({ message }))} action={show} />
      </Scroll>
    </Panel>
  );
}

function Suggestions({ type, values }: { type: string; values: string[] }): ReactNode {
  return (
    <datalist id={suggestionsId(type)}>
      {values.map((value, index) => (
        <option key={index} value={value} />
      ))}
    </datalist>
  );
}
