import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseScenario } from '../../src/model/parse-scenario';

export const root = join(__dirname, '../..');

export const examplePath = (name) => join(root, 'examples', `${name}.json`);
export const readJsonFile = (path) => JSON.parse(readFileSync(path, 'utf8'));
export const example = (name) => parseScenario(readJsonFile(examplePath(name)));

/** Reference material that belongs to others, and so lies beside the project and not in it. */
export const sharedPath = (path) => join(root, '../shared', path);

/** `test`, or a skipped test that says why, where the reference material is missing. */
export function testWithShared(name, body) {
  if (existsSync(sharedPath('.'))) return test(name, body);
  process.stderr.write(`Skipped, as ../shared is missing: ${name}\n`);
  return test.skip(name, body);
}
