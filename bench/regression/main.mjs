// Shows whether a change has moved any seeded result.
// Usage: main.mjs [--record] [--build FOLDER] [WORD], where WORD picks the cases that have it in their names.
import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { loadBuild } from './build.mjs';
import { CASES } from './cases.mjs';

const { values, positionals } = parseArgs({
  options: { record: { type: 'boolean' }, build: { type: 'string' } },
  allowPositionals: true,
});
const adit = await loadBuild(values.build);
const file = new URL('recorded.json', import.meta.url);
const recorded = JSON.parse(readFileSync(file, 'utf8'));

for (const [name, run] of Object.entries(CASES)) {
  if (!name.includes(positionals[0] ?? '')) continue;
  const result = await run(adit);
  if (result === recorded[name]) {
    console.log(`same     ${name}`);
    continue;
  }
  console.log(`CHANGED  ${name}\n  was ${recorded[name]}\n  is  ${result}`);
  if (values.record) recorded[name] = result;
  else process.exitCode = 1;
}
if (values.record) writeFileSync(file, `${JSON.stringify(recorded, null, 2)}\n`);
