import { expectSound, haulDocument, studyHere, haul } from '../studies/support';
import { spawnAdit } from '../support/server-process';
import { startTestServer, type TestServer } from '../support/server';
import { eventually } from '../support/wait';

const STUDY =
  'id status progress title omitted { label } fleet { message } options { label kind plannedSeconds driven { shifts medianSeconds } }';
const FOLLOW = `subscription($id: ID!) { studyUpdated(studyId: $id) { ${STUDY} } }`;

async function start(server: TestServer, input) {
  const { study } = await server.mutate('startStudy', input, 'study { id }');
  return { id: study.id, ...server.subscribe(FOLLOW, { id: study.id }) };
}

describe('on a server that works', () => {
  let server: TestServer;
  let site;
  beforeAll(async () => {
    server = await startTestServer();
    site = await server.importScenario(haulDocument());
  });

  test('options stream in, each with a valid scenario and plan, and the site stays as it was', async () => {
    const siteNow = () =>
      server.query(
        `{ scenarios { nodes { version content } } network(id: "${site.networkId}") { version } }`,
      );
    const before = await siteNow();
    const copies = [{ label: '<b>Wide</b>', content: JSON.stringify(haulDocument({ lanes: 2 })) }];
    const fleet = { kind: 'MUCK', min: 2, max: 3 };
    const { id, received, ended } = await start(server, {
      scenarioId: site.scenarioId,
      fleet,
      copies,
      shifts: 2,
      iterations: 10,
      bays: null,
    });
    expect(await ended).toEqual({});
    const last = received.at(-1);
    expect(last).toMatchObject({
      status: 'SUCCEEDED',
      progress: 1,
      omitted: [],
      title: '2 to 3 muck vehicles; <b>Wide</b>',
    });
    expect(last.options.map(({ kind, driven }) => `${kind} ${driven.shifts}`)).toEqual([
      'NONE 2',
      'FLEET 2',
      'FLEET 2',
      'COPY 2',
    ]);
    expect(received.some(({ status, options }) => status === 'RUNNING' && options.length > 0)).toBe(true);

    const { study } = await server.query(
      `{ study(id: "${id}") { options { scenarioContent planContent } } }`,
    );
    for (const { scenarioContent, planContent } of study.options)
      expectSound({ scenario: JSON.parse(scenarioContent), plan: JSON.parse(planContent) });
    expect(JSON.parse(study.options[1].scenarioContent).vehicles).toHaveLength(2);
    expect(await siteNow()).toEqual(before);
    expect(await server.deps.store.prisma.studyStep.count()).toBeLessThanOrEqual(4);
    expect((await server.attempt('cancelStudy', { studyId: id })).userErrors[0].code).toBe('STUDY_ENDED');
  });

  test('a cancelled study keeps its options, and leaves no job', async () => {
    const { id, until, ended, received } = await start(server, {
      scenarioId: site.scenarioId,
      shifts: 1000,
      iterations: 1,
    });
    await until(({ options }) => options.length > 0);
    await server.mutate('cancelStudy', { studyId: id });
    await ended;
    expect(received.at(-1)).toMatchObject({ status: 'CANCELLED', options: [{ label: 'As it is' }] });
    expect(received.at(-1).options[0].driven.shifts).toBeLessThan(1000);
    expect(await server.deps.store.prisma.backgroundJob.count()).toBe(0);
  });

  test('a time limit cuts the shifts short', async () => {
    const { ended, received } = await start(server, {
      scenarioId: site.scenarioId,
      shifts: 1000,
      timeLimitSeconds: 0.1,
    });
    await ended;
    expect(received.at(-1).status).toBe('SUCCEEDED');
    expect(received.at(-1).options[0].driven.shifts).toBeLessThan(1000);
  });

  test.each([
    [{ copies: [{ content: '{"nodes": 1, "segments": []}' }] }, 'INVALID_VALUE', ['copies', '0', 'nodes']],
    [{ disturbances: '{' }, 'INVALID_JSON', []],
    [{ timeLimitSeconds: 3601 }, 'LIMIT_EXCEEDED', ['timeLimitSeconds']],
    [{ scenarioId: 'nothing' }, 'NOT_FOUND', ['scenarioId']],
  ])('%j is refused', async (input, code, path) => {
    const { userErrors } = await server.attempt('startStudy', { scenarioId: site.scenarioId, ...input });
    expect(userErrors[0]).toMatchObject({ code, path });
  });
});

test('a study outlives the death of its worker, with the result that one thread gives', async () => {
  const server = await startTestServer({ runs: 0 });
  const { prisma } = server.deps.store;
  const { scenarioId } = await server.importScenario(haulDocument());
  const options = { loading: [{ percent: 50 }], shifts: 2, iterations: 10 };
  const { received, ended } = await start(server, { scenarioId, ...options });
  const worker = spawnAdit(['worker'], { DATABASE_URL: server.databaseUrl });
  await eventually(() => prisma.backgroundJob.findFirst({ where: { claim: { not: null } } }));
  await worker.kill();
  const { count } = await prisma.backgroundJob.updateMany({
    where: { claim: { not: null } },
    data: { heartbeatAt: new Date(0) },
  });
  expect(count).toBeGreaterThan(0);
  await startTestServer({ databaseUrl: server.databaseUrl });
  await ended;
  const figuresOf = (study) =>
    study.options.map(({ plannedSeconds, driven }) => [plannedSeconds, driven.medianSeconds]);
  expect(figuresOf(received.at(-1))).toEqual(figuresOf(studyHere(haul(), options, { trialShifts: 4 })));
});
