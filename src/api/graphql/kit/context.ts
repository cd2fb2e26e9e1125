import DataLoader from 'dataloader';
import type { Caller } from '../../../services/access/caller';
import type { KeyedRequest } from '../../../services/access/keyed-request';
import type { Dependencies } from '../../../services/dependencies';
import type { Store } from '../../../store/store';

/** Reads many things at once, by id. An id that has nothing is left out. */
export type Batch<Value> = (store: Store, ids: readonly string[]) => Promise<Map<string, Value>>;

export interface Context {
  deps: Dependencies;
  caller: Caller;
  /** All ids that are asked for together with one `batch`, which must be a lasting function, are read in one call. */
  load: <Value>(batch: Batch<Value>, id: string) => Promise<Value | undefined>;
  /** How many values the answer's lists have so far. */
  answer: { values: number };
  /** Set for a mutation that came with an Idempotency-Key. */
  keyed?: KeyedRequest;
}

export function createContext(deps: Dependencies, caller: Caller): Context {
  const loaders = new Map<Batch<unknown>, DataLoader<string, unknown>>();
  const createLoader = (batch: Batch<unknown>): DataLoader<string, unknown> => {
    const read = async (ids: readonly string[]): Promise<unknown[]> => {
      const values = await batch(deps.store, [...new Set(ids)]);
      return ids.map((id) => values.get(id));
    };
    // Nothing is remembered, as a subscription keeps its context while the data changes.
    return new DataLoader(read, { cache: false });
  };
  const load = <Value>(batch: Batch<Value>, id: string): Promise<Value | undefined> => {
    const loader = loaders.get(batch) ?? createLoader(batch);
    loaders.set(batch, loader);
    return loader.load(id) as Promise<Value | undefined>;
  };
  return { deps, caller, load, answer: { values: 0 } };
}
