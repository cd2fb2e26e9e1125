// Live and History on the screens that controllers have, on days that don't go to plan.
import { example } from '../support/examples';
import { planOn, quickSiteDocument, startShiftOn } from '../support/shift';
import { smallSiteDocument } from '../support/small-site';
import { siteOn } from '../support/telemetry';
import { eventually } from '../support/wait';
import {
  button,
  dashboard,
  expectAccessible,
  isWhollyInSight,
  LAPTOP,
  link,
  PHONE,
  region,
  row,
  shows,
} from './browser';

const site = dashboard();

/** The texts of those elements that reach beyond the frame, or are cut off inside themselves. */
function cutOff(page, frame, elements) {
  return page.evaluate(`{
    const frame = document.querySelector('${frame}').getBoundingClientRect();
    [...document.querySelectorAll('${elements}')].filter((element) => {
      const { left, right, top, bottom } = element.getBoundingClientRect();
      return left < frame.left - 1 || right > frame.right + 1 || top < frame.top - 1 || bottom > frame.bottom + 1
        || (element instanceof HTMLElement && element.scrollWidth > element.clientWidth + 1);
    }).map((element) => element.textContent);
  }`);
}

test('with no shift, Live shows tracked vehicles at their chainage, and then follows from shift to shift', async () => {
  const document = smallSiteDocument();
  Object.assign(document.nodes[0], { chainageMeters: 1000 });
  Object.assign(document.segments[3], { noLink: true });
  const { networkId, scenarioId, fix, report } = await siteOn(site.server, document, Date.now() - 5000);
  const page = await site.open(`/sites/${networkId}/history`, LAPTOP);
  await link(page, 'Live').click();
  await shows(region(page, 'Vehicles'), 'No vehicle has reported');
  await report([fix('C', 0, ['J', 'S', 50])]);
  await shows(row(page, 'C'), 'J → S, 1+150');
  await page.locator('[data-vehicle=C] svg').waitFor();
  await shows(region(page, 'Map'), 'No link');
  expect(await page.locator('.map-layer .no-link').getAttribute('d')).toMatch(/^M[^M]+$/);
  await expectAccessible(page);

  const { id: scheduleId } = await planOn(site.server, scenarioId);
  const start = async () => (await site.server.mutate('startShift', { scheduleId }, 'shift { id }')).shift.id;
  const nowSeconds = () => (Date.now() - Date.parse(fix('A', 0, 'P').at)) / 1000;
  const shiftId = await start();
  await page.waitForURL(`**/shifts/${shiftId}/live`);
  await report([fix('A', nowSeconds(), ['P', 'J', 10])]);
  await shows(row(page, 'A'), 'Driving');
  await site.server.mutate('endShift', { shiftId });
  await shows(row(page, 'A'), /Left inside.*The shift is over/s);
  await report([fix('A', nowSeconds(), 'P')]);
  await shows(row(page, 'A'), 'In the yard');
  await page.waitForURL(`**/shifts/${await start()}/live`);
});

test('a closure is given minutes or an end, is extended, and leaves a speed limit when it is lifted', async () => {
  const shift = await startShiftOn(site.server);
  const page = await site.open(`/shifts/${shift.shiftId}/live?from=J&to=S`, LAPTOP);
  const panel = region(page, 'J – S');
  const restrictions = async () =>
    (await shift.read('restrictions { kind sinceSeconds untilSeconds speedLimitKph }')).restrictions;
  const closure = async () => (await restrictions()).find(({ kind }) => kind === 'CLOSE');
  await panel.getByLabel('Limit, km/h').fill('12,5');
  await button(panel, 'Limit speed').click();
  await button(panel, 'Lift limit').waitFor();
  await panel.getByLabel('Minutes').fill('20');
  await button(panel, 'Close').dblclick({ delay: 150 });
  await button(panel, 'Reopen').waitFor();
  const { sinceSeconds, untilSeconds } = await closure();
  expect(untilSeconds - sinceSeconds).toBeCloseTo(1200, -2);
  expect((await restrictions()).map(({ kind }) => kind).sort()).toEqual(['CLOSE', 'LIMIT_SPEED']);

  await panel.getByLabel('Minutes').fill('10');
  await button(panel, 'Extend closure').click();
  await eventually(async () => Math.abs((await closure()).untilSeconds - untilSeconds - 600) < 1);
  const inShanghai = (hours) => new Date(Date.now() + (8 + hours) * 3_600_000).toISOString().slice(11, 16);
  await eventually(async () => (await panel.getByLabel('Minutes').inputValue()) === '');
  await panel.getByLabel('Or until').fill(inShanghai(-1));
  await button(panel, 'Extend closure').click();
  await shows(region(page, 'Notices'), 'has gone by');
  const end = inShanghai(2);
  await panel.getByLabel('Or until').fill(end);
  await button(panel, 'Extend closure').click();
  await shows(panel, `Closed until ${end}`);
  await button(panel, 'Reopen').click();
  await button(panel, 'Close').waitFor();
  expect(await restrictions()).toMatchObject([{ kind: 'LIMIT_SPEED', speedLimitKph: 12.5 }]);
});

