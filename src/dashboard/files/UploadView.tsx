import { Map as MapIcon, Upload as UploadIcon } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { useMayControl } from '../api/caller';
import { mutate } from '../api/request';
import { useAction } from '../api/use-action';
import { refreshQueries, useQuery } from '../api/use-query';
import { MapLegend } from '../map/Legend';
import { NetworkMap } from '../map/NetworkMap';
import type { ScenarioDraft } from '../setup/draft/draft';
import { Frame } from '../shell/Frame';
import { paths } from '../shell/paths';
import { TryAsStudy } from '../studies/TryAsStudy';
import { useAddress } from '../ui/address';
import { DialogButton } from '../ui/DialogButton';
import { asFaults, FaultList } from '../ui/FaultList';
import { SelectField, type Option } from '../ui/Field';
import { Figure } from '../ui/Figure';
import { Panel, Scroll } from '../ui/Panel';
import { Empty, Pending, Spinner } from '../ui/states';
import { quantity, sentenceCase } from '../ui/words';
import { ChangeLayer, ChangeLegend, useChangedNetwork } from './Changes';
import { download } from './download';
import { FilePicker } from './FilePicker';
import { IMPORT_FILES, PREVIEW_FILES, TARGETS, type UploadPreview, type ChosenFiles } from './operations';
import { ReadingOptions } from './ReadingOptions';
import { effectsOf, UploadFindings } from './UploadFindings';
import './upload.css';

export function UploadView(): ReactNode {
  return (
    <Frame view="Upload">
      {useMayControl() ? <Uploading /> : <Empty icon={UploadIcon} title="A controller can upload files" />}
    </Frame>
  );
}

function Uploading(): ReactNode {
  const address = useAddress();
  const [, navigate] = useLocation();
  const [upload, setUpload] = useState<ChosenFiles>({ files: [] });
  const change = (changes: Partial<ChosenFiles>): void => setUpload((last) => ({ ...last, ...changes }));
  const targets = useQuery(TARGETS, {}).data;
  const ontoScenarioId = address.get('onto');
  const networkId = ontoScenarioId === undefined ? address.get('site') : undefined;
  // What is imported is what was previewed: an edit by someone else brings a new preview, or a refusal.
  const expectedVersion = targets?.scenarios.nodes.find(({ id }) => id === ontoScenarioId)?.version;
  const input = { ...upload, ontoScenarioId, networkId, moveOthers: true };
  const hasFiles = upload.files.length > 0;
  const query = useQuery(PREVIEW_FILES, hasFiles ? { input } : undefined, {
    isFixed: true,
    keepsLast: true,
    version: expectedVersion,
  });
  const preview = hasFiles ? query.data?.previewFiles : undefined;
  const template = useAction(() => download({ format: 'TEMPLATE_XLSX' }));
  const store = async (): Promise<void> => {
    const { scenario } = await mutate(IMPORT_FILES, { input: { ...input, expectedVersion } }).finally(
      refreshQueries,
    );
    navigate(preview?.missing.length ? paths.setup(scenario!.id) : paths.plan(scenario!.id));
  };
  const storing = useAction(store);
  const canStore = preview?.faults.length === 0 && !query.isFetching && !storing.isPending;
  const effects = preview ? effectsOf(preview) : [];

  const options: Option<string>[] = [
    ['', 'A new site'],
    ...(targets?.scenarios.nodes ?? []).map(({ id, name }): Option<string> => [
      `onto ${id}`,
      `Update: ${name}`,
    ]),
    ...(targets?.networks.nodes ?? []).map(({ id, name }): Option<string> => [
      `site ${id}`,
      `A new scenario on the site: ${name}`,
    ]),
  ];
  const actions = (
    <div className="row upload-target">
      <SelectField
        inline
        label="For"
        value={ontoScenarioId ? `onto ${ontoScenarioId}` : networkId ? `site ${networkId}` : ''}
        options={options}
        onChange={(target) => {
          const [kind, id] = target.split(' ');
          address.set({ onto: undefined, site: undefined, [kind]: id });
        }}
      />
      {canStore && effects.length > 0 ? (
        <DialogButton
          isPrimary
          name="Import"
          title="Importing reaches beyond this scenario"
          action="Import it"
          onSubmit={store}
        >
          <FaultList weight="warning" faults={asFaults(effects)} />
        </DialogButton>
      ) : (
        <button className="button primary" disabled={!canStore} onClick={() => storing.mutate()}>
          Import
        </button>
      )}
    </div>
  );
  const getTemplate = (
    <button className="button" onClick={() => template.mutate()}>
      Download a template workbook
    </button>
  );
  const isUpdate = (ontoScenarioId ?? networkId) !== undefined;

  return (
    <div className="workspace upload">
      <div className="side column">
        <Panel title="Files" className="files" tools={query.isFetching && <Spinner />}>
          <Scroll label="Chosen files">
            <FilePicker
              files={upload.files}
              faults={preview?.faults ?? []}
              onChange={(files) => change({ files, layers: undefined })}
            />
            {hasFiles && (
              <ReadingOptions {...{ upload, isUpdate }} layers={preview?.layers ?? []} onChange={change} />
            )}
          </Scroll>
        </Panel>
        {preview && <UploadFindings preview={preview} onChange={change} />}
      </div>
      <div className="column grow">
        <section className="summary" aria-label="What was read">
          <Counts content={preview?.content} />
          {actions}
        </section>
        {isUpdate && (
          <TryAsStudy
            scenarioId={ontoScenarioId}
            fileNames={upload.files.map(({ name }) => name)}
            content={canStore ? preview.content : undefined}
          />
        )}
        <Panel title="Preview" className="grow">
          {preview && <PreviewMap preview={preview} />}
          {!preview && hasFiles && <Pending of={query} />}
          {!hasFiles && (
            <Empty icon={MapIcon} title="The network will be drawn here" action={getTemplate}>
              {isUpdate
                ? 'A drawing brings the roads up to date, and a table replaces only its own part.'
                : 'A drawing or a table of segments is enough to begin.'}{' '}
              Nothing is stored until you choose “Import”.
            </Empty>
          )}
        </Panel>
      </div>
    </div>
  );
}

function Counts({ content = 'null' }: { content?: string }): ReactNode {
  const draft = useMemo(() => JSON.parse(content) as ScenarioDraft | null, [content]);
  return (
    <dl className="figures">
      {(['nodes', 'segments', 'vehicles', 'trips', 'demands'] as const).map((list) => (
        <Figure key={list} name={sentenceCase(list)}>
          {quantity(draft?.[list]?.length ?? 0)}
        </Figure>
      ))}
    </dl>
  );
}

function PreviewMap({ preview }: { preview: UploadPreview }): ReactNode {
  const network = useChangedNetwork(preview)!;
  if (network.nodes.length === 0) {
    return (
      <Empty icon={MapIcon} title="No roads could be read">
        Add a drawing or a table of segments, or choose under “For” the scenario that these files update.
      </Empty>
    );
  }
  return (
    <NetworkMap
      network={network}
      label="Preview of the network"
      legend={preview.changes.length > 0 ? <ChangeLegend /> : <MapLegend />}
    >
      <ChangeLayer changes={preview.changes} />
    </NetworkMap>
  );
}
