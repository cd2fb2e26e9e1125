import type { LIST_FIELDS } from './fields/scenario';
import { isRecord } from './shape';

export type Entry = Record<string, unknown>;
type ListName = keyof typeof LIST_FIELDS;

/**
 * What can be made out of a scenario whose shape may be wrong. Its sense is checked on this, so that one misspelt
 * field hides no other fault. Entries keep their places in their lists.
 */
export type Sketch = Record<ListName, Entry[]> & { rules: Entry };

export function sketchOf(document: unknown): Sketch {
  const top = entryOf(document);
  const list = (name: ListName): Entry[] => entriesOf(top[name]);
  return {
    rules: entryOf(top.rules),
    nodes: list('nodes'),
    segments: list('segments'),
    vehicles: list('vehicles'),
    trips: list('trips'),
    demands: list('demands'),
    activities: list('activities'),
  };
}

/** The entries of a list inside an entry, such as a trip's stops. */
export function entriesOf(value: unknown): Entry[] {
  return Array.isArray(value) ? value.map(entryOf) : [];
}

function entryOf(value: unknown): Entry {
  return isRecord(value) ? value : {};
}

/** An id that was written as a number is a fault of shape, but still names its entry. */
export function idOf(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

export function idsOf(entries: Entry[]): Set<string> {
  return new Set(entries.flatMap((entry) => idOf(entry.id) ?? []));
}
