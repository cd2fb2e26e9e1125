import { randomBytes } from 'node:crypto';
import { InputError } from '../../model/fault';
import type { Webhook as WebhookRow, WebhookDelivery } from '../../store/generated/client';
import { newestFirst, type Listing } from '../../store/listing';
import { lockNetwork } from '../../store/networks';
import { notFound } from '../../store/rows';
import type { Database } from '../../store/store';
import { WEBHOOK_KINDS, type WebhookKind } from '../../store/webhooks/queue';
import type { Core } from '../core';
import type { Dependencies } from '../dependencies';
import { refusePrivateUrl } from './addresses';
import { SECRET_PREFIX } from './sender';

export const MOST_WEBHOOKS = 20;
const MOST_URL_CHARACTERS = 2000;

export type Webhook = Omit<WebhookRow, 'secret'>;

export interface WebhookRequest {
  networkId: string;
  url: string;
  kinds?: WebhookKind[] | null;
}

/** The secret is given this once. */
export function createWebhook(
  { store, webhookSender }: Dependencies,
  { networkId, url, kinds }: WebhookRequest,
): Promise<{ webhook: Webhook; secret: string }> {
  const parsed = url.length <= MOST_URL_CHARACTERS && URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.username || parsed.password) {
    const message = `"url" must start with https:// or http://, hold no password, and have at most ${MOST_URL_CHARACTERS} characters.`;
    throw InputError.of('INVALID_VALUE', message, ['url']);
  }
  if (!webhookSender.allowsPrivate) refusePrivateUrl(parsed);
  if (kinds?.length === 0) throw InputError.of('INVALID_VALUE', '"kinds" must not be empty.', ['kinds']);

  const secret = SECRET_PREFIX + randomBytes(32).toString('base64');
  return store.transaction(async (transaction) => {
    const { webhook } = transaction.prisma;
    await lockNetwork(transaction, networkId);
    if ((await webhook.count({ where: { networkId } })) >= MOST_WEBHOOKS)
      throw InputError.of('LIMIT_EXCEEDED', `A network has at most ${MOST_WEBHOOKS} webhooks.`, [
        'networkId',
      ]);
    const data = { networkId, url, secret, kinds: [...new Set(kinds ?? WEBHOOK_KINDS)] };
    return { webhook: await webhook.create({ data, omit: { secret: true } }), secret };
  });
}

/** With its log, and what it has not yet sent. */
export function removeWebhook({ store }: Core, id: string): Promise<void> {
  return store.transaction(async ({ prisma }) => {
    if ((await prisma.webhook.deleteMany({ where: { id } })).count === 0) throw notFound('webhook', id);
  });
}

export function listWebhooks({ prisma }: Database, networkId?: string): Listing<Webhook> {
  return newestFirst(
    (query) =>
      prisma.webhook.findMany({ ...query, where: { ...query.where, networkId }, omit: { secret: true } }),
    () => prisma.webhook.count({ where: { networkId } }),
  );
}

export function listDeliveries({ prisma }: Database, webhookId: string): Listing<WebhookDelivery> {
  return newestFirst(
    (query) => prisma.webhookDelivery.findMany({ ...query, where: { ...query.where, webhookId } }),
    () => prisma.webhookDelivery.count({ where: { webhookId } }),
  );
}
