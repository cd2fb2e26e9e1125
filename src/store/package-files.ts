import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A file that ships with Adit. Threads and child processes need the built file even when the caller runs from source. */
export function packageFile(path: string): string {
  return join(__dirname, '../..', path);
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string }).version;
}
