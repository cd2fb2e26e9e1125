import { checkSchedule } from '../../src/model/check';
import { PAPER_PARAMETERS } from '../../src/planning/paper/settings';
import { plan } from '../../src/threads/plan';
import { example } from '../support/examples';
import { startTestServer, type TestServer } from '../support/server';
import { smallSite } from '../support/small-site';
import { eventually } from '../support/wait';

// The real planner, but for the one test that must decide when each front is found.
jest.mock('../../src/threads/plan', () => ({
  plan: jest.fn(jest.requireActual('../../src/threads/plan').plan),
}));

const RUN =
  'id status failure shortfall lowerBoundSeconds lowerBoundReason front { id makespanSeconds conflictCounts { total } }';
const FOLLOW = `subscription($id: ID!) { runUpdated(runId: $id) { ${RUN} } }`;

let server: TestServer;
let scenarioId;
beforeAll(async () => {
  server = await startTestServer();
  ({ scenarioId } = await server.importScenario(example('xie-2026')));
});

async function startRun(input, client = server) {
  const { run } = await client.mutate('startRun', { scenarioId, ...input }, 'run { id }');
  return { id: run.id, ...client.subscribe(FOLLOW, { id: run.id }) };
}

async function finishedRun(input) {
  const run = await startRun(input);
  expect(await run.ended).toEqual({});
  return run.received.at(-1);
}

test('each better front is streamed; a schedule keeps its id while it stays, and is usable after it has left', async () => {
  const scenario = smallSite();
  const [slow, risky, quick] = [400, 100, 300].map((gapSeconds) => pointOf(scenario, gapSeconds));
  let hooks, finish;
  jest.mocked(plan).mockImplementationOnce((_scenario, _options, given) => {
    hooks = given;
    return new Promise((resolve) => (finish = resolve));
  });
  const { scenarioId } = await server.importScenario(scenario);
  const { until, received, ended } = await startRun({ scenarioId });
  await until(({ status }) => status === 'RUNNING');
  await eventually(() => hooks);
  const seen = (front) =>
    until(
      (run) =>
        run.front.map((point) => point.makespanSeconds).join() ===
        front.map((point) => point.makespanSeconds).join(),
    );

  hooks.onBound({ seconds: 260, reason: 'one trip' });
  await until(({ lowerBoundSeconds }) => lowerBoundSeconds === 260);
  const ids: string[][] = [];
  for (const front of [[slow], [slow, risky], [quick, risky]]) {
    hooks.onFront(front);
    ids.push((await seen(front)).front.map(({ id }) => id));
  }
  finish({ front: [quick, risky], lowerBoundSeconds: 260, lowerBoundReason: 'one trip' });
  await ended;

  expect(received.at(-1)).toMatchObject({ status: 'SUCCEEDED', front: ids[2].map((id) => ({ id })) });
  expect([ids[1][0], ids[2][1], new Set(ids.flat()).size]).toEqual([ids[0][0], ids[1][1], 3]);
  const { shift } = await server.mutate('startShift', { scheduleId: ids[0][0] }, 'shift { status }');
  expect(shift.status).toBe('ACTIVE');
});

/** A drives to the face and back, and B does the same so much later. */
function pointOf(scenario, gapSeconds) {
  const times = { P: [0, 260], J: [20, 240], N: [40, 220], BAY: [80, 180] };
  const pass = (leg) =>
    Object.entries(times).map(([node, at]) => ({ node, arrive: at[leg], depart: at[leg] }));
  const route = [...pass(0), { node: 'FACE', arrive: 100, depart: 160 }, ...pass(1).reverse()];
  const trips = scenario.trips.map(({ id }, at) => ({
    id,
    visits: route.map(({ node, arrive, depart }) => ({
      node,
      arrive: arrive + at * gapSeconds,
      depart: depart + at * gapSeconds,
    })),
  }));
  return { ...checkSchedule(scenario, { trips }), trips };
}

test('the schedules of a real run are valid, and have the figures that the run gives', async () => {
  const { front } = await finishedRun({ iterations: 200 });
  expect(front[0].conflictCounts.total).toBe(0);
  for (const { id, makespanSeconds, conflictCounts } of front) {
    const { schedule } = await server.query(
      'query($id: ID!) { schedule(id: $id) { trips { id visits { node arrive depart } } conflicts { kind } } }',
      { id },
    );
    expect(checkSchedule(example('xie-2026'), schedule)).toMatchObject({
      violations: [],
      makespanSeconds,
      conflicts: conflictCounts,
    });
    expect(schedule.conflicts).toHaveLength(conflictCounts.total);
  }
});

test('a finished run has its bound, and a late subscriber gets it once', async () => {
  const run = await finishedRun({ iterations: 10 });
  expect(run).toMatchObject({
    status: 'SUCCEEDED',
    failure: null,
    shortfall: null,
    lowerBoundReason: expect.any(String),
  });
  expect(run.lowerBoundSeconds).toBeGreaterThan(0);
  expect(run.front.length).toBeGreaterThan(0);

  const late = server.subscribe(FOLLOW, { id: run.id });
  await late.ended;
  expect(late.received).toEqual([run]);
  const { userErrors } = await server.attempt('cancelRun', { runId: run.id });
  expect(userErrors).toMatchObject([{ code: 'RUN_ENDED' }]);
});

