// Lets a benchmark use the tests' generators, run against dist/.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { transformSync } from '@swc/core';

const root = join(import.meta.dirname, '../..');
const require = createRequire(import.meta.url);

/** `path` is from the project's root, without its extension. */
export function load(path) {
  if (path.startsWith('src/')) return require(join(root, 'dist', path.slice('src/'.length)));
  const { code } = transformSync(readFileSync(join(root, `${path}.ts`), 'utf8'), {
    jsc: { target: 'es2022', parser: { syntax: 'typescript' } },
    module: { type: 'commonjs' },
  });
  const exports = {};
  new Function('exports', 'require', code)(exports, (name) => load(join(dirname(path), name)));
  return exports;
}
