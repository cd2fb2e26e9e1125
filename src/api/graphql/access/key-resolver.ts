import { Arg, Args, Ctx, Field, ID, InputType, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { Caller, Role } from '../../../services/access/caller';
import { createKey, listKeys, revokeKey, type Key } from '../../../services/access/keys';
import { Allow } from '../kit/allow';
import { connectionOf, PageArgs, pageOf, type Page } from '../kit/connection';
import type { Context } from '../kit/context';
import { enumOf } from '../kit/enums';
import { Payload } from '../kit/payload';

const RoleEnum = enumOf<Role>('Role', 'What a key may do.', {
  viewer: 'Read everything but keys, webhooks and the audit log.',
  controller: 'Also edit, plan, dispatch and report positions.',
  administrator: 'Also manage keys and webhooks, read the audit log and delete networks.',
  device: 'Only report positions and read instructions.',
});

@ObjectType()
abstract class GrantType {
  @Field(() => String, { description: 'Who or what has the key.' })
  name!: string;

  @Field(() => RoleEnum, { description: 'What it may do.' })
  role!: Role;

  @Field(() => ID, { nullable: true, description: "The only network that a device's key is for." })
  networkId?: string | null;

  @Field(() => ID, { nullable: true, description: "The only vehicle that a device's key is for." })
  vehicleId?: string | null;

  @Field(() => Date, { nullable: true, description: 'When it stops working.' })
  expiresAt?: Date | null;
}

@ObjectType('Caller', { description: 'The key that a request came with.' })
class CallerType extends GrantType {
  @Field(() => ID, { nullable: true, description: "Its id. Null for the built-in administrator's key." })
  keyId?: string;
}

@ObjectType('Key', { description: 'A key, without its secret.' })
class KeyType extends GrantType {
  @Field(() => ID, { description: 'Its id, which is no secret.' })
  id!: string;

  @Field(() => Date, { description: 'When it was made.' })
  createdAt!: Date;

  @Field(() => Date, { nullable: true, description: 'When it was revoked.' })
  revokedAt?: Date | null;
}

const KeyConnection = connectionOf('Key', () => KeyType);

@InputType({ description: 'A key to make.' })
class CreateKeyInput {
  @Field(() => String, { description: 'Who or what gets the key. The audit log shows it.' })
  name!: string;

  @Field(() => RoleEnum, { description: 'What it may do.' })
  role!: Role;

  @Field(() => ID, { nullable: true, description: "Binds a device's key to this network." })
  networkId?: string;

  @Field(() => ID, { nullable: true, description: "Binds a device's key to this vehicle." })
  vehicleId?: string;

  @Field(() => Date, { nullable: true, description: 'When it stops working; never by default.' })
  expiresAt?: Date;
}

@ObjectType({ description: 'The outcome of making a key.' })
class CreateKeyPayload extends Payload {
  @Field(() => KeyType, { nullable: true, description: 'The new key.' })
  key?: KeyType;

  @Field(() => String, {
    nullable: true,
    description: "What its holder sends. It is not stored, and can't be shown again.",
  })
  secret?: string;
}

@InputType({ description: 'A key to revoke.' })
class RevokeKeyInput {
  @Field(() => ID, { description: 'Its id.' })
  keyId!: string;
}

@ObjectType({ description: 'The outcome of revoking a key.' })
class RevokeKeyPayload extends Payload {
  @Field(() => KeyType, { nullable: true, description: 'The revoked key.' })
  key?: KeyType;
}

@Resolver()
export class KeyResolver {
  @Allow('viewer', 'device')
  @Query(() => CallerType, { description: 'The key of this request.' })
  caller(@Ctx() { caller }: Context): Caller {
    return caller;
  }

  @Allow('administrator')
  @Query(() => KeyConnection, { description: "All keys but the built-in administrator's, newest first." })
  keys(@Args(() => PageArgs) page: PageArgs, @Ctx() { deps }: Context): Promise<Page<Key>> {
    return pageOf(deps.limits, page, listKeys(deps.store));
  }

  @Allow('administrator')
  @Mutation(() => CreateKeyPayload, { description: 'Makes a key.' })
  createKey(
    @Arg('input', () => CreateKeyInput, { description: 'The key.' }) input: CreateKeyInput,
    @Ctx() { deps }: Context,
  ): Promise<CreateKeyPayload> {
    return createKey(deps, input);
  }

  @Allow('administrator')
  @Mutation(() => RevokeKeyPayload, { description: 'Revokes a key, and closes its sockets on every server.' })
  async revokeKey(
    @Arg('input', () => RevokeKeyInput, { description: 'The key.' }) { keyId }: RevokeKeyInput,
    @Ctx() { deps }: Context,
  ): Promise<RevokeKeyPayload> {
    return { key: await revokeKey(deps, keyId) };
  }
}
