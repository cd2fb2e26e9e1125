import {
  Arg,
  Args,
  Ctx,
  Field,
  FieldResolver,
  ID,
  InputType,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import {
  createWebhook,
  listDeliveries,
  listWebhooks,
  MOST_WEBHOOKS,
  removeWebhook,
} from '../../../services/webhooks/webhooks';
import type { WebhookKind } from '../../../store/webhooks/queue';
import { Allow } from '../kit/allow';
import { pageOf, PageArgs, type Page } from '../kit/connection';
import type { Context } from '../kit/context';
import { Payload, RemovalPayload } from '../kit/payload';
import {
  DeliveryConnection,
  WebhookConnection,
  WebhookKindEnum,
  WebhookType,
  type DeliveryType,
} from './webhook-types';

@InputType({ description: 'A webhook to make.' })
class CreateWebhookInput {
  @Field(() => ID, { description: `The network. It may have ${MOST_WEBHOOKS}.` })
  networkId!: string;

  @Field(() => String, { description: 'Where to post. A redirect is not followed.' })
  url!: string;

  @Field(() => [WebhookKindEnum], {
    nullable: true,
    description: 'What to tell it of; everything by default.',
  })
  kinds?: WebhookKind[] | null;
}

@ObjectType({ description: 'The outcome of making a webhook.' })
class CreateWebhookPayload extends Payload {
  @Field(() => WebhookType, { nullable: true, description: 'The new webhook.' })
  webhook?: WebhookType;

  @Field(() => String, {
    nullable: true,
    description: 'What its messages are signed with. It is shown this once.',
  })
  secret?: string;
}

@InputType({ description: 'A webhook to remove.' })
class RemoveWebhookInput {
  @Field(() => ID, { description: 'Its id.' })
  webhookId!: string;
}

@Resolver(() => WebhookType)
export class WebhookResolver {
  @Allow('administrator')
  @Query(() => WebhookConnection, { description: 'Webhooks, newest first.' })
  webhooks(
    @Arg('networkId', () => ID, { nullable: true, description: 'Only those of this network.' })
    networkId: string | null,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { deps }: Context,
  ): Promise<Page<WebhookType>> {
    return pageOf(deps.limits, page, listWebhooks(deps.store, networkId ?? undefined));
  }

  @FieldResolver(() => DeliveryConnection, { description: 'Its log of the last 30 days, newest first.' })
  deliveries(
    @Root() { id }: { id: string },
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { deps }: Context,
  ): Promise<Page<DeliveryType>> {
    return pageOf(deps.limits, page, listDeliveries(deps.store, id));
  }

  @Allow('administrator')
  @Mutation(() => CreateWebhookPayload, {
    description:
      "Has a network's events posted to an address, signed as the Standard Webhooks specification says.",
  })
  createWebhook(
    @Arg('input', () => CreateWebhookInput, { description: 'The webhook.' }) input: CreateWebhookInput,
    @Ctx() { deps }: Context,
  ): Promise<CreateWebhookPayload> {
    return createWebhook(deps, input);
  }

  @Allow('administrator')
  @Mutation(() => RemovalPayload, {
    description: 'Removes a webhook, with its log and what it has not yet sent.',
  })
  async removeWebhook(
    @Arg('input', () => RemoveWebhookInput, { description: 'The webhook.' })
    { webhookId }: RemoveWebhookInput,
    @Ctx() { deps }: Context,
  ): Promise<RemovalPayload> {
    await removeWebhook(deps, webhookId);
    return { removedId: webhookId };
  }
}
