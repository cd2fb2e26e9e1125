import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Fault } from '../api/request';
import type { SegmentEnds } from '../../model/scenario';
import { segmentName } from '../map/names';
import { useAddress } from '../ui/address';
import { InputField } from '../ui/Field';
import { IconButton } from '../ui/IconButton';
import { Empty } from '../ui/states';
import { Table, type Column } from '../ui/Table';
import { nextId, valueAt, type Draft, type Entry, type ListName } from './draft';
import { FieldInput } from './FieldInput';
import { LIST_FIELDS } from './fields';

export interface EditorProps {
  draft: Draft;
  faults: Fault[];
  onChange: (path: (string | number)[], value: unknown) => void;
}

/** Nodes and segments come from the drawing, so only these lists grow and shrink here. */
const ADDABLE: Partial<Record<ListName, string>> = { vehicles: 'vehicle', trips: 'trip', demands: 'demand' };

export function hasFaultAt(faults: Fault[], path: (string | number)[]): boolean {
  return faults.some((fault) => path.every((step, depth) => fault.path[depth] === String(step)));
}

export function entryName(entry: Entry): string {
  return typeof entry.id === 'string'
    ? entry.id
    : 'lengthMeters' in entry
      ? segmentName(entry as unknown as SegmentEnds)
      : '';
}

export function ListEditor({ list, draft, faults, onChange }: EditorProps & { list: ListName }): ReactNode {
  const address = useAddress();
  const search = address.get('find') ?? '';
  const entries = draft[list] ?? [];
  const noun = ADDABLE[list];
  // Rows are found by their own name and not by their fields, so that one doesn't vanish as it is edited.
  const all = entries.map((entry, index) => ({ entry, index, name: entryName(entry) }));
  const exact = all.filter(({ name }) => search !== '' && name === search);
  const rows =
    exact.length > 0 ? exact : all.filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()));

  const columns = LIST_FIELDS[list].map((field): Column<(typeof rows)[number]> => ({
    name: field.name,
    cell: ({ entry, index, name }) =>
      field.type === 'fixed' ? (
        String(valueAt(entry, field.path))
      ) : (
        <FieldInput
          field={field}
          label={`${field.name} of ${name}`}
          value={valueAt(entry, field.path)}
          isFaulty={hasFaultAt(faults, [list, index, ...field.path])}
          onChange={(value) => {
            if (field.path[0] === 'id' && search !== '') address.set({ find: value as string | undefined });
            onChange([list, index, ...field.path], value);
          }}
        />
      ),
  }));
  if (noun) {
    columns.push({
      name: 'Remove',
      kind: 'actions',
      cell: ({ index, name }) => (
        <IconButton
          icon={Trash2}
          label={`Remove ${name}`}
          onClick={() => onChange([list], entries.toSpliced(index, 1))}
        />
      ),
    });
  }

  const add = (): void => {
    const id = nextId(entries, `${noun}-`);
    onChange([list], [...entries, { ...entries.at(-1), id }]);
    address.set({ find: entries.length >= 15 ? id : undefined });
  };

  return (
    <>
      <div className="row padded">
        <InputField
          inline
          label="Find"
          type="search"
          value={search}
          onChange={({ target }) => address.set({ find: target.value || undefined })}
        />
        {rows.length < entries.length && (
          <button className="button" onClick={() => address.set({ find: undefined })}>
            Show all {entries.length}
          </button>
        )}
        {noun && (
          <button className="button push" onClick={add}>
            <Plus /> Add a {noun}
          </button>
        )}
      </div>
      {entries.length === 0 ? (
        <Empty title={`No ${list}`}>Add one here, or upload a table of them.</Empty>
      ) : (
        <Table key={list} label={list} rows={rows} keyOf={({ index }) => String(index)} columns={columns} />
      )}
    </>
  );
}
