// How much longer it takes to import ten times the input. Flags: --size (of the smaller input) and --repeats.
import { mkdirSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { readFiles } from '../../dist/index.js';
import { INPUTS } from './inputs.mjs';

const { values } = parseArgs({
  options: { size: { type: 'string', default: '5000' }, repeats: { type: 'string', default: '3' } },
});
const [size, repeats] = [Number(values.size), Number(values.repeats)];

/** The least of several runs, as the first one also compiles the code. */
function measure(content, isUpdate) {
  const files = [{ name: 'input', content: Buffer.from(content) }];
  const onto = isUpdate ? readFiles(files).scenario : undefined;
  let [leastMs, segments] = [Infinity, 0];
  for (let run = 0; run < repeats; run++) {
    const start = performance.now();
    const { scenario, faults, warnings } = readFiles(files, { onto });
    leastMs = Math.min(leastMs, performance.now() - start);
    const [problem] = [...faults, ...warnings.filter(({ code }) => code === 'UNCONNECTED')];
    if (problem) throw new Error(problem.message);
    segments = scenario.segments.length;
  }
  return { ms: leastMs, segments };
}

const lines = [
  '| input | segments | ms | segments | ms | ratio of times |',
  '| --- | --: | --: | --: | --: | --: |',
];
console.log(lines.join('\n'));
const update = ['DXF, onto its own site', INPUTS['DXF, ends to join'], true];
for (const [name, make, isUpdate] of [...Object.entries(INPUTS), update]) {
  // The larger one first, so that the smaller is not slowed by warming up, which would flatter the ratio.
  const large = measure(make(10 * size), isUpdate);
  const small = measure(make(size), isUpdate);
  const cells = [
    name,
    small.segments,
    small.ms.toFixed(0),
    large.segments,
    large.ms.toFixed(0),
    (large.ms / small.ms).toFixed(1),
  ];
  lines.push(`| ${cells.join(' | ')} |`);
  console.log(lines.at(-1));
}
const out = new URL('../out/', import.meta.url);
mkdirSync(out, { recursive: true });
writeFileSync(new URL('formats.md', out), `${lines.join('\n')}\n`);
