// A day's work from Live: stops, vehicles that stand in the way, a blast, demands and an evacuation.
import { quickSiteDocument, startShiftOn } from '../support/shift';
import { eventually } from '../support/wait';
import { button, dashboard, expectAccessible, LAPTOP, link, region, row, shows } from './browser';

const site = dashboard();
const choose = (page, name, value) =>
  page.getByRole('dialog').getByRole('combobox', { name, exact: true }).selectOption(value);
const openLive = ({ shiftId }, search = '') => site.open(`/shifts/${shiftId}/live${search}`, LAPTOP);
const tripOf = (vehicle, more = {}) => ({
  id: `${vehicle}/1`,
  vehicle,
  from: 'P',
  site: 'FACE',
  dwellSeconds: 1,
  ...more,
});

test('a trip with stops and a transfer are added to a busy vehicle, seen, and cancelled', async () => {
  const shift = await startShiftOn(site.server, quickSiteDocument({ trips: [tripOf('A')] }));
  const page = await openLive(shift);
  await button(page, 'Add trip').click();
  await button(page, 'Add a stop').click();
  await choose(page, 'Stop 2', 'S');
  await page.getByLabel('Minutes there').last().fill('1,5');
  await expectAccessible(page);
  await button(page, 'Add the trip').click();
  const trips = region(page, 'Vehicle A').getByRole('listitem');
  await shows(trips.nth(1), /Added\s+P → FACE → S → P/);

  await button(page, 'Add trip').click();
  await button(page, 'Remove stop 2').click();
  await button(page, 'Remove stop 1').click();
  await choose(page, 'Ends at', 'S');
  await button(page, 'Add the trip').click();
  await shows(trips.filter({ hasNotText: 'FACE' }), /Added\s+P → S\s/);
  await button(trips.filter({ hasText: 'FACE → S' }), 'Cancel trip').click();
  await button(page, 'Cancel the trip').click();
  await eventually(async () => (await trips.count()) === 2);
  await button(trips.filter({ hasText: 'A/1' }), 'Cancel trip').click();
  await button(page, 'Cancel the trip').click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });

  await link(page, 'History').click();
  await link(page, 'Plan against actual').click();
  await shows(region(page, 'The shift'), /Trips done\s+0\s+of 3, 2 cancelled/);
  await shows(region(page, 'Trips'), /P → FACE → P\s+Cancelled/);
});

test('a visitor is placed, blocks the lane with its reason, is given a way out, and is cleared', async () => {
  const shift = await startShiftOn(site.server, quickSiteDocument({ trips: [tripOf('A')] }));
  const page = await openLive(shift);
  await button(page, 'Place a vehicle').click();
  await page.getByLabel('Vehicle, or a name').fill('<i>Pickup</i>');
  await choose(page, 'At or past', 'BAY');
  await choose(page, 'Where', 'FACE');
  await button(page, 'Place it').click();
  await shows(page.locator('[data-vehicle*=Pickup] span'), /<i>Pickup<\/i>.*blocks A/);
  await shows(row(page, 'A'), /Wait.*<i>Pickup<\/i>/);
  await shows(region(page, 'The shift'), /Expected end\s+Unknown/);
  await expectAccessible(page);

  await button(page, 'Give a way').click();
  await button(page, 'Give it').click();
  await shows(region(page, 'Vehicle <i>Pickup</i>'), /bound for P/);
  await button(page, 'Clear').click();
  await button(page, 'It is out').click();
  await page.locator('[data-vehicle*=Pickup]').waitFor({ state: 'detached' });
  await shows(row(page, 'A'), 'May go to');
});

test('a blast names who is inside, keeps its road until it is ended, and a vehicle is recalled', async () => {
  const closes = [{ from: 'BAY', to: 'FACE' }];
  const shift = await startShiftOn(
    site.server,
    quickSiteDocument({
      trips: [tripOf('A'), tripOf('B', { after: ['blast'] })],
      activities: [{ id: 'blast', durationSeconds: 600, after: ['A/1'], closes }],
    }),
  );
  await shift.drive('A', { to: 4 });
  const page = await openLive(shift);
  const blast = page.getByRole('listitem', { name: 'blast' });
  await shows(blast, /Inside: A/);
  await button(blast, 'Overrule').click();
  await shows(page.getByRole('dialog'), 'May still be in its zone: A');
  await button(page, 'Back').click();

  await shift.drive('A', { from: 4 });
  await button(blast, 'Start').click();
  await button(page, 'Start it').click();
  await shows(region(page, 'Map'), 'Closed for blast');
  await expectAccessible(page);
  await button(blast, 'End').click();
  await button(page, 'End it').click();
  await shows(blast, 'Over');
  await shift.drive('B', { to: 2 });
  await button(row(page, 'B'), 'B').click();
  await button(page, 'Recall').click();
  await button(page, 'Call it back').click();
  await shows(region(page, 'Vehicle B'), 'Called back');
});

