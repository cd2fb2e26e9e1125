import { toGeoPosition } from '../../src/model/geo';
import { followFeed } from '../../src/services/telemetry/follow-feed';
import { cutOffDatabase } from '../support/database';
import { startTestServer, type TestServer } from '../support/server';
import { smallSite, smallSiteDocument } from '../support/small-site';
import { POSITION, siteOn } from '../support/telemetry';
import { eventually } from '../support/wait';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));

test('a node, a segment, a reader, x and y, and latitude and longitude each become a place', async () => {
  const { fix, report, positions } = await siteOn(server);
  const placed = async (seconds, place) => {
    expect(await report([fix('A', seconds, place)])).toEqual({ accepted: 1, userErrors: [] });
    return (await positions())[0];
  };
  expect(await placed(0, 'P')).toMatchObject({ vehicleId: 'A', node: 'P', from: null });
  expect(await placed(10, ['P', 'J', 50])).toMatchObject({
    node: null,
    from: 'P',
    to: 'J',
    offsetMeters: 50,
  });
  expect(await placed(30, { x: 150, y: 1 })).toMatchObject({
    from: 'J',
    to: 'N',
    offsetMeters: 50,
    x: 150,
    y: 1,
  });
  const geo = toGeoPosition(smallSite().geoReference!, { x: 300, y: -2 });
  expect(await placed(60, geo)).toMatchObject({ from: 'N', to: 'BAY', offsetMeters: expect.closeTo(100, 1) });
  expect(await placed(80, { reader: 'reader-7' })).toMatchObject({ node: 'BAY' });
});

test('a fix far from any road is stored and flagged, and matching goes on from the last place', async () => {
  const { fix, report, positions, storedCount } = await siteOn(server);
  await report([fix('A', 0, ['BAY', 'N', 50]), fix('A', 1, { x: 345, y: 80 })]);
  expect(await positions()).toMatchObject([{ offNetwork: true, node: null, from: null, x: 345, y: 80 }]);
  await report([fix('A', 2, { x: 351, y: 0 })]);
  expect(await positions()).toMatchObject([{ offNetwork: false, from: 'BAY', to: 'N' }]);
  expect(await storedCount()).toBe(3);
});

test('ten minutes of old fixes go into history, and the vehicle does not jump back', async () => {
  const { networkId, fix, at, report, positions, storedCount } = await siteOn(server);
  await report([fix('A', 700, 'FACE')]);
  const live = server.subscribe(
    `subscription { positionsUpdated(networkId: "${networkId}") { ${POSITION} } }`,
  );
  await live.until();
  const old = Array.from({ length: 6000 }, (_, tenth) => fix('A', tenth / 10, { x: 10 + tenth / 15, y: 0 }));
  expect((await report(old)).accepted).toBe(6000);
  expect(await positions()).toMatchObject([{ node: 'FACE', at: at(700) }]);
  expect(await storedCount()).toBe(6001);

  await report([fix('A', 701, 'FACE')]);
  await live.until(([position]) => position.at === at(701));
  expect(live.received.flat().map((position) => position.at)).toEqual([at(700), at(701)]);
  live.close();
});

test('a fix dated next year is refused, and later ones still move the vehicle', async () => {
  const { fix, report, positions } = await siteOn(server, undefined, Date.now());
  expect(await report([fix('A', 365 * 86_400, 'FACE'), fix('A', -5, 'P')])).toMatchObject({
    accepted: 1,
    userErrors: [{ code: 'TIME_IN_FUTURE', path: ['positions', '0', 'at'] }],
  });
  expect((await report([fix('A', 50, 'J')])).accepted).toBe(1);
  expect(await positions()).toMatchObject([{ node: 'J' }]);
});

test('two different fixes with one time are both kept, and a retried one is stored once', async () => {
  const { fix, report, positions, storedCount } = await siteOn(server);
  const [first, second] = [fix('A', 0, ['P', 'J', 10]), fix('A', 0, ['P', 'J', 12])];
  expect((await report([first, first, second])).accepted).toBe(3);
  await Promise.all([report([first]), report([first])]);
  expect(await storedCount()).toBe(2);
  expect(await positions()).toMatchObject([{ offsetMeters: 12 }]);
  await report([fix('A', 9, 'J')]);
  await report([second, first]);
  expect(await storedCount()).toBe(3);
});

