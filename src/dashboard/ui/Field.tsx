import { useId, type ComponentProps, type ReactNode } from 'react';

interface Labelled {
  label: string;
  /** Puts the label before the control, not above it. */
  inline?: boolean;
}

export function InputField({ label, inline, ...input }: Labelled & ComponentProps<'input'>): ReactNode {
  return (
    <label className={inline ? 'field inline' : 'field'}>
      <span>{label}</span>
      <input {...input} />
    </label>
  );
}

export type Option<Value> = readonly [value: Value, name: string];

interface SelectProps<Value> extends Labelled {
  value: Value;
  options: readonly Option<Value>[];
  onChange: (value: Value) => void;
}

export function SelectField<Value extends string | number>(props: SelectProps<Value>): ReactNode {
  const { label, inline, value, options, onChange } = props;
  const labelId = useId();
  return (
    <label className={inline ? 'field inline' : 'field'}>
      <span id={labelId}>{label}</span>
      <select
        aria-labelledby={labelId}
        value={value}
        onChange={({ target }) => onChange(options[target.selectedIndex][0])}
      >
        {options.map(([option, name]) => (
          <option key={option} value={option}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}

export function CheckField({ label, ...input }: { label: ReactNode } & ComponentProps<'input'>): ReactNode {
  return (
    <label className="check">
      <input type="checkbox" {...input} />
      <span>{label}</span>
    </label>
  );
}
