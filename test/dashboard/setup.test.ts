// Set-up on a small laptop and on a phone: the editors, the map, and saving.
import { VEHICLE_FIELDS } from '../../src/model/fields/vehicles';
import { planOn, startShiftOn } from '../support/shift';
import { smallSiteDocument } from '../support/small-site';
import { eventually } from '../support/wait';
import {
  button,
  centreOf,
  dashboard,
  expectAccessible,
  isWhollyInSight,
  LAPTOP,
  link,
  PHONE,
  region,
  row,
  scrollsSideways,
  shows,
} from './browser';

const site = dashboard();

async function openSetup(changes = {}, tab = 'vehicles', options: object = LAPTOP) {
  const ids = await site.server.importScenario(smallSiteDocument(changes));
  const page = await site.open(`/scenarios/${ids.scenarioId}/setup?tab=${tab}`, options);
  const stored = async () =>
    JSON.parse(
      (await site.server.query(`{ scenario(id: "${ids.scenarioId}") { content } }`)).scenario.content,
    );
  const field = (label) => page.getByLabel(label, { exact: true });
  async function save(version = 2) {
    await button(page, 'Save').click();
    await shows(region(page, 'The scenario'), `Saved, version ${version}`);
    return stored();
  }
  /** The pixel of a point of the small site, which lies level with its portal at 0, 0 and its bay at 400, 0. */
  async function pixels() {
    const [portal, bay] = await Promise.all(
      ['portal', 'bay'].map((kind) => centreOf(page.locator(`.map-layer .node.${kind}`).first())),
    );
    const scale = (bay.x - portal.x) / 400;
    return (x, y = 0): [number, number] => [portal.x + x * scale, portal.y - y * scale];
  }
  return { ...ids, page, stored, field, save, pixels };
}

test('every declared field can be edited, faults are told in its words, and a reload loses nothing', async () => {
  const { page, field, save } = await openSetup();
  await button(page, 'Add a vehicle').click();
  await field('Speed (km/h) of C1').fill('2000');
  await field('Id of A').fill('Truck 1');
  await field('Id of B').fill('C');
  await shows(page.getByRole('alert'), 'Another vehicle has that name');
  await link(page, 'Trips').click();
  await button(page, 'All fields of A/1').click();
  await field('Earliest start').fill('07:00');
  await page.reload();
  await button(page, 'Save').click();
  await shows(region(page, 'The scenario'), 'Not saved: 2 faults');
  await shows(
    region(page, 'Findings'),
    /needs a start time[^]*“Speed” must be at most 1000[^]*Vehicle C1 › Speed/,
  );

  await button(page, 'Show').last().click();
  await page.locator('[aria-invalid=true]').fill('12,5');
  for (const { label } of Object.values(VEHICLE_FIELDS)) await shows(region(page, 'Editor'), label);
  await button(page, 'Add a row to Off duty').click();
  await field('From of Off duty 1').fill('10:00');
  await field('To of Off duty 1').fill('4,5 h');
  await expectAccessible(page);
  await link(page, 'Rules').click();
  await field('Start time').fill('6:00 am');
  await field('Min departure gap').fill('1 min');

  const saved = await save();
  expect(saved.vehicles.map(({ id }) => id)).toEqual(['Truck 1', 'B', 'C', 'C1']);
  expect(saved.vehicles[3]).toMatchObject({
    speedKph: 12.5,
    loadedSpeedKph: 12.5,
    offDuty: [{ fromSeconds: 14_400, toSeconds: 16_200 }],
  });
  expect(saved.trips[0]).toMatchObject({ vehicle: 'Truck 1', earliestStartSeconds: 3600 });
  expect(saved).toMatchObject({ startTime: '06:00', rules: { minDepartureGapSeconds: 60 } });
});

