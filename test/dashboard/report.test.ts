import { read, utils } from '@e965/xlsx';
import { daysOf } from '../../src/dashboard/reports/periods';
import { muckTrip, siteDocument } from '../analysis/report/site';
import { planOn, shiftOn } from '../support/shift';
import {
  button,
  dashboard,
  downloaded,
  expectAccessible,
  link,
  region,
  row,
  scrollsSideways,
  shows,
} from './browser';

const site = dashboard();

test.each([
  ['week', '2027-01-03', '2026-12-28', '2027-01-03'],
  ['week', '2027-01-04', '2027-01-04', '2027-01-10'],
  ['month', '2028-02-29', '2028-02-01', '2028-02-29'],
  ['month', '2027-12-31', '2027-12-01', '2027-12-31'],
] as const)('the %s of %s runs from %s to %s', (period, date, firstDay, lastDay) =>
  expect(daysOf(period, date)).toEqual({ firstDay, lastDay }),
);

test('a report is read for a shift and a month, in two zones, printed and saved', async () => {
  const { server } = site;
  const { scenarioId, networkId } = await server.importScenario(
    siteDocument({ trips: [muckTrip('a', 'A', { maxLoadedSeconds: 70 })] }),
  );
  const scheduleId = (await planOn(server, scenarioId)).id;
  const { shift } = await server.mutate(
    'startShift',
    { scheduleId, startsAt: new Date(Date.now() + 600_000) },
    'shift { id }',
  );
  await shiftOn(server, shift.id, networkId).act('holdVehicle', { vehicleId: 'B', reason: '<b>Smoke</b>' });
  await server.mutate('endShift', { shiftId: shift.id });
  await server.mutate('simulateHistory', { scheduleId });

  const page = await site.open(`/sites/${networkId}/outcomes?shift=${shift.id}`);
  await link(page, 'Its report').click();
  await shows(region(page, 'Controllers’ actions'), /built-in administrator\s+Held B\s+<b>Smoke<\/b>/);

  const { nodes } = (
    await server.query(`{ shifts(networkId: "${networkId}") { nodes { id startsAt isSimulated } } }`)
  ).shifts;
  const days = nodes.filter(({ isSimulated }) => isSimulated);
  await page.getByLabel('Shift', { exact: true }).selectOption(days[0].id);
  await shows(page.getByRole('main'), /07:00 to 07:0\d \(Asia\/Shanghai\)\s+Simulated: no real vehicles/);
  await shows(row(region(page, 'Loads by face'), 'FACE'), /Muck out\s+1\s+1\s+20\s+20\s+100%/);
  await shows(region(page, 'Late concrete and other deadlines'), 'Load of a too long on board');
  await page.getByLabel('Time zone').selectOption('America/Lima');
  await shows(page.getByRole('main'), /18:00 to 18:0\d \(America\/Lima\)/);

  await page.getByLabel('Report on').selectOption('month');
  const monthOf = ({ startsAt }) =>
    new Date(startsAt).toLocaleDateString('sv', { timeZone: 'America/Lima' }).slice(0, 7);
  const count = days.filter((day) => monthOf(day) === monthOf(days[0])).length;
  await shows(region(page, 'Totals'), new RegExp(`Tonnes\\s+${20 * count} of ${20 * count}`));
  await expectAccessible(page);
  const { content } = await downloaded(page, () => button(page, 'Workbook').click());
  expect(utils.sheet_to_json(read(content).Sheets.Loads)).toMatchObject([
    { Face: 'FACE', Tonnes: 20 * count },
  ]);

  await page.emulateMedia({ media: 'print', colorScheme: 'dark' });
  await page.setViewportSize({ width: 688, height: 1000 });
  expect(await button(page, 'Print').isVisible()).toBe(false);
  expect(await page.evaluate('getComputedStyle(document.body).color')).toBe('rgb(26, 32, 40)');
  expect(await scrollsSideways(page)).toBe(false);

  await page.emulateMedia({ media: 'screen' });
  await page.getByLabel('Count').selectOption('REHEARSAL');
  await shows(page.getByRole('main'), 'No such shift started on these days');
});
