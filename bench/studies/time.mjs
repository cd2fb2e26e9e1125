// How long the command takes for five sizes of fleet, and for the next bay.
import { execFileSync } from 'node:child_process';
import { load, report } from '../dispatch/support.mjs';
import { checkOptions, example, examplePath, fiveSizes, flagsOf } from './support.mjs';

const flags = flagsOf({ scenario: 'decline', shifts: 20, 'time-limit': undefined });
const { kind, min, max } = fiveSizes(example(flags.scenario));
const command = [
  load('src/store/package-files').packageFile('dist/cli/main.js'),
  'study',
  examplePath(flags.scenario),
];
const limit = flags['time-limit'] === undefined ? [] : ['--time-limit', String(flags['time-limit'])];

const rows = [
  ['--fleet', `${kind}=${min}..${max}`],
  ['--bays', '1'],
].map((question) => {
  const begunMs = performance.now();
  // The shell's `times` gives the processor time of its child, threads and all.
  const script = ['-c', '"$@" && times', 'bash', process.execPath];
  const args = [...script, ...command, ...question, ...limit, '--shifts', String(flags.shifts), '--json'];
  const [json, , times] = execFileSync('bash', args, { encoding: 'utf8', maxBuffer: 2 ** 30 }).split('\n');
  const seconds = (performance.now() - begunMs) / 1000;
  const cpuSeconds = [...times.matchAll(/(\d+)m([\d.]+)s/g)].reduce(
    (sum, [, m, s]) => sum + 60 * m + Number(s),
    0,
  );
  const study = JSON.parse(json);
  checkOptions(study);
  const shifts = Math.min(...study.options.map(({ driven }) => driven.shifts));
  return [
    question.join(' '),
    study.options.length,
    shifts,
    `${seconds.toFixed(1)} s`,
    `${cpuSeconds.toFixed(0)} s`,
  ];
});
report('studies-time', ['study', 'options', 'shifts each', 'time', 'CPU'], rows);