test('a trip gets stops, another becomes a transfer, and where that leaves a vehicle is warned of', async () => {
  const vehicles = ['A', 'B', 'C'].map((id) => ({ id, speedKph: 18, capacity: 10 }));
  const { page, field, save } = await openSetup(
    { vehicles, demands: [{ id: 'muck', site: 'FACE', quantity: 10 }] },
    'trips',
  );
  await button(page, 'All fields of A/1').click();
  await field('Form of the trip').selectOption('With several stops');
  await button(page, 'Add a row to Stops').click();
  await field('Node of Stops 2').fill('S');
  await button(page, 'Move Stops 2 up').click();
  await button(page, 'All trips').click();
  await button(page, 'All fields of B/1').click();
  await field('Form of the trip').selectOption('Transfer, with no stop');
  await field('To').fill('N');
  await shows(region(page, 'Findings'), 'leaves vehicle B standing at N');
  await link(page, 'Demands').click();
  await button(page, 'All fields of muck').click();
  await field('Add to Vehicles').fill('C');
  await page.keyboard.press('Enter');

  const { trips, demands } = await save();
  expect(trips[0].stops).toMatchObject([{ node: 'S' }, { node: 'FACE', dwellSeconds: 60 }]);
  expect([trips[1].site, trips[1].to, demands[0].vehicles]).toEqual([undefined, 'N', ['C']]);
  await link(page, 'Plan').click();
  await shows(region(page, 'Warnings'), 'leaves vehicle B standing at N');
});

test('the map is edited by pointing, with undo, and its version lists the changes', async () => {
  const { page, field, save, pixels } = await openSetup({ geoReference: undefined }, 'map');
  const at = await pixels();
  const use = async (tool, points, action, fill = {}) => {
    await button(page, tool).click();
    for (const [x, y] of points) await page.mouse.click(...at(x, y));
    for (const [label, text] of Object.entries<string>(fill)) await field(label).fill(text);
    await button(page, action).click();
  };
  await page.mouse.click(...at(0));
  await field('Chainage (m)').fill('12000');
  await page.locator('.chainage').getByText('12+300').waitFor();
  await page.mouse.click(...at(500));
  await field('Id').fill('East');
  await field('Advance this face by (m)').fill('4,5');
  await button(page, 'Advance').dblclick();
  await shows(region(page, 'Editor'), '12+504.5 · East');

  await button(page, 'Bay').click();
  await field('Or at chainage').fill('12+250');
  await button(page, 'Pick').click();
  await field('Name of the bay').fill('B2');
  await button(page, 'Put the bay there').click();
  await use('Reader', [[250]], 'Put the reader there', { 'Id that the reader sends': 'r9' });
  await use('Lanes', [[0], [200]], 'Set the lanes');
  await use('No link', [[0], [100]], 'Mark the stretch');
  await use('Draw', [[200], [200, -50], [100, -100]], 'Add the road');
  await use('Split', [[330]], 'Split the road', { 'Name of the node': 'X' });
  await use('Lat/long', [[0], [400]], 'Tie the map to the earth', {
    'Latitude of point 1': '0',
    'Longitude of point 1': '8,600',
    'Latitude of point 2': '0,003617',
    'Longitude of point 2': '8.6',
  });
  await expectAccessible(page);
  await button(page, 'Select').click();
  await page.mouse.click(...at(100, -40));
  await button(page, 'Remove the road').click();
  await page.mouse.click(...at(50));
  await button(page, 'Remove the road').click();
  await shows(region(page, 'Findings'), 'No road leads');
  await page.keyboard.press('Control+z');
  expect(await isWhollyInSight(page.locator('.map'))).toBe(true);

  const { nodes, segments, trips, geoReference } = await save();
  const road = (name) => segments.find(({ from, to }) => `${from} ${to}` === name);
  expect(nodes.find(({ id }) => id === 'B2')).toMatchObject({ kind: 'bay', x: 250, readers: ['r9'] });
  expect(['P J', 'J N', 'BAY East', 'J S'].map(road)).toMatchObject([
    { lanes: 1, noLink: true },
    { lanes: 1 },
    { lengthMeters: 104.5 },
    undefined,
  ]);
  expect(Math.abs(road('N S').lengthMeters - 162)).toBeLessThan(3);
  expect(Math.abs(road('X BAY').lengthMeters - 70)).toBeLessThan(2);
  expect(trips[0].site).toBe('East');
  expect(geoReference).toMatchObject({ longitude: 8.6, rotationDegrees: expect.closeTo(-90) });

  await link(page, 'Versions').click();
  await shows(page.getByRole('list', { name: 'Changes' }), /Gone[^]*"J" – "S"[^]*"FACE" is now "East"/);
  await page.locator('.map-layer .change.gone path').waitFor({ state: 'attached' });
  await button(page, 'Version 1').click();
  await shows(region(page, 'Editor'), 'This is the first version');
});

