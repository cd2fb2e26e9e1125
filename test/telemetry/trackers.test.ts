import { toGeoPosition } from '../../src/model/geo';
import { startTestServer, type TestServer } from '../support/server';
import { smallSite } from '../support/small-site';
import { siteOn } from '../support/telemetry';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));

const geoAt = (x) => toGeoPosition(smallSite().geoReference!, { x, y: 0 });

async function trackedSite(scope = {}) {
  const site = await siteOn(server, undefined, Math.floor(Date.now() / 1000) * 1000 - 600_000);
  const { key, keyId } = await server.withRole('DEVICE', { networkId: site.networkId, ...scope });
  const post = (path, body, token = key) =>
    fetch(server.url + path, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
  const forward = (uniqueId, seconds, x, changes = {}, token?) => {
    const fixTime = site.at(seconds).replace('Z', '+00:00');
    const position = {
      id: 0,
      deviceId: 3,
      protocol: 'gt06',
      attributes: {},
      fixTime,
      valid: true,
      outdated: false,
      speed: 9.7,
      ...geoAt(x),
      ...changes,
    };
    return post('/traccar', { position, device: { id: 3, name: 'Truck', uniqueId } }, token);
  };
  const osmAnd = (parameters) =>
    fetch(`${server.url}/osmand?${new URLSearchParams({ key, id: 'A', ...parameters })}`);
  const devices = async (args = '') =>
    (
      await server.query(
        `{ devices(networkId: "${site.networkId}" ${args}) { nodes { id vehicleId protocol } } }`,
      )
    ).devices.nodes;
  return { ...site, key, keyId, post, forward, osmAnd, devices };
}
const latLon = (x) => ({ lat: geoAt(x).latitude, lon: geoAt(x).longitude });
const errorOf = async (response) => [response.status, (await response.json()).errors[0].extensions.code];

test("Traccar's retries may repeat and reorder fixes, and one that is not valid leaves the last good place", async () => {
  const { forward, positions, storedCount, at } = await trackedSite();
  for (const [seconds, x] of [
    [0, 0],
    [20, 150],
    [10, 50],
    [20, 150],
  ])
    expect((await forward('A', seconds, x)).status).toBe(200);
  expect((await forward('A', 30, 400, { valid: false })).status).toBe(200);
  expect((await forward('A', 40, 400, { outdated: true })).status).toBe(200);
  expect(await positions()).toMatchObject([
    { at: at(20), from: 'J', to: 'N', offsetMeters: expect.closeTo(50, 1) },
  ]);
  expect(await storedCount()).toBe(3);
});

test('an unknown device is listed, reports for its vehicle once assigned, and is unknown again once removed', async () => {
  const { networkId, forward, fix, report, positions, devices } = await trackedSite();
  expect(await errorOf(await forward('8612', 0, 0))).toEqual([200, 'UNKNOWN_VEHICLE']);
  expect(await devices('assigned: false')).toEqual([{ id: '8612', vehicleId: null, protocol: 'TRACCAR' }]);

  const device = { networkId, deviceId: '8612' };
  expect((await server.attempt('assignDevice', { ...device, vehicleId: 'Z' })).userErrors).toMatchObject([
    { code: 'UNKNOWN_VEHICLE' },
  ]);
  await server.mutate('assignDevice', { ...device, vehicleId: 'B' });
  expect((await forward('8612', 0, 0)).status).toBe(200);
  await report([fix('8612', 20, 'J')]);
  expect(await positions()).toMatchObject([{ vehicleId: 'B', node: 'J' }]);
  expect([await devices('assigned: false'), await devices('assigned: true')]).toMatchObject([
    [],
    [{ vehicleId: 'B' }],
  ]);

  await server.mutate('removeDevice', device);
  expect(await errorOf(await forward('8612', 30, 150))).toEqual([200, 'UNKNOWN_VEHICLE']);
});

test("a tracker whose id happens to be one vehicle's can be assigned to another", async () => {
  const { networkId, forward, fix, report, positions } = await trackedSite();
  await server.mutate('assignDevice', { networkId, deviceId: 'A', vehicleId: 'C' });
  await forward('A', 0, 0);
  await report([fix('A', 0, 'J')]);
  expect(await positions()).toMatchObject([
    { vehicleId: 'A', node: 'J' },
    { vehicleId: 'C', node: 'P' },
  ]);
});

test('a sender that makes up ids does not grow the list of devices without end', async () => {
  const { fix, report, rows } = await trackedSite();
  await report(Array.from({ length: 1100 }, (_, at) => fix(`made-up-${at}`, 0, 'P')));
  expect(await rows('SELECT FROM devices WHERE network_id = $1')).toHaveLength(1000);
});

test('OsmAnd takes each form of time, in the address or in a form', async () => {
  const { osmAnd, positions, startMs, at, key } = await trackedSite();
  const inChina = new Date(startMs + 8 * 3_600_000 + 4000).toISOString().replace('Z', ' 08:00');
  const times = [startMs / 1000, startMs + 1000, at(2), at(3).slice(0, 19).replace('T', ' '), inChina];
  for (const [seconds, timestamp] of times.entries()) {
    expect((await osmAnd({ timestamp, ...latLon(20 + seconds), speed: 3, batt: 80 })).status).toBe(200);
    expect(await positions()).toMatchObject([{ at: at(seconds), x: expect.closeTo(20 + seconds, 1) }]);
  }
  const body = new URLSearchParams({ deviceid: 'B', location: Object.values(latLon(400)).join() });
  await fetch(`${server.url}/osmand?key=${key}`, { method: 'POST', body });
  expect((await positions())[1]).toMatchObject({ vehicleId: 'B', node: 'BAY' });
});

test('OsmAnd takes the JSON of Traccar Client, and ignores a message with no fix', async () => {
  const { post, osmAnd, positions, at } = await trackedSite();
  await post('/osmand', {
    device_id: 'A',
    location: { timestamp: at(0), coords: { ...geoAt(500), speed: 0, accuracy: 3 }, is_moving: false },
  });
  for (const parameters of [{}, { lat: 0, lon: 0 }, { ...latLon(0), valid: 'false' }])
    expect((await osmAnd(parameters)).status).toBe(200);
  expect(await positions()).toMatchObject([{ at: at(0), node: 'FACE' }]);
});

test('a message that can never be accepted gets a 200 with its cause, so that it is not sent again', async () => {
  const { networkId, post, osmAnd, key, storedCount } = await trackedSite();
  const raw = (body) => fetch(`${server.url}/traccar?key=${key}`, { method: 'POST', body });
  const refusals: [Response, string][] = [
    [await osmAnd({ lat: 'north', lon: 8 }), 'must be a number'],
    [await osmAnd({ lat: 46.5 }), 'is given without'],
    [await osmAnd({ ...latLon(0), timestamp: '1e30' }), 'must be a time'],
    [await osmAnd({ ...latLon(0), id: '' }), 'must not be empty'],
    [await post('/traccar', { event: {} }), 'is missing'],
    [await raw('{'), 'not valid JSON'],
    [await raw(' '.repeat(server.deps.limits.messageBytes + 1)), 'ADIT_MAX_MESSAGE_BYTES'],
  ];
  for (const [response, words] of refusals)
    expect([response.status, await response.text()]).toEqual([200, expect.stringContaining(words)]);
  const { devices } = await server.query(
    `{ devices(networkId: "${networkId}", includeVehicles: true) { nodes { id lastRefusal } } }`,
  );
  expect(devices.nodes).toEqual([
    { id: 'A', lastRefusal: expect.stringMatching(/must be|is given without/) },
  ]);
  expect(await storedCount()).toBe(0);
});

test('both need a key that may report for that network and vehicle', async () => {
  const { networkId, forward, osmAnd, key, keyId, positions } = await trackedSite({ vehicleId: 'A' });
  const viewer = (await server.withRole('VIEWER')).key;
  const controller = (await server.withRole('CONTROLLER')).key;
  for (const [token, refusal] of [
    ['', [401, 'UNAUTHENTICATED']],
    ['wrong', [401, 'UNAUTHENTICATED']],
    [viewer, [403, 'FORBIDDEN']],
    [controller, [400, 'MISSING_FIELD']],
  ]) {
    expect(await errorOf(await forward('A', 0, 0, {}, token))).toEqual(refusal);
    expect(await errorOf(await osmAnd({ key: token, ...latLon(0) }))).toEqual(refusal);
  }
  expect(await errorOf(await forward('B', 0, 0))).toEqual([403, 'FORBIDDEN']);
  expect(await errorOf(await osmAnd({ networkId: 'another' }))).toEqual([403, 'FORBIDDEN']);
  expect(await positions()).toEqual([]);

  await osmAnd({ id: 'any-phone', ...latLon(0) });
  await osmAnd({ key: controller, networkId, id: 'B', ...latLon(0) });
  expect(await positions()).toMatchObject([{ vehicleId: 'A' }, { vehicleId: 'B' }]);
  await server.mutate('revokeKey', { keyId });
  expect(await errorOf(await osmAnd(latLon(0)))).toEqual([401, 'UNAUTHENTICATED']);
  expect(JSON.stringify(server.logged)).not.toContain(key);
});
