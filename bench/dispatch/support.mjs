// What the benchmarks of dispatch share.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { transformSync } from '@swc/core';

const root = join(import.meta.dirname, '../..');
const require = createRequire(import.meta.url);

/** A module of src/, as built, or one of the tests' generators. `path` is from the root, without its extension. */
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

const readExample = (name) => JSON.parse(readFileSync(join(root, 'examples', `${name}.json`), 'utf8'));

/** An example with a plan that is the same on every machine, and its disturbances if it has any. */
export function plannedExample(name, iterations) {
  const scenario = load('src/model/parse-scenario').parseScenario(readExample(name));
  const [plan] = load('src/planning/solve').solve(scenario, { iterations }).front;
  return { scenario, plan, readDisturbances: () => readExample(`${name}.disturbances`) };
}

/** Prints a Markdown table, and writes it to bench/out/. */
export function report(name, header, rows) {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`);
  mkdirSync(join(root, 'bench/out'), { recursive: true });
  writeFileSync(join(root, 'bench/out', `${name}.md`), lines.join(''));
  console.log(lines.join(''));
}