test('on a phone, a bay is put by a tap and nothing is wider than the screen', async () => {
  const { page, save, pixels } = await openSetup({}, 'map', PHONE);
  for (const name of ['Set-up', 'Versions']) expect(await isWhollyInSight(link(page, name))).toBe(true);
  await button(page, 'Bay').tap();
  await page.locator('.map').scrollIntoViewIfNeeded();
  await page.touchscreen.tap(...(await pixels())(300));
  await button(page, 'Put the bay there').tap();
  expect((await save()).nodes.filter(({ kind }) => kind === 'bay')).toHaveLength(2);
  for (const view of ['Trips', 'Rounds', 'Rules', 'Versions', 'Devices', 'Plan']) {
    await link(page, view).tap();
    await page.locator('main .panel').first().waitFor();
    expect([view, await scrollsSideways(page)]).toEqual([view, false]);
  }
});

test("a clash on saving is combined with the other's version, and a double click removes one row", async () => {
  const vehicles = ['A', 'B', 'C', 'D'].map((id) => ({ id, speedKph: 18 }));
  const { page, field, save, stored, scenarioId } = await openSetup({ vehicles });
  await button(page, 'Remove C').dblclick();
  await field('Id of A').fill('A9');
  await field('Speed (km/h) of B').fill('20');
  const theirs = await stored();
  theirs.vehicles[1].speedKph = 30;
  theirs.trips.push({ ...theirs.trips[0], id: 'A/2' });
  await site.server.mutate('updateScenario', { scenarioId, content: JSON.stringify(theirs) });

  await button(page, 'Save').click();
  await shows(
    region(page, 'Clash'),
    /Version 2 was saved[^]*You both changed this[^]*Vehicle B › Speed[^]*"A\/2" is new/,
  );
  await button(page, 'Combine both').click();
  const saved = await save(3);
  expect(saved.vehicles).toMatchObject([{ id: 'A9' }, { id: 'B', speedKph: 20 }, { id: 'D' }]);
  expect(saved.trips.map(({ vehicle }) => vehicle)).toEqual(['A9', 'B', 'A9']);
});

test('an edit during a shift first says what it will do to that shift', async () => {
  const { scenarioId, shiftId } = await startShiftOn(site.server, smallSiteDocument());
  const page = await site.open(`/scenarios/${scenarioId}/setup?tab=segments`, LAPTOP);
  await page.getByLabel('Lanes of BAY – FACE').selectOption('Two lanes');
  await button(page, 'Save').click();
  await shows(page.getByRole('dialog'), /shift/);
  await shows(region(page, 'The scenario'), 'Not saved');
  await button(page, 'Save it').click();
  await shows(region(page, 'The scenario'), 'Saved, version 2');
  await site.server.mutate('endShift', { shiftId });
});

test('a pattern is saved for the site, and adds a round to a face', async () => {
  const vehicles = [
    { id: 'A', speedKph: 18 },
    { id: 'B', speedKph: 18, capacity: 250 },
  ];
  const { page, field, save } = await openSetup({ vehicles, trips: [] }, 'rounds');
  await button(page, 'Remove step 5').click();
  for (const step of [1, 2]) await field(`Vehicle of step ${step}`).fill('A');
  await field('Closes within (m) of step 3').fill('150');
  await button(page, 'Save as a pattern').click();
  await field('Name').fill('Heading');
  await button(page, 'Save the pattern').click();
  await button(page, 'Remove the pattern').waitFor();
  await page.reload();
  await button(page, 'Add the round').dblclick();
  await expectAccessible(page);

  const { trips, activities, demands } = await save();
  expect(trips).toMatchObject([{ id: 'drill-FACE', from: 'P', site: 'FACE' }, { after: ['drill-FACE'] }]);
  expect(activities).toMatchObject([{ after: ['charge-FACE'], closes: [{ from: 'N' }, { from: 'BAY' }] }]);
  expect(demands).toMatchObject([{ site: 'FACE', after: ['blast-FACE'] }]);
});

