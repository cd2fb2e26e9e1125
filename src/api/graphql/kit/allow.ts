import type { GraphQLField } from 'graphql';
import { Extensions } from 'type-graphql';
import type { Role } from '../../../services/access/caller';

/**
 * Who may use a field; a higher role than one named may too. Every query, mutation and subscription must have it. A
 * field below those needs it only to be stricter than the way to it. A device's network and vehicle are for the
 * resolver to check, with `requireScope`.
 */
export function Allow(...roles: [Role, ...Role[]]): MethodDecorator & PropertyDecorator {
  return Extensions({ roles });
}

export function allowedRoles(field: GraphQLField<never, never>): Role[] | undefined {
  return field.extensions.roles as Role[] | undefined;
}
