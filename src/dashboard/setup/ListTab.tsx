import { useMemo, type ReactNode } from 'react';
import { segmentKey } from '../../model/edits/editable';
import { referencesIn } from '../../model/fields/references';
import { LIST_FIELDS } from '../../model/fields/scenario';
import type { SegmentEnds } from '../../model/scenario';
import { segmentName } from '../map/names';
import type { Selection } from '../map/selection';
import { useAddress } from '../ui/address';
import { entryName, type DraftEntry, type DraftList } from './draft/draft';
import { EditingContext, useEditing, type Editing } from './fields/editing';
import { EntryEditor } from './fields/EntryEditor';
import { ListEditor } from './fields/ListEditor';
import { MarkLayer } from './map/MarkLayer';
import { Split, type TabProps } from './Split';

/** The entry that the address names, and the editing under which the address follows its renaming. */
export function useOpenEntry(list: DraftList): {
  index: number;
  entry?: DraftEntry;
  selection?: Selection;
  editing: Editing;
} {
  const address = useAddress();
  const editing = useEditing();
  const name = address.get('open');
  const index = editing.draft[list]?.findIndex((entry) => entryName(entry) === name) ?? -1;
  const entry = editing.draft[list]?.[index];
  const { from, to } = (entry ?? {}) as Partial<SegmentEnds>;
  const selection = useMemo((): Selection | undefined => {
    if (index >= 0 && list === 'nodes') return { type: 'node', id: name! };
    return index >= 0 && list === 'segments' ? { type: 'segment', from: from!, to: to! } : undefined;
  }, [list, index, name, from, to]);
  const rename: Editing['rename'] = (...what) => {
    editing.rename(...what);
    if (entry) address.set({ open: what[2] });
  };
  return { index, entry, selection, editing: { ...editing, rename } };
}

export function ListTab({ list, ...tab }: TabProps & { list: DraftList }): ReactNode {
  const address = useAddress();
  const { index, entry, selection, editing } = useOpenEntry(list);
  const closes = (entry?.closes ?? []) as SegmentEnds[];
  const picksClosures = entry !== undefined && list === 'activities' && editing.mayEdit;
  const named = entry && !selection && closes.length === 0 ? referencesIn(LIST_FIELDS[list].of, entry) : [];

  const onSelect = (chosen?: Selection): void => {
    if (picksClosures) {
      if (chosen?.type !== 'segment') return;
      const others = closes.filter((ends) => segmentKey(ends) !== segmentKey(chosen));
      const next = others.length < closes.length ? others : [...closes, { from: chosen.from, to: chosen.to }];
      editing.set([list, index, 'closes'], next.length > 0 ? next : undefined);
    } else if (chosen?.type === 'segment')
      address.set({ tab: 'segments', open: segmentName(chosen), find: undefined });
    else if (chosen) address.set({ tab: 'nodes', open: chosen.id, find: undefined });
  };
  const marks = (
    <MarkLayer
      segments={closes}
      places={named.flatMap(({ refersTo, id }) => (refersTo === 'node' ? { node: String(id) } : []))}
    />
  );
  return (
    <Split
      {...tab}
      hint={picksClosures ? 'Click the segments that it closes' : 'Click a node or a segment to open it'}
      map={{ selection, onSelect, canSelectNodes: !picksClosures, children: marks }}
    >
      <EditingContext value={editing}>
        {entry ? (
          <EntryEditor list={list} index={index} />
        ) : (
          <ListEditor key={list} list={list} hasCoordinates={tab.network.hasCoordinates} />
        )}
      </EditingContext>
    </Split>
  );
}
