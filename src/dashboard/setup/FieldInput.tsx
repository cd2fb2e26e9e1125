import { useState, type ReactNode } from 'react';
import type { EditedField } from './fields';

interface Props {
  field: EditedField;
  label: string;
  value: unknown;
  isFaulty: boolean;
  onChange: (value: unknown) => void;
}

/** The id of the `<datalist>` that suggests values for a type of field. */
export const suggestionsId = (type: string): string => `suggestions-${type}`;

export function FieldInput({ field: { type, empty }, label, value, isFaulty, onChange }: Props): ReactNode {
  // What is being typed, which may not yet be the number that it will be: "1." or "1.0".
  const [typed, setTyped] = useState<string>();
  const text = typeof value === 'string' || typeof value === 'number' ? String(value) : '';
  const common = { 'aria-label': label, 'aria-invalid': isFaulty };

  if (type === 'flag') {
    return (
      <input
        {...common}
        type="checkbox"
        checked={value === true}
        onChange={({ target }) => onChange(target.checked)}
      />
    );
  }
  if (Array.isArray(type)) {
    return (
      <select
        {...common}
        value={text || type[0][0]}
        onChange={({ target }) => onChange(type[target.selectedIndex][0])}
      >
        {type.map(([option, name]) => (
          <option key={option} value={option}>
            {name}
          </option>
        ))}
      </select>
    );
  }
  return (
    <input
      {...common}
      dir="auto"
      inputMode={type === 'number' ? 'decimal' : undefined}
      list={type === 'number' || type === 'text' ? undefined : suggestionsId(type)}
      placeholder={empty}
      value={typed ?? text}
      onBlur={() => setTyped(undefined)}
      onChange={({ target }) => {
        setTyped(target.value);
        onChange(
          target.value === '' ? undefined : type === 'number' ? numberOrText(target.value) : target.value,
        );
      }}
    />
  );
}

/** Text that is no number goes to the server as it is, which then says what is wrong with it. */
function numberOrText(text: string): number | string {
  return /^\s*-?(\d+\.?\d*|\.\d+)\s*$/.test(text) ? Number(text) : text;
}
