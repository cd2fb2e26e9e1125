import { GraphQLJSONObject } from 'graphql-scalars';
import { Arg, Args, Ctx, Field, ID, ObjectType, Query, Resolver } from 'type-graphql';
import { listAuditRecords } from '../../../services/access/audit-log';
import { Allow } from '../kit/allow';
import { connectionOf, PageArgs, pageOf, type Page } from '../kit/connection';
import type { Context } from '../kit/context';

@ObjectType('AuditRecord', { description: 'One attempt to change something.' })
class AuditRecordType {
  @Field(() => ID, { description: 'Its id.' })
  id!: string;

  @Field(() => Date, { description: 'When the attempt began.' })
  at!: Date;

  @Field(() => ID, {
    nullable: true,
    description: "The key that was used. Null for the built-in administrator's, and for the command line.",
  })
  keyId?: string | null;

  @Field(() => String, { description: 'The name of that key.' })
  keyName!: string;

  @Field(() => String, { description: "The mutation's name." })
  action!: string;

  @Field(() => GraphQLJSONObject, {
    description: 'What it was given. Long texts and lists are replaced by their length.',
  })
  input!: unknown;

  @Field(() => String, {
    nullable: true,
    description: '`OK`, or the code of its first error. Null while it runs, or if the server died during it.',
  })
  outcome?: string | null;

  @Field(() => GraphQLJSONObject, { nullable: true, description: 'The ids of what it made or changed.' })
  result?: unknown;
}

const AuditRecordConnection = connectionOf('AuditRecord', () => AuditRecordType);

@Resolver()
export class AuditResolver {
  @Allow('administrator')
  @Query(() => AuditRecordConnection, { description: 'Every mutation but `reportPositions`, newest first.' })
  auditLog(
    @Arg('keyId', () => ID, { nullable: true, description: 'Only what this key did.' }) keyId: string | null,
    @Arg('action', () => String, { nullable: true, description: 'Only this mutation.' })
    action: string | null,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { deps }: Context,
  ): Promise<Page<AuditRecordType>> {
    const filter = { keyId: keyId ?? undefined, action: action ?? undefined };
    return pageOf(deps.limits, page, listAuditRecords(deps.store, filter));
  }
}