test('each bad fix gets its own error, and the rest of the batch is accepted', async () => {
  const { fix, report, storedCount } = await siteOn(server);
  const bad: [object, string, string][] = [
    [fix('Z', 0, 'P'), 'UNKNOWN_VEHICLE', '"Z" is neither a vehicle'],
    [fix('A', 0, 'FACES'), 'UNKNOWN_NODE', 'Did you mean "FACE"?'],
    [fix('A', 0, ['P', 'N', 0]), 'UNKNOWN_SEGMENT', 'No segment joins "P" and "N"'],
    [fix('A', 0, ['P', 'J', 150]), 'INVALID_VALUE', 'from 0 to 100 m'],
    [fix('A', 0, ['P', 'J', -1]), 'INVALID_VALUE', 'but is -1'],
    [fix('A', 0, { reader: 'x' }), 'UNKNOWN_READER', 'the reader "x"'],
    [fix('A', 0, { x: 1 }), 'MISSING_FIELD', '"x" is given without "y"'],
    [fix('A', 0, {}), 'MISSING_FIELD', 'A position needs'],
    [fix('A', 0, { node: 'P', from: 'P', to: 'J' }), 'INVALID_VALUE', 'not both'],
    [fix('A', 0, { latitude: 91, longitude: 0 }), 'INVALID_VALUE', 'at most 90'],
    [fix('A\0', 0, 'P'), 'INVALID_VALUE', 'control characters'],
    [{ ...fix('A', 0, 'P'), at: '1969-12-31T23:59:59Z' }, 'INVALID_VALUE', 'before 1970'],
  ];
  const { accepted, userErrors } = await report([
    ...bad.map(([position]) => position),
    fix('B', 0, 'P'),
    fix('C', 0, { x: 1e308, y: -1e308 }),
  ]);
  expect(userErrors.map(({ code, message, path }) => [path[1], code, message])).toEqual(
    bad.map(([, code, words], index) => [String(index), code, expect.stringContaining(words)]),
  );
  expect([accepted, await storedCount()]).toEqual([2, 2]);
});

test('coordinates are refused where the network has no way to place them', async () => {
  const nodes = smallSiteDocument().nodes.map(({ id, kind }) => ({ id, kind }));
  const { fix, report } = await siteOn(server, smallSiteDocument({ nodes, geoReference: undefined }));
  const { userErrors } = await report([
    fix('A', 0, { x: 0, y: 0 }),
    fix('A', 0, { latitude: 1, longitude: 1 }),
  ]);
  expect(userErrors.map(({ code }) => code)).toEqual(['NO_COORDINATES', 'NO_GEO_REFERENCE']);
});

test('an unknown network, or too large a batch, refuses the whole batch', async () => {
  const { fix, report, storedCount } = await siteOn(server);
  const elsewhere = await server.attempt('reportPositions', { networkId: 'none', positions: [] }, 'accepted');
  expect(elsewhere).toMatchObject({ accepted: 0, userErrors: [{ code: 'NOT_FOUND' }] });
  // Were the positions looked at first, the one with no time would fail the request.
  expect(await report([...Array(10_000).fill(fix('A', 0, 'P')), {}])).toMatchObject({
    accepted: 0,
    userErrors: [{ code: 'LIMIT_EXCEEDED', message: expect.stringContaining('has 10001') }],
  });
  expect(await storedCount()).toBe(0);
});

test('an edit of the network counts for the next fix, even one that removes where a vehicle was', async () => {
  const { networkId, fix, report, conflicts } = await siteOn(server);
  await report([fix('A', 0, 'J'), fix('A', 10, ['J', 'S', 50])]);
  const { nodes, segments, vehicles } = smallSiteDocument();
  const edited = {
    nodes: nodes.filter(({ id }) => id !== 'S'),
    segments: segments.filter(({ to }) => to !== 'S'),
  };
  await server.importScenario(
    smallSiteDocument({ ...edited, vehicles: [...vehicles, { id: 'D', speedKph: 9 }] }),
    networkId,
  );
  const { accepted, userErrors } = await report([
    fix('D', 20, 'P'),
    fix('A', 20, { x: 150, y: 0 }),
    fix('B', 3630, 'S'),
  ]);
  expect([accepted, userErrors[0].code]).toEqual([2, 'UNKNOWN_NODE']);
  await conflicts();
  expect(server.logged.filter(({ level }) => level === 'error')).toEqual([]);
});

test('a device key reports only for its own network and vehicle', async () => {
  const [site, other] = [await siteOn(server), await siteOn(server)];
  const device = await server.withRole('DEVICE', { networkId: site.networkId, vehicleId: 'A' });
  expect(await site.report([site.fix('A', 0, 'P'), site.fix('B', 0, 'P')], device)).toMatchObject({
    accepted: 1,
    userErrors: [{ code: 'FORBIDDEN', path: ['positions', '1', 'vehicleId'] }],
  });
  await expect(other.report([other.fix('A', 0, 'P')], device)).rejects.toThrow('FORBIDDEN');
  expect([await site.storedCount(), await other.storedCount()]).toEqual([1, 0]);
});

