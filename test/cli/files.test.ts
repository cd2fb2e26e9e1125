import { readFileSync } from 'node:fs';
import { encode } from 'iconv-lite';
import { dxf } from '../formats/support';
import { adit, scratchFolder } from '../support/cli';

const folder = scratchFolder();
const drawing = folder.write(
  'a.dxf',
  dxf.file([
    dxf.line([0, 0], [100, 0]),
    dxf.line([102, 0], [300, 0]),
    dxf.text([0, 1], 'P'),
    dxf.text([300, 1], 'F'),
  ]),
);
const tables = [
  folder.write('fleet.csv', 'id;speed\nT;36'),
  folder.write('trips.csv', 'vehicle;from;site;dwell\nT;P;F;1 min'),
];

test('a drawing and tables are planned, checked, simulated and exported as they are', async () => {
  const scenario = [drawing, ...tables, '--join-within', '3'];
  const { stdout } = await adit('plan', ...scenario, '--iterations', '10', '--json');
  const plan = folder.write('plan.json', encode(stdout, 'utf-16le', { addBOM: true }));
  expect(JSON.parse((await adit('check', ...scenario, plan, '--json')).stdout)).toMatchObject({
    violations: [],
    makespanSeconds: 120,
  });
  const driven = folder.write(
    'driven.json',
    (await adit('simulate', ...scenario, '--schedule', plan, '--json')).stdout,
  );
  expect(
    (await adit('export', 'schedule-csv', ...scenario, '--driven', driven, '--starts-at', '06:00')).stdout,
  ).toContain('T,T-1,P,plain,06:02:00');
  expect(await adit('export', 'report-html', ...scenario, '--schedule', plan, '--point', '2')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('holds 1 schedule'),
  });
});

test('import prints only the scenario as JSON, and tells the rest beside it', async () => {
  const { status, stdout, stderr } = await adit('import', drawing, '--json');
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { segments: [{}, {}], vehicles: [], trips: [] }]);
  expect(stderr).toMatch(/was not joined[^]*Missing before it can be planned/);
});

test('a network alone is not planned', async () => {
  expect(await adit('plan', drawing)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Missing. Vehicles'),
  });
});

test('neither a filled-in template nor an input is overwritten', async () => {
  const path = folder.path('site.xlsx');
  expect((await adit('template', path)).status).toBe(0);
  const content = readFileSync(path);
  for (const command of [['template'], ['import', path, '--out'], ['export', 'map-svg', path, '--out']])
    expect(await adit(...command, path)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Can't write"),
    });
  expect(readFileSync(path)).toEqual(content);
});

test("next week's drawing goes onto the site, and the import says what has changed", async () => {
  const site = folder.write(
    'site.json',
    (await adit('import', drawing, ...tables, '--join-within', '3', '--json')).stdout,
  );
  const next = folder.write('b.dxf', dxf.file([dxf.line([0, 0], [330, 0]), dxf.line([200, 0], [200, 40])]));
  const { stdout, stderr } = await adit('import', next, '--onto', site, '--json');
  expect(JSON.parse(stdout)).toMatchObject({
    vehicles: [{ id: 'T' }],
    trips: [{ site: 'F' }],
    nodes: expect.arrayContaining([expect.objectContaining({ id: 'F', x: 330 })]),
  });
  expect(stderr).toMatch(
    /read as metres[^]*Added:[^]*is new, and 40 m long[^]*Moved:\n {2}The node "F": moved 30 m/,
  );
  expect(await adit('import', next, '--onto', site, '--out', site)).toMatchObject({ status: 2 });
});
