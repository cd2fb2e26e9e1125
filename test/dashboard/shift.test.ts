// A real shift, as the controller, a driver and afterwards the planner see it.
import { planOn, quickSiteDocument, shiftOn, startShiftOn } from '../support/shift';
import { smallSiteDocument } from '../support/small-site';
import { siteOn } from '../support/telemetry';
import { eventually } from '../support/wait';
import {
  button,
  centreOf,
  dashboard,
  downloaded,
  expectAccessible,
  link,
  PHONE,
  region,
  row,
  shows,
} from './browser';
import { cableTo } from './cable';

const site = dashboard();

const marker = (page, vehicleId) => page.locator(`[data-vehicle="${vehicleId}"] svg`);
const signal = (page) => page.locator('.signal');

test('a controller starts a shift, sees who waits for whom, and acts from the map', async () => {
  const { scenarioId, networkId } = await site.server.importScenario(quickSiteDocument());
  const { trips } = await planOn(site.server, scenarioId);
  const [first, second] = trips
    .toSorted((a, b) => a.visits[4].arrive - b.visits[4].arrive)
    .map((trip) => trip.vehicleId);
  const page = await site.open(`/scenarios/${scenarioId}/plan`);
  await button(page, 'Start shift').click();
  await button(page, 'Start the shift').click();
  await page.waitForURL(/live$/);
  const shift = shiftOn(site.server, page.url().split('/').at(-2), networkId);

  await shift.drive(first, { to: 4 });
  await shows(row(page, first), 'At the face');
  const { mayReach } = await eventually(async () => {
    const instruction = await shift.instructionOf(second);
    return instruction.mayReach > 0 && instruction;
  });
  await shift.drive(second, { to: Math.max(mayReach, 3) });
  await shows(row(page, second), new RegExp(`Waiting.*BAY.*for vehicle ${first}`, 's'));
  await page.locator('.map-layer .waits-for[d^=M]').waitFor({ state: 'attached' });

  await marker(page, first).click();
  await page.getByLabel('Reason (optional)').fill('Flat tyre');
  await button(page, 'Hold').click();
  await shows(page.locator(`[data-vehicle="${first}"] span`), 'Held');
  await shows(region(page, 'Revisions'), 'Flat tyre');
  await expectAccessible(page);
  await button(page, 'Release').click();
  await button(page, 'Take out of service').click();
  await shows(row(page, first), 'Out of service');
  await button(page, 'Return to service').click();
  await button(page, 'Take out of service').waitFor();

  const [portal, junction] = await Promise.all(
    ['portal', 'plain'].map((kind) => centreOf(page.locator(`.map-layer .node.${kind}`).first())),
  );
  await page.mouse.click((portal.x + junction.x) / 2, junction.y);
  await page.getByLabel('Minutes', { exact: true }).fill('30');
  await button(region(page, 'P – J'), 'Narrow').click();
  await shows(region(page, 'Map'), /One lane until \d\d:\d\d/);
  const [narrowing] = (await shift.read('restrictions { kind from to sinceSeconds untilSeconds }'))
    .restrictions;
  expect(narrowing).toMatchObject({ kind: 'NARROW', from: 'P', to: 'J' });
  expect(narrowing.untilSeconds - narrowing.sinceSeconds).toBeCloseTo(1800, -1);
  await button(page, 'End narrowing').click();
  await shows(region(page, 'Alerts'), 'Nothing needs attention');

  // By keyboard alone.
  await page.getByLabel('Find a vehicle or a segment').pressSequentially('j s');
  await page.keyboard.press('Enter');
  await button(region(page, 'J – S'), 'Close').press('Enter');
  await shows(region(page, 'Alerts'), 'J – S: Closed');
  await page.getByLabel('Map of the network').press('ArrowRight');
  await eventually(
    async () => (await centreOf(page.locator('.map-layer .portal').first())).x < portal.x - 50,
  );

  await button(page, 'Add trip').click();
  await page.getByLabel('Vehicle', { exact: true }).selectOption('C');
  await page.getByRole('combobox', { name: 'Stop 1' }).selectOption('S');
  await button(page, 'Add the trip').click();
  await button(page, 'Acknowledge').click();
  await shows(region(page, 'Alerts'), /waits[^]*acknowledged by/);

  await link(page, 'Diagrams').click();
  await page.locator('.time-surface .trip-line.backdrop').first().waitFor({ state: 'attached' });
  expect(await page.locator('.time-surface .trip-line:not(.backdrop)').count()).toBe(2);
  await button(page, 'Stop everyone').click();
  await shows(region(page, 'Notices'), 'Everyone is stopped');
  expect((await shift.read('allStopped')).allStopped).toBe(true);
  await expectAccessible(page);
  await button(page, 'Resume').click();
  await button(page, 'Let them go on').click();
  await button(page, 'Stop everyone').waitFor();

  await shift.drive(first, { from: 4 });
  await link(page, 'History').click();
  await link(page, 'Plan against actual').click();
  await shows(region(page, 'The shift'), /Trips done\s+1\s+of/);
  await expectAccessible(page);
});

