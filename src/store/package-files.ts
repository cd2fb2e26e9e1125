import { join } from 'node:path';

/** A file that ships with Adit. Threads and child processes need the built file even when the caller runs from source. */
export function packageFile(path: string): string {
  return join(__dirname, '../..', path);
}
