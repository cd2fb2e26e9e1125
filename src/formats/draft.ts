// What a reader makes of a file: parts of a scenario, not yet checked, each knowing where it came from.
import type { Path } from '../model/fault';
import { LIST_FIELDS } from '../model/fields/scenario';
import type { Drawing } from './drawing/drawing';
import type { Findings } from './findings';
import type { ReadSettings } from './read-options';

export type Fields = Record<string, unknown>;

export type ListName = keyof typeof LIST_FIELDS;
export const LISTS = Object.keys(LIST_FIELDS) as ListName[];

export interface DraftEntry {
  fields: Fields;
  /** Where a field stands in the file; the whole entry, for an empty path or a field that it lacks. */
  placeOf: (path: Path) => string;
  /** It is there to be amended, so replacing a value of it needs no warning. */
  givesWay?: boolean;
  /** What to say of a missing field for which its table has no column. */
  lacks?: (path: Path) => { message: string; place: string } | undefined;
}

/** One table, or all the lists of one file. `settings` holds the fields outside the lists. */
export interface Draft extends Partial<Record<ListName | 'settings', DraftEntry[]>> {
  /** Rows that fill a field of another list's entries, such as the stops of trips. */
  part?: { list: ListName; field: string; rows: DraftEntry[] };
  /** Of a table: the fields that it has a column for. */
  columns?: string[];
  fileName?: string;
  /** The name of the scenario, if no file sets one. */
  title?: string;
  /** Lines that are yet to be joined into segments. */
  drawing?: Drawing;
}

export interface Source {
  fileName: string;
  settings: ReadSettings;
  findings: Findings;
}

export function entryAt(place: string, fields: Fields): DraftEntry {
  return { fields, placeOf: () => place };
}

/** Names that look alike become alike: one form of accents, one kind of space, and nothing invisible. */
export function tidyName(text: string): string {
  return text
    .replace(/[\u200B\uFEFF]/g, '')
    .replace(/\r\n|\s/g, ' ')
    .trim()
    .normalize('NFC');
}
