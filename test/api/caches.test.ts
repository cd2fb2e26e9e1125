// Apollo Client and urql, with their caches as they come.
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { cacheExchange as documentCache, Client, fetchExchange } from '@urql/core';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { buildSchema, isObjectType } from 'graphql';
import { schemaText } from '../../src/api/graphql/schema';
import { startTestServer, type TestServer } from '../support/server';

let server: TestServer;
const sites: any[] = [];

/** Every site has the same ids, and other values. */
const siteOf = (size) => ({
  name: `Size ${size}`,
  nodes: [
    { id: 'portal', kind: 'portal' },
    { id: 'face', kind: 'site', capacity: size },
  ],
  segments: [{ from: 'portal', to: 'face', lengthMeters: 500 * size }],
  vehicles: [{ id: 'T1', speedKph: 10 + size, capacity: 10, home: 'portal' }],
  trips: [{ id: 'a', vehicle: 'T1', from: 'portal', site: 'face', dwellSeconds: 60 * size }],
  demands: [{ id: 'muck', site: 'face', quantity: size }],
  activities: [{ id: 'survey', durationSeconds: 100 * size }],
});

beforeAll(async () => {
  server = await startTestServer();
  for (const size of [1, 2]) {
    const { scenarioId, networkId } = await server.importScenario(siteOf(size));
    const { run } = await server.mutate('startRun', { scenarioId, iterations: 5 }, 'run { id }');
    const { front } = await server
      .subscribe(`subscription { runUpdated(runId: "${run.id}") { status front { id } } }`)
      .until(({ status }) => status === 'SUCCEEDED');
    await server.mutate('assignDevice', { networkId, deviceId: 'phone', vehicleId: 'T1' });
    await server.mutate('updateScenario', { scenarioId, content: JSON.stringify(siteOf(size + 2)) });
    const { shift } = await server.mutate('startShift', { scheduleId: front[0].id }, 'shift { id }');
    await server.query(
      `mutation { closeSegment(input: { shiftId: "${shift.id}", from: "portal", to: "face", forSeconds: 900 }) { userErrors { code } } }`,
    );
    await server.mutate('endShift', { shiftId: shift.id });
    sites.push({ scenarioId, networkId, runId: run.id, scheduleId: front[0].id, shiftId: shift.id });
  }
});

const headers = () => ({ authorization: `Bearer ${server.key}` });

function urqlWith(cache) {
  const client = new Client({
    url: `${server.url}/graphql`,
    fetchOptions: { headers: headers() },
    exchanges: [cache, fetchExchange],
  });
  const read = async (text, requestPolicy) => {
    const { data, error } = await client.query(text, {}, { requestPolicy });
    if (error) throw error;
    return data;
  };
  return read;
}

/** As docs/api.md has them. */
const LOCAL =
  'NetworkNode Vehicle Trip ScheduledTrip Demand Activity ScheduledActivity Device Scenario'.split(' ');
const forLocal = (value) => Object.fromEntries(LOCAL.map((name) => [name, value]));

const CLIENTS = {
  'Apollo Client'(hasSettings) {
    const link = new HttpLink({ uri: `${server.url}/graphql`, headers: headers() });
    const typePolicies = hasSettings && forLocal({ keyFields: ({ _id }) => (_id ? ['_id'] : false) });
    const client = new ApolloClient({ link, cache: new InMemoryCache({ typePolicies }) });
    return async (text, fetchPolicy) => (await client.query({ query: gql(text), fetchPolicy })).data;
  },
  urql: () => urqlWith(documentCache),
  "urql's Graphcache": (hasSettings) =>
    urqlWith(graphcache({ logger() {}, keys: hasSettings && forLocal(({ _id }) => _id ?? null) })),
};

const withoutTypes = (data) =>
  JSON.parse(JSON.stringify(data, (key, value) => (key === '__typename' ? undefined : value)));

/** `key` gives the fields that name a thing, for the name of its own id. */
function queriesBy(key: (idField: string) => string) {
  const scenario = `{ ${key('scenarioId')} version nodes { ${key('nodeId')} capacity }
    vehicles { ${key('vehicleId')} speedKph } trips { ${key('tripId')} dwellSeconds }
    demands { ${key('demandId')} quantity } activities { ${key('activityId')} durationSeconds } }`;
  const schedule = `{ id trips { ${key('tripId')} visits { node arrive } } activities { ${key('activityId')} endSeconds } }`;
  return sites.flatMap(({ scenarioId, networkId, runId, scheduleId, shiftId }) => [
    `{ scenario(id: "${scenarioId}") ${scenario} }`,
    `{ run(id: "${runId}") { id scenario ${scenario} } }`,
    `{ schedule(id: "${scheduleId}") ${schedule} }`,
    `{ schedule(id: "${shiftId}:0") ${schedule} }`,
    `{ node(id: "${shiftId}") { id ... on Shift { schedule ${schedule} } } }`,
    `{ devices(networkId: "${networkId}") { nodes { ${key('deviceId')} networkId } } }`,
  ]);
}

/** Asks them all, and then reads each back from the cache alone. */
async function cachedAndTrue(client, queries, hasSettings?) {
  const read = CLIENTS[client](hasSettings);
  for (const text of queries) await read(text, 'cache-first');
  const cached = await Promise.all(queries.map((text) => read(text, 'cache-only')));
  return [withoutTypes(cached), await Promise.all(queries.map((text) => server.query(text)))];
}

describe.each(Object.keys(CLIENTS))('%s', (client) => {
  test.each([
    ['with `_id`', (idField) => `_id ${idField}`],
    ['with no key', (idField) => idField],
  ])('keeps networks, versions and revisions apart %s', async (_, key) => {
    const [cached, expected] = await cachedAndTrue(client, queriesBy(key));
    expect(cached).toEqual(expected);
  });
});

test.each(['Apollo Client', "urql's Graphcache"])(
  '%s mixes them up by the deprecated `id`, unless its cache is told not to',
  async (client) => {
    const [cached, expected] = await cachedAndTrue(
      client,
      queriesBy(() => 'id'),
    );
    expect(cached).not.toEqual(expected);
    for (const key of ['id', '_id id']) {
      const [told, truth] = await cachedAndTrue(
        client,
        queriesBy(() => key),
        true,
      );
      expect(told).toEqual(truth);
    }
  },
);

test('the new fields give what `id` gives', async () => {
  const { scenario } = await server.query(
    `{ scenario(id: "${sites[0].scenarioId}") { scenarioId vehicles { id vehicleId } trips { tripId } } }`,
  );
  expect(scenario).toEqual({
    scenarioId: sites[0].scenarioId,
    vehicles: [{ id: 'T1', vehicleId: 'T1' }],
    trips: [{ tripId: 'a' }],
  });
});

test('a type with an `id` has an `_id`, unless the server makes that id', () => {
  const madeByServer =
    'Action Alert AuditRecord Conflict Key Network Run Schedule Shift Study Webhook WebhookDelivery'.split(
      ' ',
    );
  const keyedById = Object.values(buildSchema(schemaText()).getTypeMap())
    .filter((type) => isObjectType(type) && type.getFields().id && !type.getFields()._id)
    .map(({ name }) => name);
  expect(keyedById.sort()).toEqual(madeByServer);
});

test("a user error's code comes as an enum too", async () => {
  const { startRun } = await server.query(
    'mutation { startRun(input: { scenarioId: "none" }) { userErrors { code errorCode } } }',
  );
  expect(startRun.userErrors).toEqual([{ code: 'NOT_FOUND', errorCode: 'NOT_FOUND' }]);
});
