import { readFiles } from '../../src/formats/read-files';
import { solve } from '../../src/planning/solve';
import { FileThread } from '../../src/services/files/file-thread';
import { DEFAULT_LIMITS } from '../../src/services/limits';
import { dxf } from '../formats/support';
import { example } from '../support/examples';
import { startTestServer, type TestServer } from '../support/server';
import { startShiftOn } from '../support/shift';
import { eventually } from '../support/wait';

let server: TestServer;
beforeAll(async () => (server = await startTestServer({ limits: { segments: 100 } })));
afterAll(() => server.stop());

const upload = (files) =>
  Object.entries<any>(files).map(([name, content]) => ({
    name,
    contentBase64: Buffer.from(content).toString('base64'),
  }));
const chain = (count) =>
  `from,to,length\n${Array.from({ length: count }, (_, at) => `${at},${at + 1},5`).join('\n')}`;

async function exported(input) {
  const query =
    'query ($input: ExportFileInput!) { exportFile(input: $input) { name mediaType contentBase64 } }';
  const { exportFile } = await server.query(query, { input });
  return { ...exportFile, content: Buffer.from(exportFile.contentBase64, 'base64') };
}

test('a preview gives the scenario so far, beside its faults', async () => {
  const files = upload({
    'a.dxf': dxf.file([
      dxf.line([0, 0], [100, 0], 'Bore'),
      dxf.line([30, 0], [30, 50], 'Bore'),
      dxf.line([0, 9], [9, 9], 'Wall'),
    ]),
    'fleet.csv': 'id,speed\nT,fast',
  });
  const { previewFiles } = await server.query(
    `query ($input: FilesInput!) { previewFiles(input: $input) {
      content nodes { id } segments { lengthMeters } faults { place } joins { kind node } joinCount missing layers { name used } } }`,
    { input: { files, layers: ['Bore'], units: 'FT', encoding: null } },
  );
  expect(previewFiles).toMatchObject({
    segments: [{ lengthMeters: 9.144 }, { lengthMeters: 21.336 }, { lengthMeters: 15.24 }],
    faults: [{ place: 'fleet.csv, row 2, column B' }],
    joins: [{ kind: 'BRANCH', node: 'N3' }],
    joinCount: 1,
    missing: expect.arrayContaining([expect.stringContaining('Work')]),
    layers: [
      { name: 'Bore', used: true },
      { name: 'Wall', used: false },
    ],
  });
  expect(JSON.parse(previewFiles.content).vehicles).toEqual([{ id: 'T' }]);
});

test('the template imports, and its export is the same scenario', async () => {
  const template = await exported({ format: 'TEMPLATE_XLSX' });
  const files = upload({ [template.name]: template.content });
  const { scenario } = await server.mutate('importFiles', { files }, 'scenario { id network { id } }');
  const json = await exported({ format: 'SCENARIO_JSON', scenarioId: scenario.id });
  expect(json.name).toBe('My-tunnel.scenario.json');
  expect(JSON.parse(json.content)).toEqual(readFiles([template]).scenario);
  expect(`${(await exported({ format: 'MAP_SVG', networkId: scenario.network.id })).content}`).toContain(
    '>Face A<',
  );
});

test.each([
  [
    upload({ 'a.csv': 'from,to,length\nA,B,0' }),
    { place: 'a.csv, row 2, column C', path: ['segments', '0', 'lengthMeters'] },
  ],
  [upload({ 'a.csv': chain(101) }), { code: 'LIMIT_EXCEEDED' }],
  [[{ name: 'a.csv', contentBase64: 'from,to' }], { path: ['files', '0', 'contentBase64'] }],
])('a bad upload gives user errors, and no scenario: %#', async (files, error) => {
  const { importFiles } = await server.query(
    'mutation ($input: ImportFilesInput!) { importFiles(input: $input) { scenario { id } userErrors { code path place } } }',
    { input: { files } },
  );
  expect(importFiles).toMatchObject({ scenario: null, userErrors: [error] });
});

test("a schedule is exported in the site's clock times, and only from one source", async () => {
  const scenario = { ...example('decline'), timeZone: 'Asia/Shanghai' };
  const { scenarioId } = await server.importScenario(scenario);
  const scheduleId = await server.storeSchedule(scenarioId, solve(scenario, { iterations: 1 }).front[0]);
  const { content } = await exported({
    format: 'SCHEDULE_CSV',
    scheduleId,
    startsAt: '2027-03-01T00:00:00Z',
  });
  expect(`${content}`).toContain(',08:00:00,08:00:00,0,0,');
  await expect(exported({ format: 'SCHEDULE_CSV', scenarioId })).rejects.toThrow('made from a schedule');
  await expect(exported({ format: 'MAP_SVG', scenarioId, scheduleId })).rejects.toThrow('only one');
});

test("a run's front is drawn, and a shift is exported as far as it has been driven", async () => {
  const { scenarioId, shiftId, first, report, schedule } = await startShiftOn(server);
  const [start, next] = schedule.trips.find(({ vehicleId }) => vehicleId === first).visits;
  await report(first, start.node);
  await report(first, next.node, new Date(Date.now() + 1000));
  const drivenNodes = async () =>
    `${(await exported({ format: 'SCHEDULE_CSV', shiftId })).content}`
      .trim()
      .split('\r\n')
      .slice(1)
      .map((row) => row.split(',')[2]);
  await eventually(async () => (await drivenNodes()).length > 1);
  expect(await drivenNodes()).toEqual([start.node, next.node]);

  const { run } = await server.mutate('startRun', { scenarioId, iterations: 50 }, 'run { id }');
  await server
    .subscribe(`subscription { runUpdated(runId: "${run.id}") { status } }`)
    .until(({ status }) => status === 'SUCCEEDED');
  expect(`${(await exported({ format: 'REPORT_HTML', runId: run.id })).content}`).toContain(
    'Lower bound with no conflict',
  );
});

describe('the file thread', () => {
  const preview = (thread: FileThread, rows) =>
    thread.run('preview', { upload: { files: upload({ 'a.csv': chain(rows) }) }, limits: DEFAULT_LIMITS });

  test('outlives a task that runs out of memory', async () => {
    const thread = new FileThread({ ...DEFAULT_LIMITS, fileMegabytes: 32 });
    await expect(preview(thread, 190_000)).rejects.toThrow('ADIT_MAX_FILE_MEGABYTES');
    expect((await preview(thread, 2)).nodes).toHaveLength(3);
  });

  test('refuses a task that waits behind too many, and ends one that takes too long', async () => {
    const thread = new FileThread({ ...DEFAULT_LIMITS, fileTasks: 1, fileSeconds: 0.001 });
    const first = preview(thread, 10_000);
    await expect(preview(thread, 1)).rejects.toThrow('ADIT_MAX_FILE_TASKS');
    await expect(first).rejects.toThrow('ADIT_MAX_FILE_SECONDS');
  });
});
