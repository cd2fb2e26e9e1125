// From a newcomer's first visit to a plan: signing in, uploading, editing, planning and exporting.
import { smallSiteDocument } from '../support/small-site';
import { eventually } from '../support/wait';
import {
  button,
  centreOf,
  dashboard,
  downloaded,
  expectAccessible,
  link,
  region,
  row,
  shows,
} from './browser';

const site = dashboard({ examples: true });

const scenarioNamed = async (name: RegExp) =>
  (await site.server.query('{ scenarios { nodes { id name } } }')).scenarios.nodes.find((one) =>
    name.test(one.name),
  );
const file = (name, text) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });

test('a wrong key is refused with the reason, and a right one opens the scenarios', async () => {
  const page = await site.open('/', { key: null, expectedErrors: /401/ });
  for (const [key, reason] of [
    ['钥匙', /not a key/],
    ['no-such-key', /key/i],
  ] as const) {
    await page.getByLabel('Key').fill(key);
    await button(page, 'Sign in').click();
    await shows(page.getByRole('alert'), reason);
  }
  await expectAccessible(page);
  await page.getByLabel('Key').fill(site.server.key);
  await page.keyboard.press('Enter');
  await link(page, 'Twin-bore tunnel, one shift (synthetic)').waitFor();
  await expectAccessible(page);

  await button(page, 'Dark theme').click();
  await page.goto(`${site.server.url}/scenarios/gone/plan`);
  await shows(page.getByRole('main'), 'There is no such scenario');
  expect(await page.locator('html').getAttribute('data-theme')).toBe('dark');
});

test('one click takes a newcomer from the printed link to moving vehicles', async () => {
  const page = await site.open('/', { colorScheme: 'dark' });
  await button(page.getByRole('listitem').filter({ hasText: 'decline' }), 'Rehearse').click();
  const vehicle = page.locator('[data-vehicle] svg').first();
  const start = await centreOf(vehicle);
  await eventually(async () => (await centreOf(vehicle)).x > start.x + 10);
  expect(page.url()).toMatch(/\/shifts\/[\w-]+\/live$/);
  await shows(region(page, 'The shift'), 'Rehearsal at 20× speed');

  await page.goto(site.server.url);
  await button(page, 'End rehearsal').click();
  await button(page, 'End the rehearsal').click();
  await shows(region(page, 'The shift'), 'Ended early');
  await expectAccessible(page);
});

test('plans appear while the search runs, and can be read, compared and exported', async () => {
  const page = await site.open(`/scenarios/${(await scenarioNamed(/1 to 8/)).id}/plan`);
  await page.getByLabel('Time limit (s)').fill('100');
  await button(page, 'Find plans').click();
  const plans = page.getByRole('table', { name: 'Plans found' }).locator('tbody tr');
  await plans.nth(1).waitFor();
  await shows(region(page, 'Plans'), /Searching[^]*No plan without conflicts is shorter than/);
  await button(page, 'Stop search').click();
  await shows(region(page, 'Plans'), 'Cancelled');

  const runId = new URL(page.url()).searchParams.get('run');
  const { front } = (
    await site.server.query(`{ run(id: "${runId}") { front { makespanSeconds conflictCounts { total } } } }`)
  ).run;
  const [safest, quickest] = [front[0], front.at(-1)];
  expect(await plans.count()).toBe(front.length);
  await page.locator('.front-point').last().click();
  await link(page, `Conflicts (${quickest.conflictCounts.total})`).click();
  expect(await page.getByRole('table', { name: 'Conflicts of the plan' }).locator('tbody tr').count()).toBe(
    quickest.conflictCounts.total,
  );
  const onMap = await page.locator('.map-layer .heat text').allTextContents();
  expect(onMap.reduce((total, count) => total + Number(count), 0)).toBe(quickest.conflictCounts.total);

  await button(plans.first(), 'Compare').click();
  const longerMinutes = (safest.makespanSeconds - quickest.makespanSeconds) / 60;
  await shows(row(page, 'Shift length'), `+0:${String(longerMinutes).padStart(2, '0')}:00`);
  await link(page, 'Gantt').click();
  await page.reload();
  await shows(region(page, 'Details'), 'Plan B');
  await eventually(async () => (await page.locator('.time-surface .gantt-trip').count()) === 20);
  await link(page, 'Timetable').click();
  await button(row(page, '7'), '7').click();
  await shows(region(page, 'Routes and conflicts'), 'Trip 7');
  await link(page, 'Time-distance').click();
  await page.locator('.time-surface .single-lane').first().waitFor();
  await expectAccessible(page);

  await page.getByText('Export').click();
  await page.getByLabel('Shift starts at').fill('07:00');
  const { name, content } = await downloaded(page, () => button(page, 'Timetable CSV').click());
  expect(name).toMatch(/schedule\.csv$/);
  expect(content.toString()).toContain('07:00:00');
});