test('a viewer sees the shift and can do nothing, and is signed out when the key is revoked', async () => {
  const { shiftId, first } = await startShiftOn(site.server);
  const viewer = await site.server.withRole('VIEWER');
  const page = await site.open(`/shifts/${shiftId}/live?vehicle=${first}`, {
    key: viewer.key,
    expectedErrors: /401/,
  });
  await shows(region(page, `Vehicle ${first}`), 'In the yard');
  expect(await button(page, /Hold|Stop everyone|End shift|Add trip/).count()).toBe(0);
  await site.server.mutate('revokeKey', { keyId: viewer.keyId });
  await shows(page.getByRole('alert'), /revoked/);
});

test("a driver with a device's key is told to go and to wait, and taps to report each place", async () => {
  const shift = await startShiftOn(site.server);
  const { key } = await site.server.withRole('DEVICE', {
    networkId: shift.networkId,
    vehicleId: shift.first,
  });
  const page = await site.open('/', { key, ...PHONE });
  await shows(signal(page), /^GO\s+to /);
  await expectAccessible(page);
  await button(page, 'I am at J').tap();
  await button(page, 'I am at N').waitFor();
  const { positions } = await site.server.query(
    `{ positions(networkId: "${shift.networkId}") { vehicleId node } }`,
  );
  expect(positions).toEqual([{ vehicleId: shift.first, node: 'J' }]);

  await shift.act('stopAllVehicles');
  await shows(signal(page), /^STOP.*stopped everyone/s);
  await expectAccessible(page);
  await shift.act('resumeAllVehicles');
  await shows(signal(page), /^GO/);
  await site.server.mutate('endShift', { shiftId: shift.shiftId });
  await shows(signal(page), /^WAIT\s+No shift/);
});

test('a connection that dies silently is noticed, keeps the last limit, and misses nothing once mended', async () => {
  const shift = await startShiftOn(site.server);
  const cable = await cableTo(site.server.url);
  const options = { url: cable.url, expectedErrors: /WebSocket|net::ERR/ };
  const driver = await site.open(`/sites/${shift.networkId}/driver?vehicle=${shift.first}`, {
    ...options,
    ...PHONE,
  });
  const control = await site.open(`/shifts/${shift.shiftId}/live`, options);
  await shows(signal(driver), /^GO/);
  await shows(row(control, shift.first), 'In the yard');

  cable.silence();
  await shift.report(shift.first, 'J');
  await shift.act('closeSegment', { from: 'J', to: 'S' });
  await shows(signal(driver), /^NO LINK\s+Your last limit holds: go to .*Out of touch/s);
  await shows(region(control, 'Notices'), 'Disconnected');
  expect(await marker(control, shift.first).count()).toBe(0);

  cable.mend();
  await shows(signal(driver), /^GO/);
  await marker(control, shift.first).waitFor();
  await shows(region(control, 'Alerts'), 'J – S: Closed');
  await shows(region(control, 'Notices'), /^$/);
});

test("conflicts are filtered, mapped and charted by the site's days, and each opens a replay", async () => {
  // 23:50 in Shanghai, three days ago.
  const startMs = new Date(Date.now() - 3 * 86_400_000).setUTCHours(15, 50, 0, 0);
  const [day, nextDay] = [0, 1].map((days) =>
    new Date(startMs + days * 86_400_000).toISOString().slice(0, 10),
  );
  const { networkId, fix, report, conflicts } = await siteOn(site.server, smallSiteDocument(), startMs);
  const drive = (vehicleId, start, nodes) =>
    nodes.map((node, step) => fix(vehicleId, start + 20 * step, node));
  await report([
    ...drive('A', 0, ['P', 'J', 'S']),
    ...drive('B', 4, ['N', 'J', 'P']),
    ...drive('B', 1200, ['J', 'N', 'BAY', 'FACE']),
    ...drive('C', 1210, ['FACE', 'BAY', 'N']),
  ]);
  expect((await conflicts()).map(({ kind }) => kind)).toEqual(['CROSSING', 'HEAD_ON']);

  const page = await site.open(`/sites/${networkId}/history`, { colorScheme: 'dark' });
  await shows(region(page, 'Counts'), /In all\s+2\s+Head-on\s+1\s+Crossing\s+1/);
  expect(await page.locator('.map-layer .heat').count()).toBe(2);
  await page.getByRole('img', { name: `${day.slice(5)} 23:00: 1; ${nextDay.slice(5)} 00:00: 1` }).waitFor();
  await expectAccessible(page);

  await page.getByLabel('Last day').fill(day);
  await shows(region(page, 'Counts'), /In all\s+1\s+Head-on\s+0/);
  const { content } = await downloaded(page, () => button(page, 'Export CSV').click());
  expect(content.toString().trim().split('\n')).toHaveLength(2);

  await link(row(page, `${day} 23:50:24`), 'Replay').click();
  await page.getByLabel('Time', { exact: true }).fill('-10');
  await shows(page.locator('[data-vehicle=A] span'), 'in conflict');
  const gapPx = async () => (await centreOf(marker(page, 'B'))).x - (await centreOf(marker(page, 'A'))).x;
  await eventually(async () => (await gapPx()) > 50);
  await expectAccessible(page);
  await button(page, 'Play').click();
  await marker(page, 'B').waitFor({ state: 'detached' });
});
