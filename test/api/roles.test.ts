// Walks every query, mutation, subscription, route and socket.io event with every role and with none.
import {
  buildSchema,
  getNamedType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  isRequiredArgument,
  type GraphQLField,
} from 'graphql';
import { allowedRoles } from '../../src/api/graphql/kit/allow';
import { guardSchema } from '../../src/api/graphql/kit/guard';
import { aditSchema } from '../../src/api/graphql/schema';
import { FOLLOW_EVENTS } from '../../src/api/telemetry/socket-io-streams';
import { startTestServer, type TestServer } from '../support/server';
import { connectSocket } from '../support/telemetry';

const ADMINISTRATORS = ['ADMINISTRATOR'];
const CONTROLLERS = ['CONTROLLER', ...ADMINISTRATORS];
const VIEWERS = ['VIEWER', ...CONTROLLERS];
const EVERYONE = ['DEVICE', ...VIEWERS];

/** Otherwise a mutation is for controllers, and a query or subscription for viewers. */
const EXCEPTIONS = {
  auditLog: ADMINISTRATORS,
  createKey: ADMINISTRATORS,
  createWebhook: ADMINISTRATORS,
  removeWebhook: ADMINISTRATORS,
  webhooks: ADMINISTRATORS,
  keys: ADMINISTRATORS,
  removeNetwork: ADMINISTRATORS,
  revokeKey: ADMINISTRATORS,
  reportPositions: ['DEVICE', ...CONTROLLERS],
  reportTap: ['DEVICE', ...CONTROLLERS],
  takeBackTap: ['DEVICE', ...CONTROLLERS],
  confirmStopped: ['DEVICE', ...CONTROLLERS],
  callVehicle: ['DEVICE', ...CONTROLLERS],
  previewFiles: CONTROLLERS,
  previewScenarioUpdate: CONTROLLERS,
  caller: EVERYONE,
  dispatchStatus: EVERYONE,
  instructions: EVERYONE,
  lightsUpdated: EVERYONE,
  networkInstructions: EVERYONE,
};

const schema = aditSchema();
const roots = {
  query: schema.getQueryType()!,
  mutation: schema.getMutationType()!,
  subscription: schema.getSubscriptionType()!,
};
const fields = Object.entries(roots).flatMap(([kind, type]) =>
  Object.values(type.getFields()).map((field) => ({ kind, field })),
);

/** A literal that has the type's form, and names nothing that exists. */
function sampleOf(type) {
  if (isNonNullType(type)) return sampleOf(type.ofType);
  if (isListType(type)) return '[]';
  if (isEnumType(type)) return type.getValues()[0].name;
  if (isInputObjectType(type)) return `{ ${requiredOf(Object.values(type.getFields()))} }`;
  return (
    { Int: '1', Float: '1', Boolean: 'true', DateTime: '"2026-01-01T00:00:00Z"' }[type.name] ?? '"nothing"'
  );
}

const requiredOf = (inputs) =>
  inputs
    .filter(isRequiredArgument)
    .map(({ name, type }) => `${name}: ${sampleOf(type)}`)
    .join(' ');

function operationFor(kind, { name, args, type }: GraphQLField<unknown, unknown>) {
  const given = requiredOf(args);
  return `${kind} { ${name}${given && `(${given})`} ${isLeafType(getNamedType(type)) ? '' : '{ __typename }'} }`;
}

let server: TestServer;
beforeAll(async () => (server = await startTestServer({ runs: 0 })));

/** The code of the first error, if there is one. */
async function overSocket(client, operation) {
  const { until, ended, close } = client.subscribe(operation);
  await until().catch(() => {});
  close();
  const { errors, closeCode } = await ended;
  return closeCode === 4403 ? 'UNAUTHENTICATED' : errors?.[0].extensions?.code;
}

async function outcomes(client, kind, field) {
  const operation = operationFor(kind, field);
  const codes = [await overSocket(client, operation)];
  if (kind !== 'subscription') codes.push((await client.request(operation)).errors?.[0].extensions.code);
  return codes;
}

