// Refuses a query that is too deep or too costly, before any of it runs.
import {
  getNamedType,
  getNullableType,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  valueFromASTUntyped,
  type DocumentNode,
  type FieldNode,
  type GraphQLNamedType,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { limitError, type Limits } from '../../../services/limits';
import { DEFAULT_PAGE_SIZE } from '../kit/connection';

/** What a list that does not page is taken to hold. The real sizes are capped as the answer is made. */
const ASSUMED_LIST_LENGTH = 10;

/** The lists of introspection are longer than that, and are not counted later. */
const SCHEMA_WEIGHT = 50;

interface Size {
  depth: number;
  cost: number;
}

export interface Operation {
  schema: GraphQLSchema;
  /** It must have passed validation. */
  document: DocumentNode;
  operation: OperationDefinitionNode;
  variables?: Record<string, unknown> | null;
}

export function refuseLargeQuery(limits: Limits, operation: Operation): void {
  const { depth, cost } = sizeOf(operation, limits.pageSize);
  if (depth > limits.queryDepth) throw limitError(limits, 'queryDepth', `The query is ${depth} fields deep.`);
  if (cost > limits.queryCost)
    throw limitError(
      limits,
      'queryCost',
      `The query has a cost of ${cost}. Ask for smaller pages, or fewer fields.`,
    );
}

/** A field costs 1, or its `complexity`, for each time that it may appear in the answer. */
function sizeOf({ schema, document, operation, variables }: Operation, maxPageSize: number): Size {
  const defaults = (operation.variableDefinitions ?? []).map(
    ({ variable, defaultValue }): [string, unknown] => [
      variable.name.value,
      defaultValue && valueFromASTUntyped(defaultValue),
    ],
  );
  const values = { ...Object.fromEntries(defaults), ...variables };
  const fragments = new Map(
    document.definitions
      .filter((node) => node.kind === Kind.FRAGMENT_DEFINITION)
      .map((node) => [node.name.value, node]),
  );
  // Fragments that each use the next twice would otherwise take exponential time to measure.
  const measured = new Map<SelectionSetNode, Size>();

  function measure(selectionSet: SelectionSetNode, type: GraphQLNamedType | null | undefined): Size {
    const known = measured.get(selectionSet);
    if (known) return known;
    const size = { depth: 0, cost: 0 };
    for (const selection of selectionSet.selections) {
      const node = selection.kind === Kind.FRAGMENT_SPREAD ? fragments.get(selection.name.value)! : selection;
      const { depth, cost } =
        node.kind === Kind.FIELD
          ? measureField(node, type)
          : measure(
              node.selectionSet,
              node.typeCondition ? schema.getType(node.typeCondition.name.value) : type,
            );
      size.depth = Math.max(size.depth, depth);
      size.cost += cost;
    }
    measured.set(selectionSet, size);
    return size;
  }

  function measureField(node: FieldNode, parent: GraphQLNamedType | null | undefined): Size {
    const field =
      isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[node.name.value] : undefined;
    const own = (field?.extensions.complexity as number | undefined) ?? 1;
    if (!node.selectionSet) return { depth: 1, cost: own };
    const below = measure(node.selectionSet, field && getNamedType(field.type));
    // Introspection goes deep, but graphql-js has a rule of its own for that.
    if (!field)
      return { depth: 1, cost: 1 + below.cost * (node.name.value === '__schema' ? SCHEMA_WEIGHT : 1) };
    let times =
      isListType(getNullableType(field.type)) && !parent?.name.endsWith('Connection')
        ? ASSUMED_LIST_LENGTH
        : 1;
    if (field.args.some(({ name }) => name === 'first')) {
      const given = (node.arguments ?? []).filter(({ name }) => ['first', 'last'].includes(name.value));
      const first = given.map(({ value }) => valueFromASTUntyped(value, values)).find((size) => size != null);
      times = Math.min(typeof first === 'number' ? Math.max(first, 1) : DEFAULT_PAGE_SIZE, maxPageSize);
    }
    return { depth: 1 + below.depth, cost: own + times * below.cost };
  }

  return measure(operation.selectionSet, schema.getRootType(operation.operation));
}
