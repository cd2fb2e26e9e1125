import { CircleCheck, Map as MapIcon } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { mutate } from '../api/request';
import { useAction } from '../api/use-action';
import { useQuery } from '../api/use-query';
import { MapLegend } from '../map/Legend';
import { NetworkMap } from '../map/NetworkMap';
import { useMapNetwork } from '../map/use-map-network';
import type { Draft } from '../setup/draft/draft';
import { FaultList } from '../ui/FaultList';
import { Frame } from '../shell/Frame';
import { paths } from '../shell/paths';
import { useAddress } from '../ui/address';
import { SelectField } from '../ui/Field';
import { Figure } from '../ui/Figure';
import { Panel, Scroll } from '../ui/Panel';
import { Empty, Pending, Spinner } from '../ui/states';
import { counted, quantity, sentenceCase } from '../ui/words';
import { download } from './download';
import { FilePicker } from './FilePicker';
import { IMPORT_FILES, PREVIEW_FILES, SITES, type Preview, type Upload } from './operations';
import { ReadingOptions } from './ReadingOptions';
import './upload.css';

export function UploadView(): ReactNode {
  const address = useAddress();
  const [, navigate] = useLocation();
  const [upload, setUpload] = useState<Upload>({ files: [] });
  const change = (changes: Partial<Upload>): void => setUpload((last) => ({ ...last, ...changes }));
  const hasFiles = upload.files.length > 0;
  const query = useQuery(PREVIEW_FILES, hasFiles ? { input: upload } : undefined, {
    isFixed: true,
    keepsLast: true,
  });
  const preview = hasFiles ? query.data?.previewFiles : undefined;
  const sites = useQuery(SITES, {}).data?.networks.nodes ?? [];
  const networkId = address.get('site');
  const template = useAction(() => download({ format: 'TEMPLATE_XLSX' }));
  const store = useAction(async () => {
    const { scenario } = await mutate(IMPORT_FILES, { input: { ...upload, networkId } });
    navigate(preview?.missing.length ? paths.setup(scenario!.id) : paths.plan(scenario!.id));
  });
  const canStore = preview?.faults.length === 0 && !query.isFetching && !store.isPending;

  const actions = (
    <div className="row">
      <SelectField
        inline
        label="For"
        value={networkId ?? ''}
        options={[['', 'A new site'], ...sites.map(({ id, name }) => [id, name] as const)]}
        onChange={(site) => address.set({ site: site || undefined })}
      />
      <button className="button primary" disabled={!canStore} onClick={() => store.mutate()}>
        Import
      </button>
    </div>
  );
  const getTemplate = (
    <button className="button" onClick={() => template.mutate()}>
      Download a template workbook
    </button>
  );

  return (
    <Frame view="Upload">
      <div className="workspace upload">
        <div className="side column">
          <Panel title="Files" className="files" tools={query.isFetching && <Spinner />}>
            <Scroll label="Chosen files">
              <FilePicker files={upload.files} onChange={(files) => change({ files, layers: undefined })} />
              {hasFiles && (
                <ReadingOptions upload={upload} layers={preview?.layers ?? []} onChange={change} />
              )}
            </Scroll>
          </Panel>
          {preview && <Findings preview={preview} />}
        </div>
        <div className="column grow">
          {preview ? (
            <PreviewMap preview={preview} actions={actions} />
          ) : (
            <Panel title="Preview" className="grow">
              {hasFiles ? (
                <Pending of={query} />
              ) : (
                <Empty icon={MapIcon} title="The network will be drawn here" action={getTemplate}>
                  A drawing or a table of segments is enough to begin. Nothing is stored until you choose
                  “Import”.
                </Empty>
              )}
            </Panel>
          )}
        </div>
      </div>
    </Frame>
  );
}

function Findings({
  preview: { faults, missing, warnings, joins, joinCount },
}: {
  preview: Preview;
}): ReactNode {
  const heading = (
    <h2 aria-live="polite">
      {faults.length > 0 ? `${counted(faults.length, 'fault')} to mend first` : 'Ready to import'}
    </h2>
  );
  const unlisted =
    joinCount > joins.length ? [{ message: `And ${counted(joinCount - joins.length, 'more join')}.` }] : [];
  return (
    <Panel title="Findings" heading={heading} className="grow">
      {faults.length + missing.length + warnings.length + joinCount === 0 ? (
        <Empty icon={CircleCheck} title="Nothing is wrong or missing" />
      ) : (
        <Scroll label="List of findings">
          <FaultList weight="fault" faults={faults} />
          <FaultList
            weight="warning"
            faults={missing.map((message) => ({ message, place: 'Needed before planning' }))}
          />
          <FaultList weight="warning" faults={warnings} />
          <FaultList weight="note" faults={[...joins, ...unlisted]} />
        </Scroll>
      )}
    </Panel>
  );
}

function PreviewMap({ preview, actions }: { preview: Preview; actions: ReactNode }): ReactNode {
  const drawn = useMapNetwork(preview);
  const draft = useMemo(() => JSON.parse(preview.content) as Draft | null, [preview.content]);
  return (
    <>
      <section className="summary" aria-label="What was read">
        <dl className="figures">
          {(['nodes', 'segments', 'vehicles', 'trips', 'demands'] as const).map((list) => (
            <Figure key={list} name={sentenceCase(list)}>
              {quantity(draft?.[list]?.length ?? 0)}
            </Figure>
          ))}
        </dl>
        {actions}
      </section>
      <Panel title="Preview" className="grow">
        {drawn.nodes.length === 0 ? (
          <Empty icon={MapIcon} title="No roads could be read">
            Add a drawing or a table of segments.
          </Empty>
        ) : (
          <NetworkMap network={drawn} label="Preview of the network" legend={<MapLegend />} />
        )}
      </Panel>
    </>
  );
}
