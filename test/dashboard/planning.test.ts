// From a newcomer's first visit to a plan: signing in, keys, planning and exporting.
import jsQR from 'jsqr';
import { planOn } from '../support/shift';
import { smallSiteDocument } from '../support/small-site';
import { eventually } from '../support/wait';
import {
  button,
  centreOf,
  dashboard,
  downloaded,
  expectAccessible,
  isWhollyInSight,
  LAPTOP,
  link,
  PHONE,
  region,
  row,
  shows,
} from './browser';

const site = dashboard({ examples: true });

const scenarioNamed = async (name: RegExp) =>
  (await site.server.query('{ scenarios { nodes { id name } } }')).scenarios.nodes.find((one) =>
    name.test(one.name),
  );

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
  const page = await site.open(`/scenarios/${(await scenarioNamed(/1 to 8/)).id}/plan`, LAPTOP);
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
  for (const part of [plans.nth(0), plans.nth(1), page.locator('.map'), page.locator('.time-frame')])
    expect(await isWhollyInSight(part)).toBe(true);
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
  await page.getByLabel('Shift starts at').fill('7 pm');
  const { name, content } = await downloaded(page, () => button(page, 'Timetable CSV').click());
  expect(name).toMatch(/schedule\.csv$/);
  expect(content.toString()).toContain('19:00:00');
});

test("a face's cycle is drawn under the chain that decides the end, and lateness has its reason", async () => {
  const { scenarioId } = await site.server.importScenario(
    smallSiteDocument({
      startTime: '06:00',
      trips: [
        { id: 'charge', vehicle: 'A', from: 'P', site: 'FACE', dwellSeconds: 600 },
        {
          id: 'muck',
          vehicle: 'B',
          from: 'P',
          site: 'FACE',
          dwellSeconds: 600,
          after: ['blast'],
          dueSeconds: 1800,
        },
        { id: 'crew', vehicle: 'C', from: 'P', stops: [{ node: 'S', dwellSeconds: 60 }, { node: 'N' }] },
      ],
      activities: [
        { id: 'blast', durationSeconds: 1800, after: ['charge'], closes: [{ from: 'BAY', to: 'FACE' }] },
      ],
    }),
  );
  await planOn(site.server, scenarioId);
  const page = await site.open(`/scenarios/${scenarioId}/plan?tab=faces`, LAPTOP);
  await shows(page.getByRole('table', { name: 'The chain that decides the end' }), /charge[^]*blast[^]*muck/);
  const bars = page.locator('.time-surface .job:is(.trips, .activities)');
  expect((await bars.locator('title').allTextContents()).map((title) => title.split(',')[0])).toEqual([
    'charge',
    'blast',
    'muck',
    'crew',
  ]);
  expect(await page.locator('.on-chain').getAttribute('d')).toMatch(/^(M.*){3}/);
  await shows(page.locator('.time-axis').locator('..'), /06:30/);
  await shows(
    region(page, 'Plans'),
    /Recommended[^]*90%: 1:\d\d:\d\d\s+\d+ min late[^]*median of \d+ simulated shifts/,
  );
  await expectAccessible(page);
  await link(page, 'Timetable').click();
  await shows(row(page, 'crew'), /S 06:0\d:\d\d[^]*N 06:0/);
  await region(page, 'The chosen plan').getByRole('link').click();
  await shows(region(page, 'Details'), /At 06:5\d:\d\d, trip muck is over, 2\d min late[^]*blast/);
});

