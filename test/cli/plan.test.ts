import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { adit, aditPath, scratchFolder } from '../support/cli';
import { examplePath, readJsonFile } from '../support/examples';

const scratch = scratchFolder();
const xie = examplePath('xie-2026');

test('it shows progress, the front and the bound, and writes a plan that `adit check` takes', async () => {
  const out = scratch.path('plan.json');
  const { status, stdout, stderr } = await adit('plan', xie, '--iterations', '500', '--out', out);
  expect(status).toBe(0);
  expect(stderr).toMatch(/ s {2}\d:\d\d:00 with 0 conflicts/);
  expect(stdout).toMatch(/^makespan +total trip time +conflicts +crossing/);
  expect(stdout).toMatch(/at most [\d.]+% from the best possible/);
  expect(stdout).toContain('ends before 0:45:00, given the 16 passings of junction 24');
  expect((await adit('check', xie, out)).stdout).toMatch(/^Valid[^]*Conflicts: none/);
});

test('Ctrl-C gives the best so far, as one JSON document', async () => {
  const child = spawn(process.execPath, [aditPath, 'plan', xie, '--time-limit', '100', '--json']);
  let stdout = '';
  child.stdout.on('data', (chunk) => (stdout += chunk));
  child.stderr.once('data', () => child.kill('SIGINT'));
  expect(await once(child, 'close')).toEqual([0, null]);
  const { front, lowerBoundSeconds } = JSON.parse(stdout);
  expect([front[0].conflicts.total, front[0].trips.length, lowerBoundSeconds]).toEqual([0, 20, 2700]);
});

test('with no schedule within the rules it says why, exits 1, and leaves an older plan alone', async () => {
  const document = readJsonFile(xie);
  const tight = scratch.write('tight.json', {
    ...document,
    rules: { ...document.rules, horizonSeconds: 600 },
  });
  const out = scratch.write('older.json', 'an older plan');
  const { status, stdout, stderr } = await adit('plan', tight, '--iterations', '100', '--json', '--out', out);
  expect([status, JSON.parse(stdout).front]).toEqual([1, []]);
  expect(stderr).toMatch(
    /The closest ends at 0:40:00.*after the horizon.*No schedule can end before 0:40:00/,
  );
  expect(readFileSync(out, 'utf8')).toBe('an older plan');
});

test.each([
  ['a folder that is missing', () => ['--out', scratch.path('no/plan.json')], /Can't write .*no such file/],
  ['the scenario as the output', (copy) => ['--out', copy], /it is an input/],
  ['a time limit below zero', () => ['--time-limit', '-1'], /--time-limit: .*must be above 0/],
  [
    "a paper's setting for the default solver",
    () => ['--repulsion', '5'],
    /--repulsion: .*Choose the solver "paper"/,
  ],
])('%s is refused before any search', async (_, flags, message) => {
  const copy = scratch.write('copy.json', readJsonFile(xie));
  const { status, stderr } = await adit('plan', copy, ...flags(copy));
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toContain('conflicts');
});