test('a demand is added, resized and closed, a vehicle is called, and an evacuation counts who is out', async () => {
  const vehicles = [
    { id: 'A', speedKph: 18, capacity: 10 },
    { id: 'BUS', kind: 'personnel', speedKph: 18 },
  ];
  const shift = await startShiftOn(
    site.server,
    quickSiteDocument({ vehicles, trips: [tripOf('A', { dwellSeconds: 900 })] }),
  );
  const page = await openLive(shift, '?tab=Demands');
  await button(page, 'Add demand').click();
  await page.getByLabel('Quantity').fill('20');
  await page.getByLabel('Name (optional)').fill('heap');
  await button(page, 'Add the demand').click();
  const heap = page.getByRole('listitem', { name: 'heap' });
  const loads = async () =>
    (await shift.read('openTrips { demandId }')).openTrips.filter(({ demandId }) => demandId).length;
  await button(heap, 'Resize').click();
  await page.getByLabel('Quantity in all').fill('40');
  await button(page, 'Resize it').click();
  await shows(heap, '0 of 40 carried');
  expect(await loads()).toBe(4);
  await button(heap, 'Close').click();
  await button(page, 'Close it').click();
  await shows(heap, 'Closed');
  expect(await loads()).toBe(0);

  await shift.drive('A', { to: 4 });
  await button(page, 'Evacuate').click();
  await button(page, 'Send them out').click();
  await shows(region(page, 'Evacuation'), /0 of 1 out.*A reaches P at/s);
  await expectAccessible(page);
  await button(page, 'Call a vehicle').click();
  await page.getByLabel('To', { exact: true }).fill('S');
  await choose(page, 'For', 'People');
  await button(page, 'Call it').click();
  await shows(region(page, 'Vehicle BUS'), /P → S → P/);
  await shift.drive('A', { from: 4 });
  await shows(region(page, 'Evacuation'), '1 of 1 out');
  await button(page, 'End evacuation').click();
  await button(page, 'End the evacuation').click();
  await shows(row(page, 'BUS'), 'May go to');
});

test('a trip that ends underground keeps its place, and tomorrow’s shift takes the vehicle over there', async () => {
  const trips = [tripOf('A', { site: 'S', to: 'N' }), tripOf('B', { earliestStartSeconds: 12 })];
  const shift = await startShiftOn(site.server, quickSiteDocument({ trips }));
  await shift.drive('A');
  const page = await openLive(shift, '?vehicle=A');
  await shows(page.locator('[data-vehicle=A] span'), 'blocks B');
  await shows(region(page, 'Vehicle A'), /Place\s+N.*Holds up\s+B: Wait/s);

  await button(page, 'Next shift').click();
  const day = await page.getByLabel('Day').inputValue();
  await page.getByLabel('Time, Asia/Shanghai').fill('23:59');
  await button(page, 'Start the next shift').click();
  await page.waitForURL((url) => !url.pathname.includes(shift.shiftId));
  const { shift: next } = await site.server.query(
    `{ shift(id: "${page.url().split('/').at(-2)}") { startsAt } }`,
  );
  expect(next.startsAt).toBe(`${day}T15:59:00.000Z`);
  await shows(row(page, 'A'), /\bN\b/);
});

test('a refused blast is overruled with a reason, and its zone is evacuated to a refuge', async () => {
  const activities = [
    { id: 'blast', durationSeconds: 600, after: ['A/1'], closes: [{ from: 'BAY', to: 'FACE' }] },
  ];
  const trips = [tripOf('A', { dwellSeconds: 900 })];
  const shift = await startShiftOn(site.server, quickSiteDocument({ trips, activities }));
  await shift.drive('A', { to: 4 });
  const page = await openLive(shift);
  const blast = page.getByRole('listitem', { name: 'blast' });
  await button(page, 'Evacuate').click();
  await choose(page, 'From', 'The zone of blast');
  await page.getByText('To the portals, or to chosen refuges').click();
  await page.getByRole('group', { name: 'Refuges' }).getByLabel('S', { exact: true }).check();
  await choose(page, 'Keep a way in for', 'B');
  await button(page, 'Send them out').click();
  await shows(region(page, 'Evacuation'), /0 of 1 out.*A way in is kept for B.*A reaches S at/s);

  await button(blast, 'Overrule').click();
  await page.getByLabel('Reason, which is recorded').fill('Seen to be out');
  await button(page, 'Start it anyway').click();
  await shows(blast, /Under way.*Started against advice: Seen to be out/s);
});
