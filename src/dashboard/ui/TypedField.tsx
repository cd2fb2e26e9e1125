// The browser's own fields for numbers and times go by its language, and turn "12,5" or "07:00" into nothing.
import { useEffect, useRef, useState, type ComponentProps, type ReactNode } from 'react';
import { InputField } from './Field';
import { readNumber, readTimeOfDay } from './typed';

type Props = Omit<
  ComponentProps<typeof InputField>,
  'value' | 'defaultValue' | 'onChange' | 'min' | 'max'
> & {
  defaultValue?: string | number;
  /** Undefined while the field is empty or can't be read. */
  onChange?: (value: number | undefined, text: string) => void;
};

interface Reading {
  read: (text: string) => number | undefined;
  /** What to type instead. */
  advice: string;
}

/** Text that can't be read stops its form from being sent. */
export function TypedField({
  read,
  advice,
  defaultValue = '',
  onChange,
  ...rest
}: Props & Reading): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [text, setText] = useState(String(defaultValue));
  const isFaulty = text.trim() !== '' && read(text) === undefined;
  useEffect(() => input.current!.setCustomValidity(isFaulty ? advice : ''), [isFaulty, advice]);
  return (
    <InputField
      {...rest}
      ref={input}
      autoComplete="off"
      aria-invalid={isFaulty}
      value={text}
      onChange={({ target }) => {
        setText(target.value);
        onChange?.(read(target.value), target.value);
      }}
    />
  );
}

/** In a dialog, read it with `numberOf`. */
export function NumberField({ min, max, ...rest }: Props & { min?: number; max?: number }): ReactNode {
  const read = (text: string): number | undefined => {
    const value = readNumber(text);
    return value !== undefined && value >= (min ?? value) && value <= (max ?? value) ? value : undefined;
  };
  const range = `${min === undefined ? '' : ` from ${min}`}${max === undefined ? '' : ` up to ${max}`}`;
  const advice = `Type a number${range}, with no sign between its thousands.`;
  return <TypedField inputMode="decimal" {...rest} {...{ read, advice }} />;
}

/** Its value is in seconds after midnight. */
export function TimeField(props: Props): ReactNode {
  return (
    <TypedField
      placeholder="07:00"
      {...props}
      read={readTimeOfDay}
      advice="Type a time such as 07:00 or 19:30."
    />
  );
}
