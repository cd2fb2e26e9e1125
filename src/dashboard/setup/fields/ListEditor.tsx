import { Pencil, Plus, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { nounOf } from '../../../model/edits/editable';
import { LIST_FIELDS } from '../../../model/fields/scenario';
import type { Field } from '../../../model/fields/types';
import { useAddress } from '../../ui/address';
import { InputField } from '../../ui/Field';
import { IconButton } from '../../ui/IconButton';
import { Empty } from '../../ui/states';
import { Table, type TableColumn } from '../../ui/Table';
import { counted } from '../../ui/words';
import { entryName, isEntry, nextId, type DraftEntry, type DraftList } from '../draft/draft';
import { fieldsOf, headingOf } from './declared';
import { useEditing } from './editing';
import { isEditedInForm } from './EntryEditor';
import { hasFaultAt } from './faults';
import { FieldInput } from './FieldInput';

interface Row {
  entry: DraftEntry;
  index: number;
  name: string;
}

/** A table of the fields that are in use. The others are one click away, in an entry's own form. */
export function ListEditor({
  list,
  hasCoordinates,
}: {
  list: DraftList;
  hasCoordinates: boolean;
}): ReactNode {
  const address = useAddress();
  const { draft, faults, mayEdit, set } = useEditing();
  const search = address.get('find') ?? '';
  const entries = draft[list] ?? [];
  const fields = Object.entries(fieldsOf(list));
  // A column stays while the list is open, so that it doesn't vanish as its last value is typed over.
  const [shown, setShown] = useState<string[]>([]);
  const unshown = fields.filter(([name, field]) => !shown.includes(name) && isInUse(entries, name, field));
  if (unshown.length > 0) setShown([...shown, ...unshown.map(([name]) => name)]);
  // The same goes for the row that is being renamed.
  const [editedIndex, setEditedIndex] = useState<number>();

  const rows = entries
    .map((entry, index) => ({ entry, index, name: entryName(entry) }))
    .filter(({ name, index }) => index === editedIndex || name.toLowerCase().includes(search.toLowerCase()));
  const open = (name: string): void => address.set({ open: name });
  // Roads grow and shrink on the map, which can't put a node anywhere if it has no coordinates.
  const isAddable = mayEdit && list !== 'segments' && (list !== 'nodes' || !hasCoordinates);

  const cellOf = (fieldName: string, field: Field, { entry, index, name }: Row): ReactNode => {
    const [value, path] = [entry[fieldName], [list, index, fieldName]];
    const label = `${headingOf(field)} of ${name}`;
    if (!isEditedInForm(list, entry, fieldName)) return typeof value === 'string' && <bdi>{value}</bdi>;
    if (field.type !== 'list' && field.type !== 'record') return <FieldInput {...{ field, path, label }} />;
    return (
      <button
        className={`plain-button summary-cell${hasFaultAt(faults, path) ? ' alarm-text' : ''}`}
        title={label}
        onClick={() => open(name)}
      >
        {summaryOf(value)}
      </button>
    );
  };
  const columns = fields
    .filter(([name]) => shown.includes(name))
    .map(([name, field]): TableColumn<Row> => ({
      name: headingOf(field),
      cell: (row) => cellOf(name, field, row),
    }));
  columns.push({
    name: 'Open or remove',
    kind: 'actions',
    cell: ({ index, name }) => (
      <>
        <IconButton icon={Pencil} label={`All fields of ${name}`} onClick={() => open(name)} />
        {isAddable && (
          <IconButton
            icon={Trash2}
            label={`Remove ${name}`}
            onClick={() => set([list], entries.toSpliced(index, 1))}
          />
        )}
      </>
    ),
  });

  const add = (): void => {
    const id = nextId(entries, `${nounOf(list)}-`);
    set([list], [...entries, list === 'nodes' ? { id } : { ...entries.at(-1), id }]);
    address.set({ find: undefined, open: entries.length === 0 || entries.length >= 10 ? id : undefined });
  };
  const find = (text?: string): void => (setEditedIndex(undefined), address.set({ find: text || undefined }));

  return (
    <>
      <div className="row list-tools">
        <InputField
          inline
          label="Find"
          type="search"
          value={search}
          onChange={({ target }) => find(target.value)}
        />
        {rows.length < entries.length && (
          <button className="button" onClick={() => find()}>
            Show all {entries.length}
          </button>
        )}
        {isAddable && (
          <button className="button push" onClick={add}>
            <Plus /> Add {list === 'activities' ? 'an' : 'a'} {nounOf(list)}
          </button>
        )}
      </div>
      {entries.length === 0 ? (
        <Empty title={`No ${list}`}>{LIST_FIELDS[list].description}</Empty>
      ) : (
        <div className="entry-table">
          <Table
            label={list}
            rows={rows}
            keyOf={({ index }) => String(index)}
            columns={columns}
            onFocusRow={({ index }) => setEditedIndex(index)}
          />
        </div>
      )}
    </>
  );
}

function isInUse(entries: DraftEntry[], name: string, field: Field): boolean {
  const isChoice = field.type === 'choice' && field.default !== undefined;
  return (
    field.required === true ||
    isChoice ||
    entries.some((entry) => entry[name] !== undefined && entry[name] !== field.default)
  );
}

/** Names where the items have them, and else how many there are. */
function summaryOf(value: unknown): string {
  if (!Array.isArray(value) || value.length === 0) return isEntry(value) ? 'Set' : '–';
  const names = value.map((item: unknown) =>
    isEntry(item)
      ? Object.values(item)
          .filter((part) => typeof part === 'string')
          .join(' – ')
      : String(item),
  );
  return names.includes('') || new Set(names).size < names.length
    ? counted(value.length, 'row')
    : names.join(', ');
}
