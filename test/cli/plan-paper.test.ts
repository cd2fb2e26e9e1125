import { checkSchedule, plan } from '../../src';
import { adit } from '../support/cli';
import { example, examplePath } from '../support/examples';

test('the command line and the library give one valid front for a seed, whatever the threads', async () => {
  const flags = '--solver paper --generations 3 --population-size 8 --no-repair --seed 5 --threads 2 --json';
  const { status, stdout } = await adit('plan', examplePath('xie-2026'), ...flags.split(' '));
  expect(status).toBe(0);

  const scenario = example('xie-2026');
  const paper = { generations: 3, populationSize: 8, repair: false };
  const onFront = jest.fn();
  const { front } = await plan(scenario, { solver: 'paper', seed: 5, threads: 1, paper }, { onFront });
  expect(front).not.toEqual([]);
  expect(JSON.parse(stdout).front).toEqual(JSON.parse(JSON.stringify(front)));
  expect(front.flatMap((point) => checkSchedule(scenario, point).violations)).toEqual([]);
  expect(onFront.mock.calls.length).toBeGreaterThan(1);
});

test("a gap beyond the scenario's is refused by its flag", async () => {
  const { status, stderr } = await adit(
    'plan',
    examplePath('xie-2026'),
    '--solver',
    'paper',
    '--max-gap-seconds',
    '600',
  );
  expect(status).toBe(2);
  expect(stderr).toMatch(/--max-gap-seconds.*60 s to 480 s, but is 600/);
});
