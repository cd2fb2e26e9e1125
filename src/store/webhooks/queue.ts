// Events are queued in the transaction that brings them about, so none is told that did not happen, and none is lost.
import { v7 as uuid } from 'uuid';
import { Topic } from '../events';
import type { Database, Transaction } from '../store';

export const WEBHOOK_KINDS = ['alert', 'conflict', 'trip', 'activity', 'shift'] as const;
export type WebhookKind = (typeof WEBHOOK_KINDS)[number];

export interface WebhookEvent {
  type: `${WebhookKind}.${string}`;
  at: Date;
  data: object;
}

/** Keyed by the network's id. */
export const deliveriesQueued = new Topic('webhook-deliveries');

export async function queueEvents(
  { prisma, publish }: Transaction,
  networkId: string,
  events: WebhookEvent[],
): Promise<void> {
  if (events.length === 0) return;
  // The lock keeps a webhook from being removed under the insert, which would fail the event's transaction.
  const webhooks = await prisma.$queryRaw<{ id: string; kinds: string[] }[]>`
    SELECT id, kinds FROM webhooks WHERE network_id = ${networkId} FOR KEY SHARE`;
  const data = events.flatMap(({ type, at, data }) => {
    const body = JSON.stringify({ type, timestamp: at, data: { networkId, ...data } });
    const wanting = webhooks.filter(({ kinds }) => kinds.includes(type.split('.')[0]));
    return wanting.map(({ id: webhookId }) => ({ id: uuid(), webhookId, type, body }));
  });
  if (data.length === 0) return;
  await prisma.webhookDelivery.createMany({ data });
  publish(deliveriesQueued, networkId, undefined);
}

export interface Attempt {
  id: string;
  webhookId: string;
  body: string;
  attempts: number;
  url: string;
  secret: string;
}

/** The next that is due of each webhook that is not `busy`. If its server dies, it is due again after the lease. */
export function claimDeliveries(
  { prisma }: Database,
  busyIds: string[],
  leaseMs: number,
): Promise<Attempt[]> {
  const now = new Date();
  return prisma.$queryRaw`
    UPDATE webhook_deliveries delivery SET attempts = attempts + 1, due_at = ${new Date(now.getTime() + leaseMs)}
    FROM (
      SELECT next.id, url, secret FROM webhooks, LATERAL (
        SELECT id FROM webhook_deliveries WHERE webhook_id = webhooks.id AND due_at <= ${now}
        ORDER BY due_at, id LIMIT 1 FOR UPDATE SKIP LOCKED) next
      WHERE webhooks.id <> ALL(${busyIds}::text[])) due
    WHERE delivery.id = due.id
    RETURNING delivery.id, webhook_id AS "webhookId", body, attempts, url, secret`;
}
