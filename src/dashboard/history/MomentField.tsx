import { useState, type ReactNode } from 'react';
import { InputField } from '../ui/Field';

/** While a year is typed it passes through 0002, 0020 and 0202. */
export function isPlausible(moment: string): boolean {
  return /^(19[7-9]\d|2\d{3})-/.test(moment);
}

interface Props {
  label: string;
  type: 'date' | 'datetime-local';
  inline?: boolean;
  value: string;
  /** Called with a whole date, or with no text. */
  onChange: (value: string) => void;
}

/** Keeps a half-typed date to itself. */
export function MomentField({ value, onChange, ...field }: Props): ReactNode {
  const [typed, setTyped] = useState<string>();
  return (
    <InputField
      {...field}
      max={field.type === 'date' ? '2999-12-31' : '2999-12-31T23:59'}
      value={typed ?? value}
      onBlur={() => setTyped(undefined)}
      onChange={({ target }) => {
        setTyped(target.value);
        if (target.value === '' || isPlausible(target.value)) onChange(target.value);
      }}
    />
  );
}
