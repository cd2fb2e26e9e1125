// What a reader makes of a file: parts of a scenario, not yet checked, each knowing where it came from.
import type { Path } from '../model/fault';
import type { ListName } from '../model/sketch';
import type { Drawing } from './drawing/drawing';
import type { Findings } from './findings';
import type { ReadSettings } from './read-options';

export type Fields = Record<string, unknown>;

export interface DraftEntry {
  fields: Fields;
  /** Where a field stands in the file; the whole entry, for an empty path or a field that it lacks. */
  placeOf(path: Path): string;
}

/** `settings` holds the fields outside the lists. `bends` are points that belong to a segment, in order. */
export type DraftList = ListName | 'settings' | 'bends';

/** One table, or all the lists of one file. */
export interface Draft extends Partial<Record<DraftList, DraftEntry[]>> {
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

/** To the millimetre, which also removes the noise of converting units. */
export function roundMeters(meters: number): number {
  return Math.round(meters * 1000) / 1000 + 0;
}

/** Names that look alike become alike: one form of accents, one kind of space, and nothing invisible. */
export function tidyName(text: string): string {
  return text
    .replace(/[\u200B\uFEFF]/g, '')
    .replace(/\r\n|\s/g, ' ')
    .trim()
    .normalize('NFC');
}
