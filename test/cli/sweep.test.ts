import { readdirSync, readFileSync } from 'node:fs';
import { describeSweep } from '../../src/cli/sweep/report';
import { EXPERIMENTS } from '../../src/planning/paper/experiments';
import { adit, scratchFolder } from '../support/cli';
import { examplePath, readJsonFile } from '../support/examples';

const scratch = scratchFolder();
const sweep = (folder, ...args) =>
  adit(
    'sweep',
    '--out',
    scratch.path(folder),
    '--seeds',
    '2',
    '--generations',
    '1',
    '--population-size',
    '4',
    ...args,
  );

test("reruns every table on the paper's case, beside the paper's figures, and draws it", async () => {
  const { status, stdout } = await sweep('all', '--json');
  expect(status).toBe(0);
  const { experiments } = JSON.parse(stdout);
  expect(experiments.map(({ table }) => table).join('')).toBe('23456666667777');
  expect(experiments[11]).toMatchObject({
    repair: true,
    maxGapSeconds: 480,
    runs: [{ seed: 1 }, { seed: 2 }],
  });
  expect(experiments[11].published[0]).toEqual({ makespanSeconds: 136 * 60, conflicts: { total: 2 } });
  // Nineteen gaps lie between the first departure and the last, whose trip takes from 15 to 40 min.
  for (const { front, minGapSeconds, maxGapSeconds } of experiments) {
    expect(front.at(-1).makespanSeconds).toBeGreaterThanOrEqual(19 * minGapSeconds + 15 * 60);
    expect(front[0].makespanSeconds).toBeLessThanOrEqual(19 * maxGapSeconds + 40 * 60);
  }
  expect(readdirSync(scratch.path('all'))).toHaveLength(3 + 14);
  expect(readFileSync(scratch.path('all/table-7-gap-8-population.svg'), 'utf8')).toMatch(
    /^<svg[^]*populations of seed 1/,
  );
});

test("runs on a user's scenario, without the paper's figures", async () => {
  const { status, stdout } = await sweep('own', examplePath('decline'), '--tables', '2');
  expect(status).toBe(0);
  expect(stdout).toMatch(/Table 2: kf 5, gaps 4-8 min, no repair\n {2}ours {3}\(\d/);
  expect(stdout).not.toMatch(/paper/i);
});

test('answers no where no schedule keeps the limits', async () => {
  const document = readJsonFile(examplePath('xie-2026'));
  const path = scratch.write('short.json', {
    ...document,
    rules: { ...document.rules, horizonSeconds: 3600 },
  });
  const { status, stdout } = await sweep('none', path, '--tables', '2');
  expect(status).toBe(1);
  expect(stdout).toContain("no schedule within the scenario's limits");
});

test.each([
  [['--tables', '8'], 'The tables are 2 to 7'],
  [['--seeds', '0'], 'whole number from 1 to 1000'],
  [['--settings', scratch.write('swept.json', { repair: false })], '"repair" is set by the sweep itself'],
  [['--out', scratch.write('a-file', 'text')], "Can't write"],
])('refuses %j', async (args, message) => {
  const { status, stderr } = await sweep('refused', ...args);
  expect(status).toBe(2);
  expect(stderr).toContain(message);
});

test("the summary gives means with standard errors, and counts the seeds that match all of the paper's front", () => {
  const point = (minutes, total): any => ({ makespanSeconds: 60 * minutes, conflicts: { total } });
  const fronts = [[point(100, 0), point(90, 4)], [point(110, 2)], []];
  const runs = fronts.map((front, at) => ({ seed: at + 1, generations: 1, front }));
  const result = {
    ...EXPERIMENTS[0],
    runs,
    front: fronts[0],
    population: [],
    published: [point(120, 2), point(95, 5)],
  };
  expect(describeSweep([result])).toMatch(/2\/3 +1.0 ± 1.0 +105.0 ± 5.0 +100.0 ± 10.0 +\(120, 2\) +1\/3/);
});
