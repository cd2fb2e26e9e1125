import { describeComparison } from '../../src/cli/compare-report';
import { compare } from '../../src/simulation/compare';
import { site } from '../dispatch/site';
import { adit, scratchFolder } from '../support/cli';

const shift = (
  makespanSeconds,
  { lateSeconds = 0, total = 0, unfinishedTripIds = [] as string[] } = {},
): any => ({
  makespanSeconds,
  lateSeconds,
  conflicts: { total },
  unfinishedTripIds,
});
const against = (shifts) =>
  compare(['repair'], 3, (policy, at) => (policy === 'repair' ? shifts[at] : shift([1000, 2000, 3000][at])));

test('a gain, a loss and no sure difference are each told with their interval', () => {
  const words = (...ends) => describeComparison(against(ends.map((seconds) => shift(seconds))));
  expect(words(991, 1990, 2989)).toMatch(/makespan: 10 s shorter, or 0.5% \(8 s to 12 s\)$/);
  expect(words(1009, 2010, 3011)).toMatch(/makespan: 10 s longer, or 0.5% \(8 s to 12 s\)$/);
  expect(words(1009, 1999, 2989)).toMatch(/no sure difference \(from 24 s longer to 26 s shorter\)$/);
});

test('lateness and conflicts are told beside the makespan', () => {
  const late = [900, 1900, 2900].map((seconds) => shift(seconds, { lateSeconds: 30, total: 1 }));
  expect(describeComparison(against(late))).toMatch(
    /past deadlines: 30 s more.*\n.*3 conflicts[^]*no account of/,
  );
});

test('a shift that was not finished gives no gain', () => {
  const [repair] = against([shift(10, { unfinishedTripIds: ['a1'] }), shift(2000), shift(3000)]).policies;
  expect([repair.unfinishedShifts, repair.gain]).toEqual([1, undefined]);
});

describe('adit simulate', () => {
  const scratch = scratchFolder();
  const scenario = scratch.write('site.json', site('P=J J-K K-S', { a1: '0 P S P', b1: '0 P S P' }));
  const noise = ['--disturbances', scratch.write('noise.json', { speedNoise: 1 })];
  const json = async (...flags) =>
    JSON.parse((await adit('simulate', scenario, ...noise, '--json', ...flags)).stdout);

  test('site-rules plans nothing', async () => {
    const { status, stdout, stderr } = await adit('simulate', scenario, '--policy', 'site-rules');
    expect([status, stderr.includes('Planning'), stdout.includes('Planned')]).toEqual([0, false, false]);
    expect(stdout).toMatch(/Makespan +0:01:25/);
  });

  test('--shifts drives one seed after another', async () => {
    const { policies } = await json('--shifts', '2', '--seed', '4');
    const ends = [
      await json('--policy', 'site-rules', '--seed', '4'),
      await json('--policy', 'site-rules', '--seed', '5'),
    ];
    const [repair, rules] = policies;
    expect(rules.makespanSeconds.mean).toBe((ends[0].makespanSeconds + ends[1].makespanSeconds) / 2);
    expect(repair.gain.makespanSeconds.mean).toBe(rules.makespanSeconds.mean - repair.makespanSeconds.mean);
  });

  test('one shift is too few', async () => {
    const { status, stderr } = await adit('simulate', scenario, '--shifts', '1');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/from 2 to 1000/)]);
  });
});
