import { readScenario, study } from '../../src/index';
import { expectSound, haul, haulDocument } from '../studies/support';
import { adit, scratchFolder } from '../support/cli';

const folder = scratchFolder();
const path = folder.write('haul.json', haulDocument());

test('a study prints the site as it is, then each fleet, then the bays', async () => {
  const flags = ['--fleet', 'muck=2..3', '--bays', '1', '--shifts', '3', '--iterations', '10', '--json'];
  const one = await adit('study', path, ...flags, '--threads', '2');
  expect(one.status).toBe(0);
  const { options } = JSON.parse(one.stdout);
  expect(options[0].scenario).toEqual(haul());
  expect(options.map(({ scenario }) => [scenario.vehicles.length, scenario.nodes.length])).toEqual([
    [4, 6],
    [2, 6],
    [3, 6],
    [4, 7],
    [4, 7],
    [4, 7],
  ]);
  for (const option of options) {
    expectSound(option);
    expect(option.driven.shifts).toBe(3);
    expect(option.driven.medianSeconds).toBeGreaterThan(option.plan.makespanSeconds);
    expect(option.driven.p90Seconds).toBeGreaterThanOrEqual(option.driven.medianSeconds);
  }
  expect(one.stderr).toMatch(/% {2}2 muck vehicles: planned/);
});

test('the table names each change, and what it saves', async () => {
  const lone = folder.write('lone.json', haulDocument({ trucks: 1, loads: 2 }));
  const calm = folder.write('calm.json', {});
  const flags = [
    '--speed-limit',
    'A..B=9',
    '--loading',
    '50',
    '--lanes',
    'A..B=2',
    '--copy',
    lone,
    '--disturbances',
    calm,
  ];
  const { status, stdout } = await adit('study', lone, ...flags, '--shifts', '2', '--iterations', '1');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Limit of 9 km\/h from A to B +0:20:40 +0:20:40 +0:20:40 +-8.0 +-8.0 to -8.0$/m);
  expect(stdout).toMatch(/^Loading in 50% of the time +0:11:40 .* 1.0 to 1.0$/m);
  expect(stdout).toContain('Each option was driven for 2 shifts. Policy: keep-order. Delays: none.');
});

test.each([
  [['--fleet', 'muck=8-12'], 'It must look like muck=4..8.'],
  [['--fleet', 'muck=3..2'], '--fleet: The smallest fleet, 3, is above the largest, 2.'],
  [['--time-limit', '0'], '--time-limit: "timeLimitSeconds" must be above 0'],
])('%j is refused', async (flags, message) => {
  const { status, stderr } = await adit('study', path, ...flags);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

describe('in the library', () => {
  test('an abort gives the options so far', async () => {
    const stop = new AbortController();
    const onUpdate = ({ options }) => options.length > 0 && stop.abort();
    const settings: any = { fleet: { kind: 'muck', min: 2, max: 3 }, iterations: 10, threads: 1 };
    const { options, omitted, progress } = await study(readScenario(haulDocument()), settings, {
      signal: stop.signal,
      onUpdate,
    });
    expect(options.map(({ label }) => label)).toEqual(['As it is']);
    expect(omitted.map(({ reason }) => reason)).toEqual(Array(2).fill('The study was stopped first.'));
    expect(progress).toBeLessThan(1);
  });

  test('a time limit that allows nothing ends the study, and says so', async () => {
    const { options, omitted } = await study(readScenario(haulDocument()), {
      bays: 1,
      timeLimitSeconds: 0.001,
    });
    expect(options).toEqual([]);
    expect(omitted[0]).toEqual({ label: 'As it is', reason: 'The time limit came first.' });
  });
});