test("a follower gets every server's fixes in order and once, across an outage and from where it left off", async () => {
  const one = await startTestServer();
  const two = await startTestServer({ databaseUrl: one.databaseUrl });
  const { networkId, fix, report, startMs } = await siteOn(one);
  const follow = (start) => {
    const seen = { seconds: [] as number[], sequence: 0 };
    const stop = followFeed(two.deps, networkId, start, ({ fixes, sequence }) => {
      seen.seconds.push(...fixes.map(({ atMs }) => (atMs - startMs) / 1000));
      seen.sequence = sequence;
    });
    return Object.assign(seen, { stop });
  };
  const upTo = (count, from = 0) => Array.from({ length: count - from }, (_, at) => from + at);

  await report([fix('A', -1, 'P'), fix('A', 0, 'P')]);
  const live = follow({});
  await eventually(() => live.seconds.length === 1);
  for (const seconds of upTo(20, 1))
    await report([fix('A', seconds, 'P'), fix('A', -seconds - 1, 'P')], seconds % 2 ? one : two);
  await eventually(() => live.seconds.length === 20);
  const halfway = live.sequence;

  const reconnect = await cutOffDatabase(one.databaseUrl);
  await expect(report([fix('A', 20, 'P')])).rejects.toThrow('UNAVAILABLE');
  await reconnect();
  for (const seconds of upTo(30, 20)) await eventually(() => report([fix('A', seconds, 'P')]));

  const [resumed, dated] = [follow({ afterSequence: halfway }), follow({ sinceMs: startMs + 25_000 })];
  await eventually(() => [live, resumed, dated].every(({ seconds }) => seconds.includes(29)));
  expect([live.seconds, resumed.seconds, dated.seconds]).toEqual([upTo(30), upTo(30, 20), upTo(30, 25)]);
  for (const { stop } of [live, resumed, dated]) stop();
});

test('what a server remembers of the present gives way to what another has stored, in batches of any size', async () => {
  const other = await startTestServer({ databaseUrl: server.databaseUrl });
  const { networkId, fix, report, positions, rows } = await siteOn(server);
  const heard: number[] = [];
  const stop = followFeed(other.deps, networkId, { afterSequence: 0 }, ({ fixes }) =>
    heard.push(...fixes.map(({ sequence }) => sequence)),
  );
  const drive = (vehicleId) =>
    Array.from({ length: 300 }, (_, at) => fix(vehicleId, at / 10, ['P', 'J', at / 3]));
  await report([fix('A', -2, 'P')]);
  await report([fix('A', -1, 'P')]);
  await Promise.all(['A', 'B', 'C'].map((vehicleId) => report(drive(vehicleId))));
  await report([fix('A', 60, 'N')], other);
  await report([fix('A', 40, 'J')]);

  expect((await positions())[0]).toMatchObject({ vehicleId: 'A', node: 'N' });
  expect(await rows('SELECT sequence::int, node FROM positions WHERE network_id = $1 AND late')).toEqual([
    { sequence: 904, node: 'J' },
  ]);
  await eventually(() => heard.length >= 903);
  expect(heard.toSorted((a, b) => a - b)).toEqual(Array.from({ length: 903 }, (_, at) => at + 1));
  stop();
  await other.stop();
});

test("a new device's first messages share one write of its record, however many come before that is done", async () => {
  const { networkId, startMs } = await siteOn(server);
  const { ingest, networks } = server.deps.telemetry;
  await networks.get(networkId);
  const queries = jest.spyOn(server.deps.store.pool, 'query');
  const reportOf = (at) => ({ senderId: 'A', atMs: startMs + at, reading: { node: 'P' } });
  await Promise.all(
    Array.from({ length: 50 }, (_, at) => ingest.accept({ networkId, protocol: 'adit' }, [reportOf(at)])),
  );
  const writes = queries.mock.calls.filter(([query]: any) => /INSERT INTO devices/.test(query.text ?? query));
  queries.mockRestore();
  expect([1, 2]).toContain(writes.length);
});

test('subscribers who share an answer each get their own fields, and leave no listener behind', async () => {
  const { networkId, fix, report } = await siteOn(server);
  const { events } = server.deps.store;
  const listenersBefore = events.listenerCount;
  const followers = ['node', 'node', 'vehicleId'].map((field) =>
    server.subscribe(`subscription { positionsUpdated(networkId: "${networkId}") { ${field} } }`),
  );
  await Promise.all(followers.map(({ until }) => until()));
  await report([fix('A', 0, 'P')]);
  expect(await Promise.all(followers.map(({ until }) => until((positions) => positions.length)))).toEqual([
    [{ node: 'P' }],
    [{ node: 'P' }],
    [{ vehicleId: 'A' }],
  ]);
  for (const { close } of followers) close();
  await eventually(() => events.listenerCount <= listenersBefore);
});

test('removing a network removes its positions and history', async () => {
  const { networkId, fix, report, conflicts, rows, storedCount } = await siteOn(server);
  await report([fix('A', 0, 'J'), fix('B', 0, 'J')]);
  expect(await conflicts()).toHaveLength(1);
  await server.mutate('removeNetwork', { networkId });
  expect((await report([fix('A', 1, 'J')])).userErrors).toMatchObject([{ code: 'NOT_FOUND' }]);
  expect([await storedCount(), await rows('SELECT FROM conflicts WHERE network_id = $1')]).toEqual([0, []]);
});
