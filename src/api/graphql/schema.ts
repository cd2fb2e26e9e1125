import 'reflect-metadata';
import { GraphQLScalarType, lexicographicSortSchema, printSchema, type GraphQLSchema } from 'graphql';
import { GraphQLDateTime } from 'graphql-scalars';
import { buildSchemaSync } from 'type-graphql';
import { guardSchema } from './kit/guard';
import { withIdentities } from './kit/identity';
import { NODE_TYPES } from './node-resolver';
import { RESOLVERS } from './resolvers';

const DateTime = new GraphQLScalarType({
  ...GraphQLDateTime.toConfig(),
  description: 'A moment in RFC 3339, with its offset: `2026-03-01T06:00:00Z`. Answers are in UTC.',
});

let schema: GraphQLSchema | undefined;

/** type-graphql keeps its classes in one registry for the process, so the schema is built once. */
export function aditSchema(): GraphQLSchema {
  return (schema ??= guardSchema(withIdentities(buildSchema(), NODE_TYPES)));
}

function buildSchema(): GraphQLSchema {
  const built = buildSchemaSync({
    resolvers: RESOLVERS,
    scalarsMap: [{ type: Date, scalar: DateTime }],
    // Each subscription brings its own `subscribe`, made with services/watch.ts, but type-graphql insists on this.
    pubSub: { publish: noTopics, subscribe: noTopics },
  });
  built.getQueryType()!.description = 'Reading. Send a key as `Authorization: Bearer KEY`.';
  built.getMutationType()!.description = 'Changing. Each mutation tells of bad input in its `userErrors`.';
  built.getSubscriptionType()!.description =
    'Following, over graphql-ws. Each sends the current state first.';
  return built;
}

function noTopics(): never {
  throw new Error('Give the subscription a `subscribe` function, not `topics`.');
}

/** What schema.graphql holds. */
export function schemaText(): string {
  return `# Written by \`npm run schema\`.\n\n${printSchema(lexicographicSortSchema(aditSchema()))}\n`;
}