test.each(EVERYONE)('a key with the role %s opens its own fields, and no others', async (role) => {
  const client = await server.withRole(role);
  const wrong: string[] = [];
  await Promise.all(
    fields.map(async ({ kind, field }) => {
      const isAllowed = (EXCEPTIONS[field.name] ?? (kind === 'mutation' ? CONTROLLERS : VIEWERS)).includes(
        role,
      );
      for (const code of await outcomes(client, kind, field)) {
        const isBroken = /^(INTERNAL|GRAPHQL|UNAUTHENTICATED)/.test(code);
        if (isBroken || isAllowed === (code === 'FORBIDDEN')) wrong.push(`${field.name}: ${code}`);
      }
    }),
  );
  expect(wrong).toEqual([]);
});

test.each([null, 'a-wrong-key'])('the key %j opens nothing, not even the schema', async (key) => {
  const client = server.withKey(key);
  const codes = await Promise.all(fields.map(({ kind, field }) => outcomes(client, kind, field)));
  expect(new Set(codes.flat())).toEqual(new Set(['UNAUTHENTICATED']));
  expect((await client.request('{ __schema { types { name } } }')).status).toBe(401);
});

test("no field leads from a device's own on to the site's data", () => {
  const isOpen = (field) => allowedRoles(field)?.includes('device') ?? true;
  const reached = new Set(
    fields.filter(({ field }) => isOpen(field)).map(({ field }) => getNamedType(field.type)),
  );
  for (const type of reached)
    for (const field of isObjectType(type) ? Object.values(type.getFields()) : [])
      if (isOpen(field)) reached.add(getNamedType(field.type));
  const names = [...reached].map(({ name }) => name);
  expect(names).toContain('Caller');
  expect(
    names.filter((name) => /^(Network|Scenario|Run|Schedule|Shift|Key|AuditRecord|Conflict)$/.test(name)),
  ).toEqual([]);
});

test('a schema with a field that has no rule is not built', () => {
  expect(() => guardSchema(buildSchema('type Query { forgotten: Int }'))).toThrow(
    'Query.forgotten must say who may use it',
  );
});

const REPORTERS = EXCEPTIONS.reportPositions;

/** GraphQL and socket.io are walked on their own, and signing in and readiness need no key. */
const ROUTES = {
  '/graphql': null,
  '/readyz': null,
  '/socket.io': null,
  '/sign-in/ways': null,
  '/traccar': REPORTERS,
  '/osmand': REPORTERS,
  '/export/conflicts.csv': VIEWERS,
  '/metrics': VIEWERS,
};
const EVENTS = {
  positions: REPORTERS,
  followPositions: VIEWERS,
  followShift: VIEWERS,
  followInstructions: EVERYONE,
};

/** Plain middleware has no stack. */
function routesOf({ stack = [] }) {
  return stack.flatMap(({ route, handle }) =>
    route ? Object.keys(route.methods).map((method) => ({ method, path: route.path })) : routesOf(handle),
  );
}

test('every route and socket.io event has a rule here', () => {
  expect(new Set(routesOf(server.http.routes).map(({ path }) => path))).toEqual(new Set(Object.keys(ROUTES)));
  expect(['positions', ...FOLLOW_EVENTS.keys()].sort()).toEqual(Object.keys(EVENTS).sort());
});

test.each([...EVERYONE, null])(
  'routes and socket.io events are open to %s only where their rule says',
  async (role) => {
    const client = role ? await server.withRole(role) : server.withKey(null);
    const headers = role ? { authorization: `Bearer ${client.key}` } : undefined;
    for (const { method, path } of routesOf(server.http.routes).filter(({ path }) => ROUTES[path])) {
      const { status } = await fetch(`${server.url}${path}?networkId=nothing`, { method, headers });
      const admitted = path === '/metrics' ? 200 : 400;
      expect([path, status]).toEqual([path, !role ? 401 : ROUTES[path].includes(role) ? admitted : 403]);
    }
    if (!role)
      return expect(connectSocket(client)).rejects.toMatchObject({ data: { code: 'UNAUTHENTICATED' } });
    const socket = await connectSocket(client);
    for (const [event, roles] of Object.entries(EVENTS)) {
      const { userErrors } = await socket.emitWithAck(event, { networkId: 'nothing', positions: [] });
      expect([event, userErrors[0]?.code === 'FORBIDDEN']).toEqual([event, !roles.includes(role!)]);
    }
  },
);
