// From Set-up to the next day's shift: a blast's roads, work that can't be done, and work that is taken over.
import { planOn, quickSiteDocument, shiftOn, startShiftOn } from '../support/shift';
import { smallSiteDocument } from '../support/small-site';
import { eventually } from '../support/wait';
import { button, centreOf, dashboard, LAPTOP, link, region, shows } from './browser';

const site = dashboard();

test('a blast’s roads are clicked on the map, and a circle and a wide vehicle are named', async () => {
  const { segments, trips } = smallSiteDocument();
  const { scenarioId } = await site.server.importScenario(
    smallSiteDocument({
      segments: segments.map((segment) => ({ ...segment, maxWidthMeters: 3 })),
      trips: [trips[0], { ...trips[1], after: ['blast'] }],
      activities: [{ id: 'blast', durationSeconds: 600 }],
    }),
  );
  const page = await site.open(`/scenarios/${scenarioId}/setup?tab=activities`, LAPTOP);
  const field = (label) => page.getByLabel(label, { exact: true });
  await button(page, 'All fields of blast').click();
  await page.getByText('Click the segments that it closes').waitFor();
  const [bay, face] = await Promise.all(
    ['.bay', '.site'].map((kind) => centreOf(page.locator(`.map-layer .node${kind}`).first())),
  );
  await page.mouse.click((bay.x + face.x) / 2, (bay.y + face.y) / 2);
  await button(page, 'Save').click();
  await shows(region(page, 'The scenario'), 'Saved, version 2');
  const { scenario } = await site.server.query(`{ scenario(id: "${scenarioId}") { content } }`);
  expect(JSON.parse(scenario.content).activities[0].closes).toEqual([{ from: 'BAY', to: 'FACE' }]);

  await field('Add to After').fill('B/1');
  await page.keyboard.press('Enter');
  await button(page, 'Save').click();
  await shows(region(page, 'Findings'), 'in a circle: "B/1" is after "blast", which is after "B/1"');
  await button(page, 'Undo').click();
  await link(page, 'Vehicles').click();
  await button(page, 'All fields of A').click();
  await field('Width (m)').fill('3,5');
  await button(page, 'Save').click();
  await shows(
    region(page, 'Findings'),
    /Vehicle A .* from "P" to "J" it is 3.5 m wide, where the most is 3 m/,
  );
});

test('a shift is started with the trips that the last had not begun, and stays open after them', async () => {
  const { trips } = quickSiteDocument();
  const last = await startShiftOn(site.server, quickSiteDocument({ trips: [trips[1]] }));
  await site.server.mutate('endShift', { shiftId: last.shiftId });
  const today = quickSiteDocument({ name: 'Today', trips: [trips[0]] });
  const { scenarioId } = await site.server.importScenario(today, last.networkId);
  await planOn(site.server, scenarioId);

  const page = await site.open(`/scenarios/${scenarioId}/plan`);
  await button(page, 'Start shift').click();
  await page.getByLabel('Keep it open when its work is done').check();
  await page.getByLabel('Also take the trips that the last shift had not begun').check();
  await button(page, 'Start the shift').click();
  await page.waitForURL(/live$/);
  const shift = shiftOn(site.server, page.url().split('/').at(-2), last.networkId);
  const openVehicles = async () =>
    (await shift.read('openTrips { vehicleId }')).openTrips.map(({ vehicleId }) => vehicleId).sort();
  expect(await openVehicles()).toEqual(['A', 'B']);

  await Promise.all([shift.drive('A'), shift.drive('B')]);
  await eventually(async () => (await openVehicles()).length === 0);
  expect(await shift.read('status staysOpen')).toEqual({ status: 'ACTIVE', staysOpen: true });
});
