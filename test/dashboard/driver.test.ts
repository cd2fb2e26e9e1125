// Drivers with no tracker, who only tap on a phone.
import { setTimeout as sleep } from 'node:timers/promises';
import { TAP_GRACE_SECONDS } from '../../src/tracking/evidence';
import { cutOffDatabase } from '../support/database';
import { startShiftOn } from '../support/shift';
import { eventually } from '../support/wait';
import { button, dashboard, expectAccessible, LAPTOP, PHONE, shows } from './browser';

const site = dashboard();
const signal = (page) => page.locator('.signal');
const isGreen = async (page) => (await page.locator('.signal.go').count()) > 0;

/** Each segment takes two seconds. */
function tunnel(nodes, lanes, trips) {
  return {
    formatVersion: 1,
    name: 'Taps',
    rules: { opposingClearanceSeconds: 0, followingGapSeconds: 0 },
    nodes: Object.entries(nodes).map(([id, kind]) => ({ id, kind })),
    segments: lanes.map((count, at) => ({
      from: Object.keys(nodes)[at],
      to: Object.keys(nodes)[at + 1],
      lengthMeters: 40,
      lanes: count,
    })),
    vehicles: trips.map(({ vehicle, from }) => ({ id: vehicle, speedKph: 72, home: from })),
    trips: trips.map((trip) => ({ id: `${trip.vehicle}/1`, ...trip })),
  };
}

async function cabOf({ networkId }, vehicleId, options = {}) {
  const { key } = await site.server.withRole('DEVICE', { networkId, vehicleId });
  return site.open('/', { key, ...PHONE, ...options });
}

test('a single lane stays with a driver who may have used it, through a hold and two mistaken taps', async () => {
  const shift = await startShiftOn(
    site.server,
    tunnel(
      { P: 'portal', M: 'plain', Q: 'portal' },
      [1, 1],
      [
        { vehicle: 'A', from: 'P', to: 'Q', stops: [] },
        { vehicle: 'B', from: 'Q', to: 'P', stops: [], earliestStartSeconds: 3 },
      ],
    ),
  );
  const [a, b] = [await cabOf(shift, 'A'), await cabOf(shift, 'B')];
  const bStillWaits = async (seconds) => {
    await sleep(seconds * 1000);
    expect(await signal(b).innerText()).toMatch(/^WAIT/);
  };
  await shows(signal(a), /^GO/);
  await shows(signal(b), /^WAIT.*vehicle A/s);

  await shift.act('holdVehicle', { vehicleId: 'A' });
  await button(a, 'I have stopped').tap();
  await bStillWaits(1);
  await expectAccessible(a);
  await button(a, 'Between P and M, heading for M').tap();
  await a.getByText('Where do you stand?').waitFor({ state: 'detached' });
  await bStillWaits(1);
  await shift.act('releaseVehicle', { vehicleId: 'A' });

  await button(a, 'I am at M').tap();
  await button(a, 'I am at Q').tap();
  await button(a, 'Take back: I am not at Q').tap();
  await bStillWaits(TAP_GRACE_SECONDS + 1);

  await button(a, 'I am at Q').tap();
  await shows(signal(b), /^GO/);
  await button(a, 'Take back: I am not at Q').tap();
  await shows(signal(b), /^WAIT/);
  const { vehicles } = await shift.read('vehicles { vehicleId place { node from } }');
  expect(vehicles.find(({ vehicleId }) => vehicleId === 'A').place).not.toBeNull();
});

