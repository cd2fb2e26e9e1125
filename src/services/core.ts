import type { Logger } from 'pino';
import type { Store } from '../store/store';
import type { Limits } from './limits';

/** What every process has, a server or not. */
export interface Core {
  store: Store;
  log: Logger;
  limits: Limits;
}

/** Something that lives as long as the process. */
export interface Part {
  start?(): Promise<void> | void;
  stop(): Promise<void> | void;
}
