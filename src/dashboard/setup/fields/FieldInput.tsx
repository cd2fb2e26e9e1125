import { useState, type ReactNode } from 'react';
import { nounOf } from '../../../model/edits/editable';
import type { NamedList } from '../../../model/edits/rename';
import type { Path } from '../../../model/fault';
import type { Field } from '../../../model/fields/types';
import { entryName, isListName, valueAt, type DraftList } from '../draft/draft';
import { choiceName, descriptionOf, readText, shownText, startSecondsOf } from './declared';
import { useEditing } from './editing';
import { hasFaultAt } from './faults';
import { suggestionsFor } from './Suggestions';

export interface InputProps {
  field: Field;
  /** In the draft. */
  path: Path;
  label: string;
}

/** The control for a field that holds one value. */
export function FieldInput({ field, path, label }: InputProps): ReactNode {
  const { draft, faults, mayEdit, type, set } = useEditing();
  // What is being typed, which may not yet be the value that it will be: "1," or "07:".
  const [typed, setTyped] = useState<string>();
  const value = valueAt(draft, path);
  const common = {
    'aria-label': label,
    'aria-invalid': hasFaultAt(faults, path),
    title: descriptionOf(field),
  };

  if (path.length === 3 && path[2] === 'id' && isListName(path[0]) && path[0] !== 'segments')
    return <IdInput list={path[0]} index={Number(path[1])} label={label} />;
  if (field.type === 'flag' && field.whenEmpty === undefined) {
    const checked = (value ?? field.default) === true;
    const toggle = (): void => set(path, !checked || (field.default === undefined ? undefined : false));
    return <input {...common} type="checkbox" disabled={!mayEdit} checked={checked} onChange={toggle} />;
  }
  if (field.type === 'flag' || field.type === 'choice') {
    const options = optionsOf(field);
    const chosen = options.findIndex(([option]) => option === (value ?? field.default));
    const usual = options.findIndex(([option]) => option === field.whenEmpty);
    return (
      <select
        {...common}
        disabled={!mayEdit}
        value={Math.max(0, chosen < 0 ? usual : chosen)}
        onChange={({ target }) => set(path, options[target.selectedIndex][0])}
      >
        {options.map(([, name], index) => (
          <option key={index} value={index}>
            {name}
          </option>
        ))}
      </select>
    );
  }
  const startSeconds = startSecondsOf(draft);
  return (
    <input
      {...common}
      dir="auto"
      autoComplete="off"
      readOnly={!mayEdit}
      inputMode={
        field.type === 'number' && field.unit !== 'seconds' && (field.least ?? field.above ?? -1) >= 0
          ? 'decimal'
          : undefined
      }
      list={suggestionsFor(field)}
      placeholder={field.whenEmpty ?? shownText(field, field.default, startSeconds)}
      value={typed ?? shownText(field, value, startSeconds)}
      onBlur={() => setTyped(undefined)}
      onChange={({ target }) => {
        setTyped(target.value);
        type(path, readText(field, target.value, startSeconds));
      }}
    />
  );
}

function optionsOf(field: Field): [value: unknown, name: string][] {
  const options: [unknown, string][] =
    field.type === 'choice'
      ? field.choices.map((choice) => [choice, choiceName(field.name, choice)])
      : [
          [true, 'Yes'],
          [false, 'No'],
        ];
  const hasUsual = options.some(([option]) => option === (field.default ?? field.whenEmpty));
  return hasUsual ? options : [[undefined, field.whenEmpty ?? '–'], ...options];
}

/** A name that is empty or taken is not applied, as what refers to the two entries could never be told apart again. */
function IdInput({ list, index, label }: { list: NamedList; index: number; label: string }): ReactNode {
  const { draft, faults, mayEdit, rename } = useEditing();
  const [typing, setTyping] = useState<{ text: string; first: string }>();
  const id = entryName(draft[list]![index]);
  const rivals =
    list === 'nodes' || list === 'vehicles' ? [list] : (['trips', 'demands', 'activities'] as const);
  const holderOf = (name: string): DraftList | undefined =>
    rivals.find((rival) =>
      draft[rival]?.some((entry, at) => entry.id === name && (rival !== list || at !== index)),
    );
  const holder = typing && holderOf(typing.text.trim());
  return (
    <>
      <input
        aria-label={label}
        aria-invalid={holder !== undefined || hasFaultAt(faults, [list, index, 'id'])}
        dir="auto"
        autoComplete="off"
        maxLength={200}
        readOnly={!mayEdit}
        value={typing?.text ?? id}
        onBlur={() => setTyping(undefined)}
        onChange={({ target: { value: text } }) => {
          const first = typing?.first ?? id;
          const next = text.trim() === '' || holderOf(text.trim()) ? first : text.trim();
          setTyping({ text, first });
          if (next !== id) rename(list, index, next);
        }}
      />
      {holder && (
        <small role="alert" className="alarm-text">
          Another {nounOf(holder)} has that name.
        </small>
      )}
    </>
  );
}
