import { checkSchedule, InputError, plan, readScenario, readSchedule } from '../../src';
import { solve } from '../../src/planning/solve';
import { example, examplePath, readJsonFile } from '../support/examples';

const xie = example('xie-2026');

test('the library reads a scenario, plans it and checks the result', async () => {
  const scenario = readScenario(JSON.stringify(readJsonFile(examplePath('xie-2026-gap4'))));
  const bounds = [];
  const result = await plan(
    scenario,
    { timeLimitSeconds: 3600, threads: 2 },
    { onBound: (bound) => bounds.push(bound) },
  );
  expect(checkSchedule(scenario, readSchedule(result))).toMatchObject({
    violations: [],
    makespanSeconds: 5820,
  });
  expect(bounds).toEqual([{ seconds: 5820, reason: result.lowerBoundReason }]);
});

test('one thread gives what the calling thread gives', async () => {
  expect(await plan(xie, { iterations: 1000, seed: 3 })).toEqual(solve(xie, { iterations: 1000, seed: 3 }));
});

test('threads that share their best give one result for one seed and iteration limit', async () => {
  const run = (threads) => plan(xie, { iterations: 7000, threads });
  const [first, second, alone] = await Promise.all([run(2), run(2), run(1)]);
  expect(first).toEqual(second);
  expect(first).not.toEqual(alone);
});

test.each([
  ['a timed run', { timeLimitSeconds: 3600, threads: 2 }],
  ['threads in step', { iterations: 1e12, threads: 2 }],
  ["the paper's method", { solver: 'paper', paper: { generations: 1e6, stallThreshold: 0 } }],
])('an abort of %s gives the best so far', async (_, options) => {
  const stop = new AbortController();
  let first;
  const onFront = (front) => {
    first ??= front[0];
    stop.abort();
  };
  const { front } = await plan(xie, options, { signal: stop.signal, onFront });
  expect(front[0].conflicts.total).toBeLessThanOrEqual(first.conflicts.total);
  expect(checkSchedule(xie, front[0]).violations).toEqual([]);
});

test('a run that is aborted before it starts keeps the front that it was given', async () => {
  const { front } = solve(xie, { iterations: 200 });
  expect(await plan(xie, {}, { signal: AbortSignal.abort(), startFrom: front })).toMatchObject({
    front,
    lowerBoundSeconds: 2400,
  });
});

test('a thread that crashes, or runs out of memory, fails only its own plan', async () => {
  const broken = { ...xie, trips: [{ ...xie.trips[0], site: 'nowhere' }] };
  const [crashed, starved, sound] = await Promise.allSettled([
    plan(broken, { iterations: 10 }),
    plan(example('district'), { iterations: 1e9 }, { memoryLimitMegabytes: 8 }),
    plan(xie, { iterations: 10 }),
  ]);
  expect(crashed.reason.message).toMatch(/^A thread of the search failed/);
  expect(starved.reason.message).toBe('The search needed more than its 8 MB of memory.');
  expect(sound.value.front[0].conflicts.total).toBe(0);
});

test('what onFront throws fails the plan', async () => {
  const onFront = () => {
    throw new Error('No room.');
  };
  await expect(plan(xie, { timeLimitSeconds: 3600, threads: 1 }, { onFront })).rejects.toThrow('No room.');
});

test.each([
  [{ timeLimitSeconds: 0 }, ['timeLimitSeconds']],
  [{ timeLimit: 5 }, ['timeLimit']],
  [{ threads: 1.5 }, ['threads']],
  [{ solver: 'best' }, ['solver']],
  [{ solver: 'paper', iterations: 5 }, ['iterations']],
  [{ paper: { repulsion: 5 } }, ['paper', 'repulsion']],
  [{ solver: 'paper', paper: { xi1: 2 } }, ['paper', 'xi1']],
])('%j is refused by name', async (options, path) => {
  const error = await plan(xie, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.faults).toMatchObject([{ path }]);
});
