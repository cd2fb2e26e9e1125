import { MousePointer2 } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { Chainage, usesChainage } from '../../../model/edits/chainage';
import { ValueStore, useStore } from '../../api/store';
import { segmentName } from '../../map/names';
import type { MapHit, Selection } from '../../map/selection';
import { useAddress } from '../../ui/address';
import { Scroll } from '../../ui/Panel';
import { Empty } from '../../ui/states';
import type { EditableDraft } from '../draft/draft';
import { EditingContext } from '../fields/editing';
import { useOpenEntry } from '../ListTab';
import { Split, type TabProps } from '../Split';
import { ChainageLayer } from './ChainageLayer';
import { Chosen } from './Chosen';
import { ReaderLayer, ReaderLegend } from './ReaderLayer';
import { MarkLayer } from './MarkLayer';
import { isOn, spotName, spotOf } from './spots';
import { ToolForm } from './ToolForm';
import { TOOLS, type MapSpot } from './tools';

export function MapTab(tab: TabProps): ReactNode {
  const { network } = tab;
  const address = useAddress();
  const { index, selection, editing } = useOpenEntry(
    address.get('list') === 'segments' ? 'segments' : 'nodes',
  );
  const { nodes } = editing.draft as EditableDraft;
  const tool = editing.mayEdit
    ? Object.entries(TOOLS).find(([id]) => id === address.get('tool'))?.[1]
    : undefined;
  const [picked, setSpots] = useState<MapSpot[]>([]);
  const spots = picked.filter((spot) => isOn(network, spot));
  // Outside React's state, so that only the read-out is drawn again as the pointer moves.
  const [hovered] = useState(() => new ValueStore<MapSpot | undefined>(undefined));

  const { chainage, chainages } = useMemo(() => {
    // From the map's own copy, in which every length is a number however the draft stands.
    const marked = nodes.map(({ id, kind, chainageMeters }) => ({
      id,
      kind,
      ...(typeof chainageMeters === 'number' && { chainageMeters }),
    }));
    const chainage = new Chainage({
      nodes: marked,
      segments: network.segments.map(({ from, to, lengthMeters }) => ({
        from,
        to,
        lengthMeters: Math.max(0, lengthMeters),
      })),
    });
    const chainages =
      usesChainage({ nodes: marked }) && new Map(nodes.map(({ id }) => [id, chainage.at({ node: id })]));
    return { chainage, chainages };
  }, [nodes, network]);

  const choose = (id?: string): void => {
    setSpots([]);
    address.set({ tool: id, open: undefined, list: undefined });
  };
  const add = (spot: MapSpot): void => {
    // The second click of a double click picks nothing new.
    if (JSON.stringify(spot) === JSON.stringify(spots.at(-1))) return;
    setSpots([...(tool!.takesMore ? spots : spots.slice(0, tool!.count - 1)), spot]);
  };
  const onPoint = (hit: MapHit): void => {
    const spot = spotOf(hit);
    if (spot && (tool!.takesPoints || !('x' in spot))) add(spot);
  };
  const onSelect = (chosen?: Selection): void =>
    address.set(
      chosen?.type === 'segment'
        ? { list: 'segments', open: segmentName(chosen) }
        : { list: undefined, open: chosen?.id },
    );

  const layers = (
    <>
      {chainages && <ChainageLayer chainages={chainages} />}
      <ReaderLayer />
      <MarkLayer places={spots} isJoined={tool?.takesMore} />
    </>
  );
  return (
    <Split
      {...tab}
      isMapFirst
      hint={<ReadOut {...{ hovered, chainage, network }} />}
      map={{
        ...(tool ? { onPoint } : { selection, onSelect }),
        canSelectNodes: true,
        keepsView: true,
        onHover: (hit) => hovered.set(hit && spotOf(hit)),
        legend: <ReaderLegend />,
        children: layers,
      }}
    >
      {editing.mayEdit && (
        <div className="row map-toolbar" role="toolbar" aria-label="Tools">
          {[[undefined, { name: 'Select', icon: MousePointer2 }] as const, ...Object.entries(TOOLS)].map(
            ([id, { name, icon: Icon }]) => (
              <button
                key={name}
                className="button small"
                aria-pressed={name === (tool?.name ?? 'Select')}
                onClick={() => choose(id)}
              >
                <Icon /> {name}
              </button>
            ),
          )}
        </div>
      )}
      <EditingContext value={editing}>
        {tool || selection ? (
          <Scroll label={tool?.name ?? 'What is chosen'}>
            {tool ? (
              <ToolForm
                key={tool.name}
                {...{ tool, network, chainage, spots }}
                onAdd={add}
                onChange={setSpots}
              />
            ) : (
              <Chosen
                key={`${selection!.type} ${index}`}
                {...{ index, network, chainage }}
                selection={selection!}
              />
            )}
          </Scroll>
        ) : (
          <Empty icon={MousePointer2} title="Click a node or a road">
            {editing.mayEdit &&
              'Name a node, mark it as a portal, a face or parking, advance a face, or remove a road.'}
          </Empty>
        )}
      </EditingContext>
    </Split>
  );
}

function ReadOut({
  hovered,
  chainage,
  network,
}: Pick<TabProps, 'network'> & { hovered: ValueStore<MapSpot | undefined>; chainage: Chainage }): ReactNode {
  const spot = useStore(hovered);
  return spot && isOn(network, spot) && <bdi>{spotName(spot, chainage)}</bdi>;
}