test('a plan is never taken for current: after unsaved edits, a failed search, or a new drawing', async () => {
  const { scenarioId, networkId } = await site.server.importScenario(smallSiteDocument());
  const page = await site.open(`/scenarios/${scenarioId}/plan`, LAPTOP);
  const search = async () => {
    await page.getByLabel('Time limit (s)').fill('2,5');
    await button(page, 'Find plans').click();
  };
  await search();
  await shows(region(page, 'Plans'), 'Finished');
  await page.getByRole('table', { name: 'Plans found' }).locator('tbody th button').last().click();
  await shows(region(page, 'Plans'), 'Picked');
  const [picked, firstAddress] = [await region(page, 'The chosen plan').innerText(), page.url()];
  for (let count = 0; count < 30; count++) {
    const { run } = await site.server.mutate('startRun', { scenarioId, iterations: 1 }, 'run { id }');
    await site.server.attempt('cancelRun', { runId: run.id });
  }
  await page.goto(`${site.server.url}/scenarios/${scenarioId}/plan`);
  await shows(region(page, 'Plans'), 'Picked');
  await shows(region(page, 'The chosen plan'), picked);
  await page.getByLabel('Showing').selectOption({ index: 5 });
  await shows(region(page, 'Plans'), /^(?![^]*Picked)/);
  await page.getByLabel('Showing').selectOption('Older searches…');
  await shows(region(page, 'Plans'), 'Picked');

  await link(page, 'Set-up').click();
  await link(page, 'Rules').click();
  await page.getByLabel('Horizon', { exact: true }).fill('1 min');
  await link(page, 'Plan').click();
  await button(page, 'Start shift').waitFor();
  await search();
  await button(page, 'Save and find plans').click();
  await shows(region(page, 'Plans'), 'No plan was found');
  expect(await button(page, 'Start shift').count()).toBe(0);

  const longer = smallSiteDocument();
  longer.segments[4].lengthMeters = 130;
  await site.server.importScenario(longer, networkId);
  await page.goto(firstAddress);
  await shows(page.getByRole('main'), 'roads or fleet have changed');
  await button(page, 'Start shift').click();
  await shows(page.getByRole('dialog'), 'version 1 of the roads');
  await button(page, 'Start the shift').click();
  expect(await page.locator('dialog input:invalid').getAttribute('name')).toBe('outdated');
  await button(page, 'Back').click();
  await button(page, 'Bring it up to date').click();
  await shows(page.getByRole('main'), 'This plan is outdated');
});

test('a key is handed over as a QR code, a viewer edits nothing, and signing out reaches every tab', async () => {
  const { scenarioId } = await site.server.importScenario(smallSiteDocument({ name: 'A keyed site' }));
  const page = await site.open('/keys', { ...LAPTOP, expectedErrors: /401/ });
  await button(page, 'Give access').click();
  await page.getByLabel('Who or what gets it').fill('Cab of B');
  await page.getByLabel('Site', { exact: true }).selectOption('A keyed site');
  await page.getByLabel('Vehicle', { exact: true }).selectOption('B');
  await button(page, 'Make the key').click();
  const scanned = new URL(await scan(page.getByRole('img', { name: 'QR code of the link' })));
  await expectAccessible(page);
  const cab = await site.open('/' + scanned.hash, {
    ...PHONE,
    key: null,
    url: scanned.origin,
    expectedErrors: /401/,
  });
  await cab.waitForURL(/driver\?vehicle=B/);
  await button(row(page, 'Cab of B'), 'Revoke').click();
  await button(page, 'Revoke it').click();
  await button(cab, 'Sign in').waitFor();

  await page.goto(`${site.server.url}/scenarios/${scenarioId}/setup`);
  const speed = page.getByLabel('Speed (km/h) of A');
  await speed.fill('99');
  const otherTab = await page.context().newPage();
  await otherTab.goto(`${site.server.url}/scenarios`);
  await button(otherTab, /^Sign out/).click();
  await page.getByLabel('Key', { exact: true }).fill((await site.server.withRole('VIEWER')).key);
  await button(page, 'Sign in').click();
  await shows(region(page, 'The scenario'), 'View only');
  expect([await speed.inputValue(), await speed.isEditable()]).toEqual(['18', false]);
  expect(await button(page, /^(Add a|Remove|Save)/).count()).toBe(0);
});

/** Reads a QR code as the browser paints it, with a decoder that shares nothing with the encoder. */
async function scan(picture) {
  const side = 260;
  const pixels = await picture.page().evaluate(`(async () => {
    const image = Object.assign(new Image(), { src: 'data:image/png;base64,${(await picture.screenshot()).toString('base64')}' });
    await image.decode();
    const canvas = new OffscreenCanvas(${side}, ${side}).getContext('2d');
    canvas.drawImage(image, 0, 0);
    return canvas.getImageData(0, 0, ${side}, ${side}).data.join();
  })()`);
  return jsQR(Uint8ClampedArray.from(pixels.split(',')), side, side)!.data;
}
