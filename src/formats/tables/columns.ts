// The tables of a scenario and their columns, for reading and for writing. They follow from the declared fields: a
// list of entries is a table, and so is a list of records inside an entry, such as a trip's stops.
import { nounOf } from '../../model/edits/editable';
import { SEGMENT_ENDS_FIELDS } from '../../model/fields/roads';
import { LIST_FIELDS, SETTING_FIELDS } from '../../model/fields/scenario';
import { UNIT_SIGNS, type Field, type Fields, type Unit } from '../../model/fields/types';
import { listed } from '../../model/words';
import { LISTS, type ListName } from '../draft';
import { CHOICE_SPELLINGS, COLUMN_SPELLINGS, NO, TABLE_HINTS, TABLE_KEYS, YES } from './spellings';
import { vocabulary, type Quantity } from './units';

export interface Choice {
  words: Map<string, unknown>;
  expected: string;
}

/** A `number` is a count or a load, in any unit. */
export type ColumnType = 'text' | 'list' | 'number' | 'timeOfDay' | Quantity | Choice;

export interface Column {
  /** With dots where it is nested: `rules.holding`. */
  field: string;
  /** As Adit writes it. */
  title: string;
  type: ColumnType;
  /** The other usual spellings, the likeliest first. */
  aliases: string[];
  declared: Field;
}

export interface Table {
  list: ListName | 'settings';
  /** The field of that list's entries which the rows fill, where they are no entries themselves. */
  part?: string;
  title: string;
  description: string;
  /** Words in the name of a sheet or file that point to this table. */
  hint: RegExp;
  /** It is not this table without all the fields of one of these sets. */
  keys: string[][];
  columns: Column[];
}

/** The columns of a part that say whose it is have their fields under this name: `owner.id`. */
export const OWNER = 'owner';

const QUANTITIES: Record<Unit, Quantity> = {
  meters: 'length',
  kph: 'speed',
  seconds: 'duration',
  percent: 'gradient',
  degrees: 'angle',
};

const YES_OR_NO: Choice = {
  expected: 'yes or no',
  words: vocabulary([
    [true, YES],
    [false, NO],
  ]),
};

function typeOf(field: Field): ColumnType {
  switch (field.type) {
    case 'id':
    case 'text':
    case 'timeZone':
      return 'text';
    case 'timeOfDay':
      return 'timeOfDay';
    case 'flag':
      return YES_OR_NO;
    case 'number':
      return field.unit ? QUANTITIES[field.unit] : 'number';
    case 'choice': {
      if (typeof field.choices[0] === 'number') return 'number';
      const words = field.choices.map((value): [unknown, string] => [
        value,
        `${value} ${CHOICE_SPELLINGS[`${field.name}.${value}`] ?? value}`,
      ]);
      return { expected: listed(field.choices.map(String), 'or'), words: vocabulary(words) };
    }
    case 'list':
    case 'record':
      if (field.type === 'list' && (field.of.type === 'id' || field.of.type === 'text')) return 'list';
      throw new Error(`No column can hold the field "${field.label}".`);
  }
}

function columnOf(table: string, field: string, declared: Field, spelledAs = field): Column {
  const unit = declared.type === 'number' && declared.unit;
  const noun = nounOf(table);
  const spellings = [
    field === 'id' && `${noun}_id ${noun} ${noun}_no name ${noun}_name 编号 名称`,
    COLUMN_SPELLINGS[`${table}.${spelledAs}`] ?? COLUMN_SPELLINGS[spelledAs],
    // A rule also goes by its name in a scenario's JSON.
    field.startsWith('rules.') && field.slice('rules.'.length),
  ];
  return {
    field,
    title: unit ? `${declared.label} (${UNIT_SIGNS[unit]})` : declared.label,
    type: typeOf(declared),
    aliases: spellings.flatMap((words) => (words ? words.split(' ') : [])),
    declared,
  };
}

function columnsOf(table: string, fields: Fields, prefix = ''): Column[] {
  return Object.entries(fields).flatMap(([name, field]) =>
    field.type === 'record'
      ? columnsOf(table, field.fields, `${prefix}${name}.`)
      : columnOf(table, prefix + name, field),
  );
}

function rowFieldsOf(field: Field): Fields | undefined {
  return field.type === 'list' && field.of.type === 'record' ? field.of.fields : undefined;
}

function tableOf(
  list: ListName,
  part: string | undefined,
  { label, description }: Field,
  columns: Column[],
): Table {
  const name = part ?? list;
  const required = columns.filter(({ declared }) => declared.required).map(({ field }) => field);
  return {
    list,
    part,
    title: label,
    description,
    hint: TABLE_HINTS[name] ?? new RegExp(label, 'i'),
    keys: TABLE_KEYS[name] ?? [required],
    columns,
  };
}

function ownerColumns(list: ListName): Column[] {
  if (list === 'segments')
    return Object.entries(SEGMENT_ENDS_FIELDS).map(([end, field]) =>
      columnOf(list, `${OWNER}.${end}`, field, end),
    );
  const noun = nounOf(list);
  const label = noun[0].toUpperCase() + noun.slice(1);
  const declared: Field = {
    type: 'id',
    required: true,
    label,
    description: `The id of the ${noun} that the row belongs to.`,
  };
  return [columnOf(list, `${OWNER}.id`, declared, noun)];
}

/** The table of a list, and those of the lists inside its entries. */
export function tablesOf(list: ListName, declared: Field): Table[] {
  const fields = Object.entries(rowFieldsOf(declared)!);
  const plain = Object.fromEntries(fields.filter(([, field]) => !rowFieldsOf(field)));
  const parts = fields.flatMap(([name, field]) => {
    const own = rowFieldsOf(field);
    return own ? tableOf(list, name, field, [...ownerColumns(list), ...columnsOf(name, own)]) : [];
  });
  return [tableOf(list, undefined, declared, columnsOf(list, plain)), ...parts];
}

export const SETTINGS: Table = {
  list: 'settings',
  title: 'Rules',
  description: 'A name and a value in each row.',
  hint: TABLE_HINTS.settings!,
  keys: [[]],
  columns: columnsOf('settings', SETTING_FIELDS),
};

/** As they are written. */
export const LIST_TABLES = LISTS.flatMap((list) => tablesOf(list, LIST_FIELDS[list]));

function inDegrees(label: string): Field {
  return { type: 'number', unit: 'degrees', label, description: 'In place of X and Y.' };
}

/** A node's place may also be given in degrees, though a scenario holds it as x and y. */
export const NODES: Table = {
  ...LIST_TABLES.find(({ list }) => list === 'nodes')!,
  columns: [
    ...LIST_TABLES.find(({ list }) => list === 'nodes')!.columns,
    ...columnsOf('nodes', { latitude: inDegrees('Latitude'), longitude: inDegrees('Longitude') }),
  ],
};
export const SEGMENTS = LIST_TABLES.find(({ list }) => list === 'segments')!;

/** As they are read. */
export const TABLES = [
  SETTINGS,
  ...LIST_TABLES.map((table) => (table.title === NODES.title ? NODES : table)),
];
