import { Field, ID, Int, ObjectType } from 'type-graphql';
import type { WebhookKind } from '../../../store/webhooks/queue';
import { connectionOf } from '../kit/connection';
import { enumOf } from '../kit/enums';

export const WebhookKindEnum = enumOf<WebhookKind>('WebhookKind', 'What a webhook can be told of.', {
  alert: '`alert.raised` and `alert.cleared`.',
  conflict: '`conflict.observed`.',
  trip: '`trip.started`, `trip.ended` and `trip.cancelled`.',
  activity: '`activity.started` and `activity.ended`.',
  shift: '`shift.started` and `shift.ended`.',
});

@ObjectType('Webhook', { description: "An address that is told of a network's events." })
export class WebhookType {
  @Field(() => ID, { description: 'Its id.' })
  id!: string;

  @Field(() => ID, { description: 'The network.' })
  networkId!: string;

  @Field(() => String, { description: 'Where its messages are posted.' })
  url!: string;

  @Field(() => [WebhookKindEnum], { description: 'What it is told of.' })
  kinds!: string[];

  @Field(() => Date, { description: 'When it was made.' })
  createdAt!: Date;
}

@ObjectType('WebhookDelivery', { description: 'One message of a webhook, sent or still to send.' })
export class DeliveryType {
  @Field(() => ID, { description: 'Its `webhook-id` header, the same in every attempt.' })
  id!: string;

  @Field(() => String, { description: 'Such as `alert.raised`.' })
  type!: string;

  @Field(() => String, { description: 'Its JSON.' })
  body!: string;

  @Field(() => Date, { description: 'When it was queued.' })
  createdAt!: Date;

  @Field(() => Int, { description: 'How often it has been tried.' })
  attempts!: number;

  @Field(() => Date, {
    nullable: true,
    description: 'When it is next tried. Null once delivered or given up.',
  })
  dueAt?: Date | null;

  @Field(() => Date, { nullable: true, description: 'When its receiver took it.' })
  deliveredAt?: Date | null;

  @Field(() => String, { nullable: true, description: 'What came of the last attempt, such as `HTTP 503`.' })
  outcome?: string | null;
}

export const WebhookConnection = connectionOf('Webhook', () => WebhookType);
export const DeliveryConnection = connectionOf('WebhookDelivery', () => DeliveryType);
