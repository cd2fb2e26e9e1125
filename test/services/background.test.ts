import { once } from 'node:events';
import { solve } from '../../src/planning/solve';
import { Background, recoverJobs } from '../../src/services/runs/background';
import { callOffJobs, claimJob, enqueueJob } from '../../src/store/background-jobs';
import { driveShift } from '../../src/studies/drive';
import { startTestServer, type TestServer } from '../support/server';
import { smallSite } from '../support/small-site';
import { eventually } from '../support/wait';

let core: TestServer['deps'];
let background: Background;
let heard: string[];
const run = jest.fn();
const tasks = { test: { run, giveUp: async (_core, id, message) => void heard.push(`${id}: ${message}`) } };

beforeAll(async () => {
  core = (await startTestServer({ runs: 0 })).deps;
});
beforeEach(() => {
  heard = [];
  run.mockReset().mockImplementation(async (_workplace, id) => heard.push(`did ${id}`));
  background = new Background(core, tasks);
});
afterEach(() => background.stop());

const enqueue = (id) => enqueueJob(core.store, 'test', id);
const allDone = () => eventually(async () => (await core.store.prisma.backgroundJob.count()) === 0);

async function untilAborted({ signal }, id) {
  heard.push(`began ${id}`);
  await once(signal, 'abort');
  heard.push(`left ${id}`);
  signal.throwIfAborted();
}

test('a job is done once, in threads that drive as the calling thread does', async () => {
  const scenario = smallSite();
  const [plan] = solve(scenario, { iterations: 1 }).front;
  run.mockImplementation(async ({ threads }) =>
    heard.push(await threads.drive({ scenario, plan, shifts: [3] })),
  );
  await enqueue('a');
  await enqueue('a');
  background.start();
  await allDone();
  expect(heard).toEqual([[driveShift(scenario, plan, 3)]]);
});

test('a job gives way to a run, and is done after it', async () => {
  run.mockImplementationOnce(untilAborted);
  await enqueue('a');
  background.start();
  await eventually(() => heard.includes('began a'));
  await background.givingWayTo(async () => {
    await eventually(() => core.store.prisma.backgroundJob.findFirst({ where: { claim: null } }));
    heard.push('run ended');
  });
  await allDone();
  expect(heard).toEqual(['began a', 'left a', 'run ended', 'did a']);
});

test('a job that is called off is stopped, and not done again', async () => {
  run.mockImplementationOnce(untilAborted);
  await enqueue('a/1');
  background.start();
  await eventually(() => heard.includes('began a/1'));
  await callOffJobs(core.store, 'test', 'a/');
  await eventually(() => heard.includes('left a/1'));
  await enqueue('b');
  await allDone();
  expect(heard).toEqual(['began a/1', 'left a/1', 'did b']);
});

test('a job that fails is given up with its message', async () => {
  run.mockRejectedValueOnce(new Error('No luck.'));
  await enqueue('a');
  background.start();
  await allDone();
  expect(heard).toEqual(['a: No luck.']);
});

test('the job of a silent worker is done again, unless it has lost five', async () => {
  for (const [id, losses] of [
    ['a', 0],
    ['b', 4],
  ] as const) {
    await core.store.prisma.backgroundJob.create({
      data: { task: 'test', id, losses, queuedAt: new Date() },
    });
    await claimJob(core.store, { task: 'test', id });
  }
  await recoverJobs(core, tasks, 0);
  background.start();
  await allDone();
  expect(heard).toEqual(['b: It was interrupted 5 times, and was given up.', 'did a']);
});
