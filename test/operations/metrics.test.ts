import { cutOffDatabase } from '../support/database';
import { startTestServer } from '../support/server';
import { planOn, startShiftOn } from '../support/shift';
import { eventually } from '../support/wait';

function scrape({ url, key }) {
  return fetch(`${url}/metrics`, { headers: key ? { authorization: `Bearer ${key}` } : {} });
}

/** Each sample's value, by its name and labels. */
async function samples(client): Promise<Record<string, number>> {
  const lines = (await (await scrape(client)).text()).split('\n').filter((line) => /^\w/.test(line));
  return Object.fromEntries(
    lines.map((line) => line.split(' ')).map(([name, value]) => [name, Number(value)]),
  );
}

let server;
beforeAll(async () => (server = await startTestServer()));

test("the metrics need a viewer's key", async () => {
  const clients = [
    server.withKey(null),
    server.withKey('wrong'),
    await server.withRole('DEVICE'),
    await server.withRole('VIEWER'),
  ];
  const answers = await Promise.all(clients.map(scrape));
  expect(answers.map(({ status }) => status)).toEqual([401, 401, 403, 200]);
  expect(answers[3].headers.get('content-type')).toMatch(/^text\/plain.*version=0\.0\.4/);
});

test('they follow what the server does', async () => {
  expect(await samples(server)).toMatchObject({
    'adit_position_reports_total{outcome="stored"}': 0,
    'adit_runs{status="succeeded"}': 0,
    adit_shifts_dispatched: 0,
    adit_subscriptions: 0,
  });
  const shift = await startShiftOn(server);
  await planOn(server, shift.scenarioId);
  const positions = ['A', 'B', 'nobody'].map((vehicleId) => ({ vehicleId, at: new Date(), node: 'P' }));
  await server.attempt('reportPositions', { networkId: shift.networkId, positions });
  const following = shift.follow('revision');
  await following.until();

  await eventually(async () => {
    expect(await samples(server)).toMatchObject({
      'adit_position_reports_total{outcome="stored"}': 2,
      'adit_position_reports_total{outcome="refused"}': 1,
      'adit_runs{status="succeeded"}': 1,
      'adit_runs{status="queued"}': 0,
      adit_shifts_active: 1,
      adit_shifts_dispatched: 1,
      adit_subscriptions: 1,
      adit_database_up: 1,
    });
    return true;
  });
  const now = await samples(server);
  for (const name of [
    'adit_http_request_duration_seconds_count{route="/graphql",status="200"}',
    'adit_database_size_bytes',
    'adit_database_connections',
    'nodejs_eventloop_lag_p99_seconds',
  ])
    expect([name, now[name] > 0]).toEqual([name, true]);

  following.close();
  await eventually(async () => (await samples(server)).adit_subscriptions === 0);
});

test('unknown addresses share one series', async () => {
  for (const path of ['/one', '/two/three']) await (await fetch(server.url + path)).text();
  expect(await samples(server)).toMatchObject({
    'adit_http_request_duration_seconds_count{route="other",status="404"}': 2,
  });
});

test('without Postgres they still answer, and leave out what only it knows', async () => {
  const { networkId, report } = await startShiftOn(server);
  await server.query(`{ positions(networkId: "${networkId}") { at } }`);
  const reconnect = await cutOffDatabase(server.databaseUrl);
  await expect(report('A', 'P')).rejects.toThrow('UNAVAILABLE');
  const during = await samples(server);
  await reconnect();
  expect(during).toMatchObject({ adit_database_up: 0, 'adit_position_reports_total{outcome="failed"}': 1 });
  expect(Object.keys(during).filter((name) => /^adit_(runs|shifts_active|database_size)/.test(name))).toEqual(
    [],
  );
  await eventually(async () => (await samples(server)).adit_shifts_active === 2);
});