test('a run that finds nothing within the rules says why', async () => {
  const scenario = example('decline');
  const { scenarioId } = await server.importScenario({
    ...scenario,
    rules: { ...scenario.rules, horizonSeconds: 60 },
  });
  const run = await finishedRun({ scenarioId, iterations: 20 });
  expect(run).toMatchObject({
    status: 'SUCCEEDED',
    front: [],
    shortfall: expect.stringContaining('No schedule'),
  });
});

test("the paper's method takes every parameter by name", async () => {
  const { __type } = await server.query('{ __type(name: "PaperSettingsInput") { inputFields { name } } }');
  expect(__type.inputFields.map(({ name }) => name).sort()).toEqual(Object.keys(PAPER_PARAMETERS).sort());
  const paper = { generations: 2, populationSize: 6, weights: [4, 3, 2, 1], repair: null };
  const run = await finishedRun({ solver: 'PAPER', objective: 'TOTAL_TRIP_TIME', seed: 7, paper });
  expect(run.status).toBe('SUCCEEDED');
  const stored = await server.query('query($id: ID!) { run(id: $id) { solver objective seed } }', {
    id: run.id,
  });
  expect(stored.run).toEqual({ solver: 'PAPER', objective: 'TOTAL_TRIP_TIME', seed: 7 });
});

test.each([
  [{ scenarioId: 'nothing' }, 'NOT_FOUND', 'scenarioId'],
  [{ timeLimitSeconds: 0 }, 'INVALID_VALUE', 'timeLimitSeconds'],
  [{ timeLimitSeconds: 3601 }, 'LIMIT_EXCEEDED', 'timeLimitSeconds'],
  [{ solver: 'PAPER', paper: { xi1: 2 } }, 'INVALID_VALUE', 'xi1'],
  [{ paper: { repulsion: 5 } }, 'INVALID_VALUE', 'repulsion'],
])('%j is refused by name, and no run is made', async (input, code, field) => {
  const count = () => server.deps.store.prisma.run.count();
  const before = await count();
  const { run, userErrors } = await server.attempt('startRun', { scenarioId, ...input }, 'run { id }');
  expect([run, userErrors[0].code, userErrors[0].path.at(-1), await count()]).toEqual([
    null,
    code,
    field,
    before,
  ]);
});

test('the queue has a limit, and cancelling a run or removing its scenario frees a place', async () => {
  const idle = await startTestServer({ runs: 0, limits: { queuedRuns: 2 } });
  const input = { scenarioId: (await idle.importScenario(example('decline'))).scenarioId };
  const answers = await Promise.all([1, 2, 3, 4].map(() => idle.attempt('startRun', input, 'run { id }')));
  expect(answers.map(({ userErrors }) => userErrors[0]?.code).sort()).toEqual([
    'LIMIT_EXCEEDED',
    'LIMIT_EXCEEDED',
    undefined,
    undefined,
  ]);

  await idle.mutate('cancelRun', { runId: answers.find(({ run }) => run).run.id });
  const { ended, received, until } = await startRun(input, idle);
  await until();
  await idle.mutate('removeScenario', input);
  await ended;
  expect(received.map(({ status }) => status)).toEqual(['QUEUED', 'CANCELLED']);
});

test('cancelling frees the worker for the next run', async () => {
  const single = await startTestServer({ runs: 1 });
  const { scenarioId } = await single.importScenario(example('xie-2026'));
  const endless = await startRun({ scenarioId, iterations: 1_000_000_000 }, single);
  await endless.until(({ front }) => front.length > 0);
  const next = await startRun({ scenarioId, iterations: 10 }, single);
  expect((await next.until()).status).toBe('QUEUED');
  const { run } = await single.mutate('cancelRun', { runId: endless.id }, `run { ${RUN} }`);
  await next.until(({ status }) => status === 'SUCCEEDED');
  expect(run.front.length).toBeGreaterThan(0);
  expect(await single.query(`query($id: ID!) { run(id: $id) { ${RUN} } }`, { id: endless.id })).toEqual({
    run,
  });
});

test('a solver thread that runs out of memory fails only its own run', async () => {
  const healthy = await startRun({ iterations: 1_000_000_000 });
  await healthy.until(({ front }) => front.length > 0);
  const { limits } = server.deps;
  const { runMegabytes } = limits;
  limits.runMegabytes = 1;
  const run = await finishedRun({}).finally(() => (limits.runMegabytes = runMegabytes));
  expect(run).toMatchObject({ status: 'FAILED', failure: expect.stringContaining('memory') });
  expect((await server.mutate('cancelRun', { runId: healthy.id }, 'run { status }')).run.status).toBe(
    'CANCELLED',
  );
});
