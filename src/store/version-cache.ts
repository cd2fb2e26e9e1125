import { LRUCache } from 'lru-cache';
import type { Database } from './store';

/**
 * Remembers rows that never change, so there is nothing to invalidate. Their ids are UUIDs, so one cache serves every
 * database of the process. Callers share what they get, and must not change it.
 */
export function cachedById<Value extends object>(
  read: (database: Database, id: string) => Promise<Value>,
  countItems: (value: Value) => number,
): (database: Database, id: string) => Promise<Value> {
  const cache = new LRUCache<string, Value, Database>({
    max: 500,
    maxSize: 500_000,
    sizeCalculation: (value) => countItems(value) + 1,
    fetchMethod: (id, _stale, { context }) => read(context, id),
    ignoreFetchAbort: true,
  });
  return (database, id) => cache.forceFetch(id, { context: database });
}