test('a device says why it is refused and how far its clock is off, and gets a vehicle and an accuracy', async () => {
  const { page, field, networkId } = await openSetup({}, 'devices');
  const report = async (node, aheadMs = 0) => {
    const positions = [{ vehicleId: 'tag-9', at: new Date(Date.now() + aheadMs), node }];
    return (await site.server.attempt('reportPositions', { networkId, positions }, 'accepted')).accepted;
  };
  expect(await report('J')).toBe(0);
  await shows(row(page, 'tag-9'), 'Unknown');
  await field('Vehicle of tag-9').selectOption('C');
  const keepsReporting = (node, aheadMs, text) =>
    eventually(async () => {
      await report(node, aheadMs);
      await page.waitForTimeout(500);
      expect(await row(page, 'tag-9').innerText()).toMatch(text);
      return true;
    });
  await keepsReporting('NOWHERE', 0, /Refused.*NOWHERE/);
  await keepsReporting('J', 40_000, /Fixes accepted[^]*\d\d s ahead/);
  await field('Accuracy (m) of tag-9').fill('2,5');
  await page.keyboard.press('Enter');
  const stored = () =>
    site.server.query(`{ devices(networkId: "${networkId}") { nodes { accuracyMeters } } }`);
  await eventually(async () => (await stored()).devices.nodes[0].accuracyMeters === 2.5);
});

test('a stretch where vehicles went silent is proposed and accepted, and blind single lanes are named', async () => {
  const vehicles = ['A', 'B', 'C'].map((id) => ({ id, speedKph: 36 }));
  const { page, field, save, networkId } = await openSetup({ vehicles }, 'rules');
  // In real time, as fixes that come late tell nothing of where the link is.
  const startMs = Date.now();
  for (const offsetMeters of [40, 50, 160]) {
    const at = new Date(startMs + (offsetMeters - 40) * 100);
    await page.waitForTimeout(Math.max(0, at.getTime() - Date.now()));
    const positions = vehicles.map(({ id }) => ({ vehicleId: id, at, from: 'N', to: 'BAY', offsetMeters }));
    await site.server.mutate('reportPositions', { networkId, positions });
  }
  const proposed = () => site.server.query(`{ coverageProposals(networkId: "${networkId}") { from } }`);
  await eventually(async () => (await proposed()).coverageProposals.length > 0);

  await link(page, 'Coverage').click();
  await shows(
    region(page, 'Editor'),
    /Proposed: N – BAY[^]*2 single lanes can’t be told clear[^]*reader at N\b/,
  );
  await field('Positioning').selectOption('Readers');
  await button(page, 'Accept').click();
  await button(page, 'It has a link').waitFor();
  await expectAccessible(page);
  const { segments, rules } = await save();
  expect(segments.filter(({ noLink }) => noLink)).toMatchObject([{ lengthMeters: 110, lanes: 1 }]);
  expect(rules.positioning).toBe('readers');
});

test('a rehearsal starts with the disturbances that are ticked', async () => {
  const { scenarioId } = await site.server.importScenario(smallSiteDocument());
  await planOn(site.server, scenarioId);
  const page = await site.open(`/scenarios/${scenarioId}/plan`, LAPTOP);
  await button(page, 'Rehearse').click();
  for (const box of await page.getByRole('dialog').getByRole('checkbox').all()) await box.check();
  expect(await isWhollyInSight(button(page, 'Start the rehearsal'))).toBe(true);
  const sent = page.waitForRequest((request) => request.postData()?.includes('startRehearsal') ?? false);
  await button(page, 'Start the rehearsal').click();
  const disturbances = JSON.parse((await sent).postDataJSON().variables.input.disturbances);
  expect(disturbances).toMatchObject({
    speedNoise: 0.1,
    positionNoiseMeters: 1,
    coverageHoles: true,
    strayVehicles: 1,
  });
  await page.waitForURL(/live$/);
  await button(page, 'End rehearsal').click();
  await button(page, 'End the rehearsal').click();
});