test('an upload shows its faults beside a preview, and is imported once mended', async () => {
  const page = await site.open('/upload');
  const choose = (lastLength) =>
    page
      .locator('[type=file]')
      .setInputFiles(
        file('segments.csv', `from,to,length (m)\n洞口,<b>J</b>,100\n<b>J</b>,وجه,${lastLength}\n`),
      );
  await choose('far');
  await shows(region(page, 'Findings'), /1 fault to mend[^]*segments\.csv.*row 3/);
  await shows(region(page, 'Preview'), /洞口[^]*not to scale/);
  expect(await button(page, 'Import').isDisabled()).toBe(true);
  await expectAccessible(page);

  await choose('250');
  await shows(region(page, 'Findings'), 'Ready to import');
  await button(page, 'Import').click();
  await page.waitForURL(/setup/);
  await link(page, 'Nodes').click();
  await row(page, 'وجه').waitFor();
  expect(await page.locator('.node-name').allTextContents()).toContain('<b>J</b>');
});

test('edits are checked by the server, survive a reload, and make a new version', async () => {
  const { scenarioId } = await site.server.importScenario(smallSiteDocument());
  const page = await site.open(`/scenarios/${scenarioId}/setup`);
  await button(page, 'Add a vehicle').click();
  await page.getByLabel('Speed (km/h) of C1').pressSequentially('x');
  await link(page, 'Rules').click();
  await page.getByLabel('Least gap (s)').fill('45');
  await link(page, 'Trips').click();
  await button(page, 'Remove B/1').click();
  const [bay, face] = await Promise.all(
    ['bay', 'site'].map((kind) => centreOf(page.locator(`.map-layer .node.${kind}`).first())),
  );
  await page.mouse.click((bay.x + face.x) / 2, bay.y);
  await page.getByLabel('Lanes of BAY – FACE').selectOption('Two lanes');
  await page.mouse.click(bay.x, bay.y);
  await page.getByLabel('Kind of BAY').selectOption('Plain');

  await page.reload();
  await button(page, 'Save').click();
  await shows(region(page, 'Faults'), /1 fault[^]*speedKph/);
  await button(page, 'Show').click();
  await expectAccessible(page);
  await page.locator('[aria-invalid=true]').fill('12.5');
  await button(page, 'Save').click();
  await shows(region(page, 'Editor'), 'Saved, version 2');

  const saved = JSON.parse(
    (await site.server.query(`{ scenario(id: "${scenarioId}") { content } }`)).scenario.content,
  );
  expect(saved.vehicles.at(-1)).toMatchObject({ id: 'C1', speedKph: 12.5 });
  expect(saved.rules.minDepartureGapSeconds).toBe(45);
  expect(saved.trips.map(({ id }) => id)).toEqual(['A/1']);
  expect(saved.segments.at(-1).lanes).toBe(2);
  // What the editor doesn't offer is kept.
  expect(saved.nodes[3]).toMatchObject({ kind: 'plain', readers: ['reader-7'], x: 400 });
});

test('an unknown device is listed, and can be assigned', async () => {
  const { scenarioId, networkId } = await site.server.importScenario(smallSiteDocument());
  const report = () =>
    site.server.attempt(
      'reportPositions',
      { networkId, positions: [{ vehicleId: 'tag-9', at: new Date(), node: 'J' }] },
      'accepted',
    );
  expect((await report()).accepted).toBe(0);
  const page = await site.open(`/scenarios/${scenarioId}/setup?tab=devices`);
  await shows(row(page, 'tag-9'), 'Unknown');
  await page.getByLabel('Vehicle of tag-9').selectOption('C');
  await shows(row(page, 'tag-9'), 'Assigned');
  await eventually(async () => (await report()).accepted === 1);
});
