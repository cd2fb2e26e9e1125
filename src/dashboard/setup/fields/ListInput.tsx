// The controls for a field that holds a list: a row of names, or a small table of records.
import { ArrowUp, Plus, Trash2, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Path } from '../../../model/fault';
import type { Field, Fields, ListValue } from '../../../model/fields/types';
import { IconButton } from '../../ui/IconButton';
import { Table, type TableColumn } from '../../ui/Table';
import { valueAt } from '../draft/draft';
import { headingOf, readText, shownText } from './declared';
import { useEditing } from './editing';
import { hasFaultAt } from './faults';
import { FieldInput } from './FieldInput';
import { suggestionsFor } from './Suggestions';

interface Props {
  field: Field & ListValue;
  path: Path;
}

export function ListInput({ field, path }: Props): ReactNode {
  const { draft, set } = useEditing();
  const items = (valueAt(draft, path) ?? []) as unknown[];
  const setItems = (next: unknown[]): void => set(path, next.length > 0 ? next : undefined);
  return field.of.type === 'record' ? (
    <Rows {...{ field, path, items, setItems }} fields={field.of.fields} />
  ) : (
    <Chips {...{ field, path, items, setItems }} />
  );
}

interface ItemsProps extends Props {
  items: unknown[];
  setItems: (items: unknown[]) => void;
}

function Chips({ field, path, items, setItems }: ItemsProps): ReactNode {
  const { faults, mayEdit } = useEditing();
  const [typed, setTyped] = useState('');
  const add = (text: string): void => {
    const item = readText(field.of, text.trim());
    if (item !== undefined && !items.includes(item)) setItems([...items, item]);
    setTyped('');
  };
  return (
    <div className="row chips">
      {items.map((item, index) => (
        <span key={index} className={hasFaultAt(faults, [...path, index]) ? 'tag alarm' : 'tag'}>
          <bdi>{shownText(field.of, item)}</bdi>
          {mayEdit && (
            <IconButton
              icon={X}
              label={`Remove ${shownText(field.of, item)}`}
              onClick={() => setItems(items.toSpliced(index, 1))}
            />
          )}
        </span>
      ))}
      {items.length === 0 && <span className="muted">{field.whenEmpty ?? 'none'}</span>}
      {mayEdit && (
        <input
          aria-label={`Add to ${field.label}`}
          placeholder="Add…"
          autoComplete="off"
          list={suggestionsFor(field.of)}
          value={typed}
          onChange={({ target, nativeEvent }) => {
            const isPicked = (nativeEvent as Partial<InputEvent>).inputType === 'insertReplacementText';
            (isPicked ? add : setTyped)(target.value);
          }}
          onKeyDown={({ key }) => key === 'Enter' && add(typed)}
          onBlur={() => add(typed)}
        />
      )}
    </div>
  );
}

function Rows({
  field: { label, most },
  fields,
  path,
  items,
  setItems,
}: ItemsProps & { fields: Fields }): ReactNode {
  const { mayEdit } = useEditing();
  const columns = Object.entries(fields).map(([name, field]): TableColumn<unknown> => ({
    name: headingOf(field),
    cell: (_, index) => (
      <FieldInput
        field={field}
        path={[...path, index, name]}
        label={`${headingOf(field)} of ${label} ${index + 1}`}
      />
    ),
  }));
  const actions: TableColumn<unknown> = {
    name: 'Move or remove',
    kind: 'actions',
    cell: (item, index) => (
      <>
        <IconButton
          icon={ArrowUp}
          label={`Move ${label} ${index + 1} up`}
          disabled={index === 0}
          onClick={() => setItems(items.toSpliced(index - 1, 2, item, items[index - 1]))}
        />
        <IconButton
          icon={Trash2}
          label={`Remove ${label} ${index + 1}`}
          onClick={() => setItems(items.toSpliced(index, 1))}
        />
      </>
    ),
  };
  return (
    <>
      {items.length > 0 && (
        <Table label={`Rows of ${label}`} rows={items} columns={mayEdit ? [...columns, actions] : columns} />
      )}
      {mayEdit && items.length < (most ?? Infinity) && (
        <div className="row">
          <button
            className="button small"
            data-repeats
            aria-label={`Add a row to ${label}`}
            onClick={() => setItems([...items, {}])}
          >
            <Plus /> Add a row
          </button>
        </div>
      )}
    </>
  );
}