test('a failed tap is shown, a slow clock loses none, and a stop line is its segment’s end', async () => {
  const shift = await startShiftOn(
    site.server,
    tunnel(
      { P: 'portal', N: 'plain', FACE: 'site' },
      [2, 1],
      [
        { vehicle: 'A', from: 'P', site: 'FACE', dwellSeconds: 600 },
        { vehicle: 'B', from: 'P', stops: [{ node: 'FACE', dueSeconds: 3000 }], earliestStartSeconds: 3 },
      ],
    ),
  );
  await shift.drive('A', { to: 2 });
  await shift.act('placeVehicle', { vehicleId: 'A', from: 'FACE', to: 'N', offsetMeters: 5 });
  const cab = await cabOf(shift, 'B', { expectedErrors: /net::ERR/ });
  await cab.clock.setSystemTime(Date.now() - 2 * 3_600_000);
  await shows(cab.locator('.clock-note'), 'clock is 2 h slow');
  await shows(signal(cab), /^GO\s+to the stop line before N/);
  await shows(cab.locator('.journey'), /Next stop FACE\s+Trip B\/1\s+Due at FACE in (49|50) min/);

  await cab.route('**/graphql', (route) => route.abort());
  await button(cab, 'I am at the stop line before N or in the queue there').tap();
  await shows(cab.locator('.tap-problem'), 'Not reported');
  await shows(signal(cab), /^WAIT/);
  await cab.unroute('**/graphql');
  // Any sooner, it would be the second half of a double tap, which is ignored.
  await sleep(1000);
  await button(cab, 'I am at the stop line before N or in the queue there').tap();
  await eventually(async () => (await shift.instructionOf('B')).mustWait);
  const { vehicles } = await shift.read('vehicles { vehicleId place { from to offsetMeters } }');
  expect(vehicles.find(({ vehicleId }) => vehicleId === 'B').place).toEqual({
    from: 'P',
    to: 'N',
    offsetMeters: 40,
  });
  await cab.reload();
  await shows(signal(cab), /^WAIT.*vehicle A/s);
});

test('a cab is never green while the database is away, nor when it returns with everyone stopped', async () => {
  const shift = await startShiftOn(site.server);
  const cab = await cabOf(shift, shift.first, { expectedErrors: /50\d/ });
  await shows(signal(cab), /^GO/);
  expect(await isGreen(cab)).toBe(true);

  const bringBack = await cutOffDatabase(site.server.databaseUrl);
  await shows(signal(cab), /^NO LINK.*last limit holds.*database/s);
  await expectAccessible(cab);
  await cab.evaluate(`new MutationObserver(() => (window.wasGreen ||= !!document.querySelector('.signal.go')))
    .observe(document.body, { subtree: true, attributes: true, childList: true })`);
  await shift.act('stopAllVehicles');
  await shows(signal(cab), /^STOP/);
  await bringBack();
  await shows(cab.locator('.link-state'), 'Connected');
  await eventually(async () => (await shift.read('allStopped')).allStopped);
  await sleep(3500);
  expect(await cab.evaluate('window.wasGreen')).toBe(false);
  await shift.act('resumeAllVehicles');
  await eventually(() => cab.evaluate('window.wasGreen'));
});

test('a driver calls a vehicle, and the controller takes a tap back', async () => {
  const trips = ['A', 'B'].map((vehicle) => ({ vehicle, from: 'P', site: 'F', dwellSeconds: 1 }));
  const shift = await startShiftOn(site.server, tunnel({ P: 'portal', M: 'bay', F: 'site' }, [2, 2], trips));
  const cab = await cabOf(shift, 'A');
  await button(cab, 'Call a vehicle').click();
  await cab.getByLabel('To', { exact: true }).fill('M');
  await button(cab, 'Call it').click();
  await shows(cab.locator('.calls'), /[AB] is called to M/);

  await button(cab, 'I am at M').tap();
  const live = await site.open(`/shifts/${shift.shiftId}/live?vehicle=A`, LAPTOP);
  const reached = async () =>
    (await shift.read('vehicles { vehicleId instruction { reachedIndex } }')).vehicles.find(
      ({ vehicleId }) => vehicleId === 'A',
    ).instruction.reachedIndex;
  await eventually(async () => (await reached()) === 1);
  await button(live, 'Take back tap').click();
  await button(live, 'Take it back').click();
  await eventually(async () => (await reached()) < 1);
});