test('a fleet of 20 is read whole at 1280×800, is filtered, and fits a phone', async () => {
  const shift = await startShiftOn(site.server, {
    ...example('twin-bore'),
    demands: [],
    trips: twinBoreTrips(),
  });
  const page = await site.open(`/shifts/${shift.shiftId}/live`, { viewport: { width: 1280, height: 800 } });
  await row(page, 'MUCK-14').waitFor();
  const hiddenRows = () => cutOff(page, '.vehicle-table', '.vehicle-table tbody tr');
  expect((await hiddenRows()).length).toBeLessThanOrEqual(9);
  expect(await cutOff(page, '.map-surface', '.node-name')).toEqual([]);
  await button(page, 'Hide the map').click();
  await button(page, 'Show the map').waitFor();
  expect(await cutOff(page, '.vehicle-table', '.vehicle-table td')).toEqual([]);

  await shift.act('holdVehicle', { vehicleId: 'MUCK-02' });
  await button(page, 'Need attention (1)').click();
  await shows(region(page, 'Vehicles').locator('tbody'), /^MUCK-02[^]*holds this vehicle/);
  await button(page, /^Waiting/).click();
  await row(page, 'MUCK-14').waitFor({ state: 'detached' });
  await row(page, 'MUCK-02').waitFor();

  const phone = await site.open(`/shifts/${shift.shiftId}/live`, PHONE);
  await shows(row(phone, 'MUCK-02'), 'holds this vehicle');
  expect(
    await phone.evaluate(
      `[...document.querySelectorAll('main, .scroll')].filter((one) => one.scrollWidth > one.clientWidth).length`,
    ),
  ).toBe(0);
  await expectAccessible(phone);
});

function twinBoreTrips() {
  return ['MUCK-01', 'MUCK-02'].map((vehicle) => ({ id: vehicle, vehicle, from: 'PORTAL', site: 'L5000' }));
}

test('a date can be typed into Conflicts and Replay, and the heat map is whole at 1366×650', async () => {
  const { networkId, fix, report } = await siteOn(site.server, quickSiteDocument());
  await report([fix('A', 0, 'J')]);
  const page = await site.open(`/sites/${networkId}/history`, { ...LAPTOP, locale: 'en-US' });
  await page.getByLabel('First day').pressSequentially('03012026');
  await page.waitForURL(/from=2026-03-01/);
  await shows(region(page, 'Counts'), /In all\s+0/);
  expect(await cutOff(page, '.heat-map', '.heat-map .map-surface, .heat-map .map-foot')).toEqual([]);
  expect((await page.locator('.map-surface').boundingBox())!.height).toBeGreaterThan(180);

  await link(page, 'Replay').click();
  await page.getByLabel('Around').pressSequentially('03012025');
  await shows(region(page, 'The moment'), '2025-03-01');
});

test('history is drawn on the roads of its time', async () => {
  const { networkId, scenarioId, fix, report, conflicts } = await siteOn(site.server);
  const drive = (vehicleId, start, nodes) =>
    nodes.map((node, step) => fix(vehicleId, start + 20 * step, node));
  await report([...drive('A', 0, ['P', 'J', 'S']), ...drive('B', 4, ['N', 'J', 'P'])]);
  expect(await conflicts()).toHaveLength(1);
  const content = JSON.stringify(smallSiteDocument()).replaceAll('"S"', '"SOUTH"');
  await site.server.mutate('updateScenario', { scenarioId, content });

  const page = await site.open(`/sites/${networkId}/history`, LAPTOP);
  const names = () => page.locator('.node-name.site').allTextContents();
  await shows(region(page, 'Where'), 'version 1 of 2');
  expect(await names()).toEqual(['FACE', 'S']);
  await link(region(page, 'Conflicts'), 'Replay').click();
  await shows(region(page, 'The moment'), 'version 1 of 2');
  await eventually(async () => (await names()).includes('S'));
  await page.getByLabel('Around').fill('2999-01-01T00:00');
  await eventually(async () => (await names()).includes('SOUTH'));
});

test('an empty history is filled with a simulated week, which is marked and can be removed', async () => {
  const { networkId } = await site.server.importScenario(smallSiteDocument());
  const page = await site.open(`/sites/${networkId}/outcomes`, LAPTOP);
  await button(page, 'Simulate a week').click();
  await page.getByText('is simulated').waitFor();
  await shows(region(page, 'The shift'), /Trips done\s+2.*, simulated/s);
  await expectAccessible(page);
  await button(page, 'Remove the simulated week').click();
  await page.getByText('No shift yet').waitFor();
});

test('doubt is shown with its reason, and a breakdown makes the end unknown', async () => {
  const shift = await startShiftOn(site.server, smallSiteDocument());
  const { first, second } = shift;
  const page = await site.open(`/shifts/${shift.shiftId}/live?vehicle=${first}`, LAPTOP);
  await shift.act('placeVehicle', { vehicleId: first, from: 'N', to: 'BAY', offsetMeters: 150 });
  await shows(row(page, first), 'N → BAY');
  await eventually(async () => {
    await shift.report(first, 'P');
    await page.waitForTimeout(500);
    return (await row(page, first).innerText()).includes('In doubt');
  });
  const { openAlerts } = await shift.read('openAlerts { kind message }');
  await shows(row(page, first), openAlerts.find(({ kind }) => kind === 'DOUBT').message);
  await shows(row(page, first), 'N → BAY');

  await button(page, 'Take out of service').click();
  await shows(region(page, 'The shift'), /Expected end\s+Unknown/);
  await shows(row(page, first), new RegExp(`Out of service.*blocks ${second}`, 's'));
  expect(await isWhollyInSight(region(page, 'Alerts'))).toBe(true);
});
