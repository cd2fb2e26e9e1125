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
  return run(path, readSource(path), {}, load);
}

/** As `load`, but from the source, with one edit made in one file. It shares no module with any other loader. */
export function sourceLoader({ file, edit }) {
  const modules = new Map();
  return function loadEdited(path) {
    if (modules.has(path)) return modules.get(path);
    const source = readSource(path);
    const edited = `${path}.ts` === file ? source.replace(...edit) : undefined;
    if (edited === source) throw new Error(`${file} no longer holds ${edit[0]}`);
    modules.set(path, {});
    return run(path, edited ?? source, modules.get(path), loadEdited);
  };
}

const readSource = (path) => readFileSync(join(root, `${path}.ts`), 'utf8');

function run(path, source, exports, loadOther) {
  const { code } = transformSync(source, {
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript' },
      transform: { useDefineForClassFields: false },
    },
    module: { type: 'commonjs' },
  });
  const requireOther = (name) =>
    name.startsWith('.') ? loadOther(join(dirname(path), name)) : require(name);
  new Function('exports', 'require', code)(exports, requireOther);
  return exports;
}

const readExample = (name) => JSON.parse(readFileSync(join(root, 'examples', `${name}.json`), 'utf8'));

/** An example with a plan that is the same on every machine, and its disturbances if it has any. */
export function plannedExample(name, iterations) {
  const scenario = load('src/model/parse-scenario').parseScenario(readExample(name));
  const [plan] = load('src/planning/solve').solve(scenario, { iterations }).front;
  return { scenario, plan, readDisturbances: () => readExample(`${name}.disturbances`) };
}

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Prints a Markdown table, and writes it to bench/out/. */
export function report(name, header, rows) {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`);
  mkdirSync(join(root, 'bench/out'), { recursive: true });
  writeFileSync(join(root, 'bench/out', `${name}.md`), lines.join(''));
  console.log(lines.join(''));
  const { user, system } = process.cpuUsage();
  console.log(`${Math.round((user + system) / 1e6)} s of CPU`);
}
