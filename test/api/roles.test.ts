// Walks every query, mutation and subscription with every role and with none, over HTTP and graphql-ws.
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
import { startTestServer, type TestServer } from '../support/server';

const ADMINISTRATORS = ['ADMINISTRATOR'];
const CONTROLLERS = ['CONTROLLER', ...ADMINISTRATORS];
const VIEWERS = ['VIEWER', ...CONTROLLERS];
const EVERYONE = ['DEVICE', ...VIEWERS];

/** Otherwise a mutation is for controllers, and a query or subscription for viewers. */
const EXCEPTIONS = {
  auditLog: ADMINISTRATORS,
  createKey: ADMINISTRATORS,
  keys: ADMINISTRATORS,
  removeNetwork: ADMINISTRATORS,
  revokeKey: ADMINISTRATORS,
  reportPositions: ['DEVICE', ...CONTROLLERS],
  previewFiles: CONTROLLERS,
  caller: EVERYONE,
  instructions: EVERYONE,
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
