import { initGraphQLTada } from 'gql.tada';
import type { introspection } from '../generated/schema';

/** Parses an operation, and infers its types from schema.graphql. */
export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: { DateTime: string; JSONObject: Record<string, unknown> };
}>();

export type { ResultOf, TadaDocumentNode as Operation, VariablesOf } from 'gql.tada';
