// What holds for every field, applied to the finished schema so that no resolver can leave it out: its role check,
// the cap on an answer's size, and for a mutation its audit record, its Idempotency-Key and user errors.
import {
  defaultFieldResolver,
  getNullableType,
  GraphQLInt,
  isListType,
  isNonNullType,
  isObjectType,
  type GraphQLField,
  type GraphQLSchema,
} from 'graphql';
import { InputError, type Path } from '../../../model/fault';
import { requireRole } from '../../../services/access/caller';
import { allowedRoles } from './allow';
import { counted, countedAfresh, type Resolver } from './answer-size';
import type { Context } from './context';

type Field = GraphQLField<unknown, Context, Record<string, unknown>>;

/** Positions are a record of their own, and come by the thousand a second. Their service checks each one's text. */
const POSITION_REPORTS = 'reportPositions';

export function guardSchema(schema: GraphQLSchema): GraphQLSchema {
  const [query, mutation, subscription] = [
    schema.getQueryType(),
    schema.getMutationType(),
    schema.getSubscriptionType(),
  ];
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith('__')) continue;
    for (const field of Object.values<Field>(type.getFields())) {
      if ([query, mutation, subscription].includes(type) && !allowedRoles(field))
        throw new Error(`${type.name}.${field.name} must say who may use it, with @Allow.`);
      let resolve = checked(field, field.resolve ?? defaultFieldResolver);
      if (isListType(getNullableType(field.type))) resolve = counted(resolve);
      if (type === mutation)
        resolve = withUserErrors(
          field,
          field.name === POSITION_REPORTS ? resolve : audited(field, once(resolve)),
        );
      if (type === subscription) resolve = countedAfresh(resolve);
      field.resolve = resolve;
      field.subscribe &&= checked(field, field.subscribe);
    }
  }
  return schema;
}

function checked(field: Field, resolve: Resolver): Resolver {
  const roles = allowedRoles(field);
  if (!roles && field.args.length === 0) return resolve;
  return (source, args, context, info) => {
    if (roles) requireRole(context.caller, roles, field.name);
    if (field.name !== POSITION_REPORTS) refuseUnstorableText(args.input ?? args, []);
    return resolve(source, args, context, info);
  };
}

/** Postgres holds neither a NUL nor half of a surrogate pair. */
function refuseUnstorableText(value: unknown, path: Path): void {
  if (typeof value === 'string' && /[\0\p{Cs}]/u.test(value))
    throw InputError.of('INVALID_VALUE', `"${path.at(-1)}" holds a character that is not text.`, path);
  if (typeof value === 'object' && value !== null)
    for (const [key, part] of Object.entries(value)) refuseUnstorableText(part, [...path, key]);
}

function once(resolve: Resolver): Resolver {
  return (source, args, context, info) => {
    const store = context.keyed?.storeFor(String(info.path.key));
    return resolve(source, args, store ? { ...context, deps: { ...context.deps, store } } : context, info);
  };
}

function audited({ name }: Field, resolve: Resolver): Resolver {
  return (source, args, context, info) =>
    context.deps.audit.record(
      context.caller,
      name,
      args.input ?? args,
      async () => await resolve(source, args, context, info),
    );
}

function withUserErrors(field: Field, resolve: Resolver): Resolver {
  const empty = emptyPayloadOf(field);
  return async (source, args, context, info) => {
    try {
      return { ...empty, ...((await resolve(source, args, context, info)) as object) };
    } catch (error) {
      if (error instanceof InputError) return { ...empty, userErrors: error.faults };
      throw error;
    }
  };
}

/** What a payload holds when nothing was done: no entries, a count of 0, and otherwise null. */
function emptyPayloadOf({ name, type }: Field): object {
  const payload = getNullableType(type);
  if (!isObjectType(payload) || !payload.getFields().userErrors)
    throw new Error(`Mutation.${name} must give a Payload.`);
  const required = Object.values(payload.getFields()).filter((field) => isNonNullType(field.type));
  return Object.fromEntries(
    required.map((field): [string, unknown] => {
      if (isListType(getNullableType(field.type))) return [field.name, []];
      if (getNullableType(field.type) === GraphQLInt) return [field.name, 0];
      throw new Error(`${payload.name}.${field.name} must be nullable, for when there are user errors.`);
    }),
  );
}
