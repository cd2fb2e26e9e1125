import { drivePlan } from '../../src/studies/drive';
import { adit, scratchFolder } from '../support/cli';
import { smallSite, smallSiteDocument } from '../support/small-site';

const site = scratchFolder().write('site.json', smallSiteDocument());
const plan = (...flags) => adit('plan', site, '--iterations', '50', ...flags);

test('--shifts sets each plan as it is driven beside its promise', async () => {
  const { front, recommendedIndex } = JSON.parse(
    (await plan('--shifts', '5', '--seed', '3', '--json')).stdout,
  );
  expect(front.map(({ driven }) => driven)).toEqual(
    front.map((point) => drivePlan(smallSite(), point, { shifts: 5, seed: 3 })),
  );
  expect(front[recommendedIndex].driven.medianSeconds).toBeGreaterThan(
    front[recommendedIndex].makespanSeconds,
  );
  expect((await plan('--shifts', '3')).stdout).toMatch(
    /^makespan +as driven +90% by[^]*Recommended: the plan with 0 conflicts[^]*3 shifts.*drives up to 20% longer/,
  );
});

test('a search with a limit drives nothing unasked', async () => {
  const { stdout, stderr } = await plan();
  expect([stdout.includes('Add --shifts 20'), stderr.includes('Driving')]).toEqual([true, false]);
});

test('two shifts are refused', async () => {
  expect(await plan('--shifts', '2')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/from 3 to 1000/),
  });
});
