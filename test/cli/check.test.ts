import { adit, scratchFolder } from '../support/cli';
import { examplePath, readJsonFile } from '../support/examples';

const scratch = scratchFolder();
const scenario = examplePath('xie-2026');
const table8 = examplePath('xie-2026.table8.schedule');

test('conflicts are told in words, and alone do not fail the check', async () => {
  const { status, stdout } = await adit('check', scenario, table8);
  expect(status).toBe(0);
  expect(stdout).toContain('At 0:29:00, vehicle 4 and vehicle 5 cross at junction 6.');
});

test('the output of plan is checked by its first entry', async () => {
  const plan = scratch.write('plan.json', { front: [readJsonFile(table8), { trips: [] }] });
  const { stdout } = await adit('check', scenario, plan, '--json');
  expect(JSON.parse(stdout)).toMatchObject({
    violations: [],
    makespanSeconds: 8100,
    conflicts: { total: 2 },
  });
});

test('an invalid schedule exits with 1, and says who, where and when', async () => {
  const schedule = readJsonFile(table8);
  schedule.trips[0].visits[1].depart += 60;
  const { status, stdout } = await adit('check', scenario, scratch.write('invalid.json', schedule));
  expect(status).toBe(1);
  expect(stdout).toContain('At 0:01:00, trip 1 (vehicle 1) waits 60 s at 12, where it may not wait.');
});

test('a broken scenario exits with 2, and gives the line of each fault', async () => {
  const text =
    '{\n"nodes": [{"id": "A"}, {"id": "A"}],\n"segments": [{"from": "A", "to": "B", "lengthMeters": -1}]\n}';
  const { status, stderr } = await adit('check', scratch.write('broken.json', text), table8);
  expect(status).toBe(2);
  expect(stderr).toMatch(
    /line 2, column 25: nodes\[1\]\.id: .*\n.*line 3, column 28: .*"B".*\n.*line 3, column 39: .*above 0/,
  );
});

test.each([
  ['a missing file', () => ['check', scratch.path('none.json'), table8], 'no such file'],
  [
    'text that is not JSON',
    () => ['check', scenario, scratch.write('cut.json', '{"trips": [')],
    'not valid JSON',
  ],
  ['an unknown flag', () => ['check', scenario, table8, '--jsn'], 'unknown option'],
])('%s exits with 2 and no stack trace', async (_, args, expected) => {
  const { status, stderr } = await adit(...args());
  expect(status).toBe(2);
  expect(stderr).toContain(expected);
  expect(stderr).not.toMatch(/^\s+at /m);
});
