// Uploading files: for a new site, and onto one that exists.
import { smallSiteDocument } from '../support/small-site';
import {
  button,
  dashboard,
  expectAccessible,
  isWhollyInSight,
  LAPTOP,
  link,
  PHONE,
  region,
  scrollsSideways,
  shows,
} from './browser';

const site = dashboard();

const file = (name, text) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });

test('an upload shows its faults beside a preview, and is imported once mended', async () => {
  const page = await site.open('/upload');
  const choose = (lastLength, name = 'segments.csv') =>
    page
      .locator('[type=file]')
      .setInputFiles(file(name, `from,to,length (m)\n洞口,<b>J</b>,100\n<b>J</b>,وجه,${lastLength}\n`));
  await choose('far');
  await shows(region(page, 'Findings'), /1 fault to mend[^]*segments\.csv.*row 3/);
  await shows(region(page, 'Preview'), /洞口[^]*not to scale/);
  expect(await button(page, 'Import').isDisabled()).toBe(true);
  await expectAccessible(page);

  await choose('250', 'segments, mended.csv');
  await page.getByLabel('It takes the place of segments.csv').check();
  await button(page, 'Read it').click();
  await shows(region(page, 'Findings'), 'Ready to import');
  await button(page, 'Import').dblclick();
  await page.waitForURL(/setup/);
  const { scenarios } = await site.server.query('{ scenarios { nodes { name } } }');
  expect(scenarios.nodes.filter(({ name }) => name.startsWith('segments'))).toHaveLength(1);
  await link(page, 'Nodes').click();
  await page.getByLabel('Id of وجه').waitFor();
  expect(await page.locator('.node-name').allTextContents()).toContain('<b>J</b>');
});

/** A DXF file of straight lines. Its header says metres with 6, and inches with 1. */
function drawing(name, lines: number[][], units = 6) {
  const entities = lines.flatMap(([x, y, toX, toY]) => [
    0,
    'LINE',
    8,
    'AXIS',
    10,
    x,
    20,
    y,
    11,
    toX,
    21,
    toY,
  ]);
  const header = [0, 'SECTION', 2, 'HEADER', 9, '$INSUNITS', 70, units, 0, 'ENDSEC'];
  return file(
    name,
    [...header, 0, 'SECTION', 2, 'ENTITIES', ...entities, 0, 'ENDSEC', 0, 'EOF', ''].join('\n'),
  );
}

test("next week's drawing is previewed on the map, and it and a table change only their own parts", async () => {
  const { scenarioId } = await site.server.importScenario(smallSiteDocument());
  const stored = async () =>
    JSON.parse((await site.server.query(`{ scenario(id: "${scenarioId}") { content } }`)).scenario.content);
  const before = await stored();
  const page = await site.open(`/scenarios/${scenarioId}/setup`, LAPTOP);
  await link(page, 'Upload for this scenario').click();
  await page.locator('[type=file]').setInputFiles(
    drawing('week 2.dxf', [
      [0, 0, 540, 0],
      [200, 0, 200, 60],
    ]),
  );
  await shows(region(page, 'Findings'), /metres[^]*Gone[^]*"J" – "S"[^]*Added[^]*Moved[^]*"FACE"/);
  for (const kind of ['added', 'moved', 'gone'])
    expect(await page.locator(`.map-layer .${kind} path`).getAttribute('d')).toMatch(/L/);
  await expectAccessible(page);
  expect(await isWhollyInSight(page.locator('.map-layer .gone circle'))).toBe(true);
  await button(page, 'Keep missing roads').click();
  await shows(region(page, 'Findings'), /^(?![^]*Gone)/);
  await button(page, 'Import').click();
  await page.waitForURL(/plan/);
  const updated = await stored();
  expect(updated).toMatchObject({
    vehicles: before.vehicles,
    trips: before.trips,
    timeZone: 'Asia/Shanghai',
  });
  expect(updated.segments.find(({ from, to }) => [from, to].includes('FACE'))).toMatchObject({
    lanes: 1,
    lengthMeters: 140,
  });
  expect(updated.segments).toHaveLength(6);

  await page.goto(`${site.server.url}/upload?onto=${scenarioId}`);
  await page
    .locator('[type=file]')
    .setInputFiles(file('vehicles.csv', 'id,speed (km/h)\nA,20\nB,20\nD,15\n'));
  await shows(region(page, 'Findings'), /Ready to import[^]*"C" is gone[^]*"D" is new/);
  await button(page, 'Import').click();
  await page.waitForURL(/plan/);
  expect(await stored()).toMatchObject({
    segments: updated.segments,
    vehicles: [{ id: 'A' }, { id: 'B' }, { id: 'D' }],
  });
});

test('a doubtful unit and a curve in short pieces are each mended with a click, on a phone too', async () => {
  const page = await site.open('/upload', PHONE);
  const bend = (at) => [500 + 60 * Math.sin(at / 20), 60 - 60 * Math.cos(at / 20)];
  const curve = Array.from({ length: 30 }, (_, at) => [...bend(at), ...bend(at + 1)]);
  await page.locator('[type=file]').setInputFiles(drawing('decline.dxf', [[-2000, 0, 500, 0], ...curve], 1));
  await button(page, 'Read in metres').click();
  await shows(region(page, 'Findings'), /^(?![^]*inches)/);
  expect(await scrollsSideways(page)).toBe(false);

  await button(page, 'Remove decline.dxf').click();
  const rows = curve.map((_, at) => `N${at},N${at + 1},3`);
  await page
    .locator('[type=file]')
    .setInputFiles(file('curve.csv', ['from,to,length (m)', ...rows].join('\n')));
  await shows(region(page, 'What was read'), /Segments\s+30/);
  await button(page, 'Merge short pieces').click();
  await shows(region(page, 'What was read'), /Segments\s+1\s/);
});
