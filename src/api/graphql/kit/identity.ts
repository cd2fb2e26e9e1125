// What lets a normalising client, such as Apollo Client or urql's Graphcache, tell objects apart. Those keep an object
// under its type and `id`, or under `_id` where the query has no `id`.
import { createHash } from 'node:crypto';
import { assertObjectType, extendSchema, parse, type GraphQLSchema } from 'graphql';

interface Named {
  id: string;
}

interface LocalType {
  /** The field that takes the place of `id`. */
  idField: string;
  cacheIdOf: (source: never) => string;
  meaning: string;
}

const hashes = new WeakMap<object, string>();

/** These are plain values, so two with the same content may share a place in a cache, wherever they come from. */
function contentHashOf(value: object): string {
  if (!hashes.has(value))
    hashes.set(value, createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, 22));
  return hashes.get(value)!;
}

function byContent(idField: string): LocalType {
  return { idField, cacheIdOf: contentHashOf, meaning: 'It changes with any of its fields.' };
}

/** The types whose `id` is the site's own name for a thing, and so repeats between networks, versions and revisions. */
const LOCAL_TYPES: Record<string, LocalType> = {
  NetworkNode: byContent('nodeId'),
  Vehicle: byContent('vehicleId'),
  Trip: byContent('tripId'),
  Demand: byContent('demandId'),
  Activity: byContent('activityId'),
  ScheduledTrip: byContent('tripId'),
  ScheduledActivity: byContent('activityId'),
  Device: {
    idField: 'deviceId',
    cacheIdOf: ({ networkId, id }: Named & { networkId: string }) => `${networkId}:${id}`,
    meaning: 'It stays the same for a device on a network.',
  },
  Scenario: {
    idField: 'scenarioId',
    cacheIdOf: ({ id, version }: Named & { version: number }) => `${id}:${version}`,
    meaning: 'Each version has its own. Ask for it in place of `id` below a run, a schedule or a shift.',
  },
};

/** `nodeTypes` are those that `node(id)` finds. Their `id` is unique on the server, so it is not deprecated. */
export function withIdentities(schema: GraphQLSchema, nodeTypes: string[]): GraphQLSchema {
  const additions = [
    ...nodeTypes.map((name) => `extend type ${name} implements Node`),
    ...Object.entries(LOCAL_TYPES).map(
      ([name, { idField, meaning }]) => `extend type ${name} {
        "A key for a client's cache, unique on the server. ${meaning}" _id: ID!
        "The same as \`id\`, under a name that no cache takes for a key." ${idField}: ID!
      }`,
    ),
  ];
  const extended = extendSchema(schema, parse(additions.join('\n')));
  for (const [name, { idField, cacheIdOf }] of Object.entries(LOCAL_TYPES)) {
    const fields = assertObjectType(extended.getType(name)).getFields();
    fields._id.resolve = (source) => cacheIdOf(source as never);
    fields[idField].resolve = ({ id }: Named) => id;
    if (!nodeTypes.includes(name))
      fields.id.deprecationReason = `It is not unique, so a normalising cache mixes objects up. Use \`${idField}\`, and \`_id\` as the key.`;
  }
  return extended;
}
