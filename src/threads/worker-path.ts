import { join } from 'node:path';

/** A worker's built file. Node can't load the source, so this holds from src/threads as well as from dist/threads. */
export function workerPath(name: string): string {
  return join(__dirname, '../../dist/threads', `${name}.js`);
}
