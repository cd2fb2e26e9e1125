// How a field is declared, and the TypeScript type that follows from a declaration. It is plain data, for the browser too.

export type Unit = 'meters' | 'kph' | 'seconds' | 'percent' | 'degrees';

export interface NumberValue {
  readonly type: 'number';
  readonly unit?: Unit;
  readonly whole?: true;
  /** Seconds counted from the start of the shift, so that a screen may show a time of day. */
  readonly moment?: true;
  readonly least?: number;
  /** A lower limit that is itself not allowed. */
  readonly above?: number;
  readonly most?: number;
}

export interface RecordValue {
  readonly type: 'record';
  /** What one is called in code and in the API. */
  readonly name: string;
  readonly fields: Fields;
}

export interface ListValue {
  readonly type: 'list';
  readonly of: Value;
  readonly most?: number;
}

export type Value =
  /** A job is a trip, a demand or an activity. */
  | { readonly type: 'id'; readonly refersTo?: 'node' | 'vehicle' | 'job' }
  | { readonly type: 'text' }
  | { readonly type: 'timeZone' }
  /** As `06:30`. */
  | { readonly type: 'timeOfDay' }
  | { readonly type: 'flag' }
  | { readonly type: 'choice'; readonly name: string; readonly choices: readonly (string | number)[] }
  | NumberValue
  | RecordValue
  | ListValue;

export type Field = Value & {
  /** A heading for tables and forms, without the unit. */
  readonly label: string;
  readonly description: string;
  readonly required?: true;
  /** Filled in on reading. A field added after a release has none, since programs build these objects without it. */
  readonly default?: unknown;
  /** Filled in on reading with the value of this other field. */
  readonly defaultFrom?: string;
  /** What leaving it out means, in a word or two, where there is no `default`. */
  readonly whenEmpty?: string;
};

export type Fields = Readonly<Record<string, Field>>;

export const UNIT_SIGNS: Record<Unit, string> = {
  meters: 'm',
  kph: 'km/h',
  seconds: 's',
  percent: '%',
  degrees: 'degrees',
};

/** Whether a scenario that has been read always has the field. */
export function isAlwaysThere(field: Field): boolean {
  return field.required === true || field.default !== undefined || field.defaultFrom !== undefined;
}

type AlwaysThere = { required: true } | { default: unknown } | { defaultFrom: string };

type TypeOf<V> = V extends { type: 'number' }
  ? number
  : V extends { type: 'flag' }
    ? boolean
    : V extends { choices: readonly (infer Choice)[] }
      ? Choice
      : V extends { fields: infer F }
        ? RecordOf<F>
        : V extends { of: infer Item }
          ? TypeOf<Item>[]
          : string;

type Flat<T> = { [Name in keyof T]: T[Name] };

export type RecordOf<F> = Flat<
  { -readonly [Name in keyof F as F[Name] extends AlwaysThere ? Name : never]: TypeOf<F[Name]> } & {
    -readonly [Name in keyof F as F[Name] extends AlwaysThere ? never : Name]?: TypeOf<F[Name]>;
  }
>;
