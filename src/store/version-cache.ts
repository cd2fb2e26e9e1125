import { LRUCache } from 'lru-cache';
import { notFound } from './rows';
import type { Database } from './store';

export type ReadMany<Value> = (database: Database, ids: readonly string[]) => Promise<Map<string, Value>>;

/**
 * Remembers rows that never change, so there is nothing to invalidate. Their ids are UUIDs, so one cache serves every
 * database of the process. Callers share what they get, and must not change it.
 */
export function cached<Value extends object>(
  countItems: (value: Value) => number,
  read: ReadMany<Value>,
): ReadMany<Value> {
  const cache = new LRUCache<string, Value>({
    max: 2000,
    maxSize: 500_000,
    sizeCalculation: (value) => countItems(value) + 1,
  });
  return async (database, ids) => {
    const values = new Map<string, Value>();
    for (const id of ids) {
      const value = cache.get(id);
      if (value) values.set(id, value);
    }
    const missing = [...new Set(ids)].filter((id) => !values.has(id));
    if (missing.length === 0) return values;
    for (const [id, value] of await read(database, missing)) {
      values.set(id, value);
      cache.set(id, value);
    }
    return values;
  };
}

/** Reads one, and throws an InputError where there is none. */
export function oneOf<Value>(
  what: string,
  read: ReadMany<Value>,
): (database: Database, id: string) => Promise<Value> {
  return async (database, id) => {
    const value = (await read(database, [id])).get(id);
    if (value === undefined) throw notFound(what, id);
    return value;
  };
}
