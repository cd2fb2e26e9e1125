// A forecast in Live, and the learned times in Set-up.
import { planOn, startShiftOn } from '../support/shift';
import { smallSiteDocument } from '../support/small-site';
import {
  button,
  dashboard,
  expectAccessible,
  LAPTOP,
  link,
  region,
  row,
  scrollsSideways,
  shows,
} from './browser';

const site = dashboard();

test('Live shows the range of each job and the chance of its deadline, which a closure takes away', async () => {
  const trip = {
    id: '<i>load</i>',
    vehicle: 'A',
    from: 'P',
    site: 'FACE',
    dwellSeconds: 60,
    dueSeconds: 1800,
  };
  const shift = await startShiftOn(site.server, smallSiteDocument({ trips: [trip] }));
  const page = await site.open(`/shifts/${shift.shiftId}/live`, LAPTOP);
  await shows(region(page, 'The shift'), /Likely end\s+\d\d:\d\d – \d\d:\d\d/);
  await link(page, 'Forecast').click();
  const job = page.getByRole('listitem', { name: trip.id });
  await shows(job, /<i>load<\/i>\s+\d\d:\d\d – \d\d:\d\d\s+Over 95% over by \d\d:\d\d/);

  await shift.act('closeSegment', { from: 'N', to: 'BAY', forSeconds: 3600 });
  await shows(job, /Under 5% over by/);
  await expectAccessible(page);
  expect(await scrollsSideways(page)).toBe(false);
  await shift.act('closeSegment', { from: 'N', to: 'BAY' });
  await shows(job, /Unknown\s+.*closed/);
});

test('Set-up shows the measured times beside the set ones, and one click accepts them', async () => {
  const trips = [1, 2, 3].map((id) => ({
    id: `A/${id}`,
    vehicle: 'A',
    from: 'P',
    site: 'S',
    dwellSeconds: 30,
  }));
  const { scenarioId } = await site.server.importScenario(smallSiteDocument({ trips }));
  const schedule = await planOn(site.server, scenarioId);
  const rehearsal = { scheduleId: schedule.id, speed: 100, disturbances: '{ "speedNoise": 0.5 }' };
  const { shift } = await site.server.mutate('startRehearsal', rehearsal, 'shift { id }');
  const page = await site.open(`/scenarios/${scenarioId}/setup?tab=times`, LAPTOP);
  await shows(region(page, 'Editor'), 'Nothing has been measured yet');
  expect(await button(page, 'Accept these times').isDisabled()).toBe(true);

  const updates = site.server.subscribe(`subscription { shiftUpdated(shiftId: "${shift.id}") { status } }`);
  await updates.until(({ status }) => status === 'FINISHED');
  await page.getByLabel('Rehearsals too').check();
  await page.getByRole('combobox', { name: 'Show' }).selectOption('roads');
  await shows(row(page, 'P → J'), /Muck, empty\s+20 s\s+20 s\s+2[1-9] s\s+\+\d+%\s+±\d+%\s+3/);
  await expectAccessible(page);

  await button(page, 'Accept these times').click();
  await shows(region(page, 'Editor'), /These times are accepted.* version 2 of the site/);
  await shows(row(page, 'P → J'), /20 s\s+(2[1-9]) s\s+\1 s/);
  expect(await button(page, 'Accept these times').isDisabled()).toBe(true);
  await link(page, 'Versions').click();
  await shows(row(page, 'Version 2, current'), 'Times learned from 1 shift');
});
