// Sends what is queued, as the Standard Webhooks specification has it. Any number of servers may do so at once.
import { createHmac } from 'node:crypto';
import { request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { InputError } from '../../model/fault';
import type { Unsubscribe } from '../../store/events';
import { isOutage } from '../../store/pool';
import { claimDeliveries, deliveriesQueued, type Attempt } from '../../store/webhooks/queue';
import type { Core, Part } from '../core';
import { lookUpPublic, refusePrivateUrl } from './addresses';

export const SECRET_PREFIX = 'whsec_';

const ANSWER_WITHIN_MS = 15_000;
const LEASE_MS = 2 * ANSWER_WITHIN_MS;
const POLL_MS = 1000;
const PRUNE_MS = 3_600_000;
const LOG_DAYS = 30;
/** After each failed attempt. Together they bridge a receiver's weekend. */
const RETRY_SECONDS = [2, 10, 60, 300, 1800, 7200, 18_000, 36_000, 86_400, 86_400];
const GONE = 410;

export class WebhookSender implements Part {
  /** One at a time for each webhook, so that one whose receiver hangs holds up no other. */
  private readonly sending = new Map<string, Promise<void>>();
  private readonly stopping = new AbortController();
  private claiming?: Promise<void>;
  private isStale = false;
  private timers: NodeJS.Timeout[] = [];
  private unsubscribe?: Unsubscribe;

  constructor(
    private readonly core: Core,
    readonly allowsPrivate: boolean,
  ) {}

  start(): void {
    this.unsubscribe = this.core.store.events.subscribeToAll(deliveriesQueued, this.wake);
    this.timers = [setInterval(this.wake, POLL_MS), setInterval(() => this.prune(), PRUNE_MS)];
  }

  async stop(): Promise<void> {
    this.unsubscribe?.();
    for (const timer of this.timers) clearInterval(timer);
    this.stopping.abort();
    await this.claiming;
    await Promise.all(this.sending.values());
  }

  private readonly wake = (): void => {
    this.isStale = true;
    this.claiming ??= this.claim()
      .catch(this.report)
      .finally(() => (this.claiming = undefined));
  };

  private readonly report = (error: unknown): void => {
    if (!isOutage(error)) this.core.log.error({ err: error }, 'Sending webhooks failed');
  };

  private async claim(): Promise<void> {
    const { store } = this.core;
    while (this.isStale && store.events.isConnected && !this.stopping.signal.aborted) {
      this.isStale = false;
      for (const attempt of await claimDeliveries(store, [...this.sending.keys()], LEASE_MS)) {
        const done = this.deliver(attempt).catch(this.report);
        this.sending.set(attempt.webhookId, done);
        void done.then(() => this.sending.delete(attempt.webhookId)).then(this.wake);
      }
    }
  }

  private async deliver(attempt: Attempt): Promise<void> {
    const answer = await this.post(attempt).catch((error: Error) => error);
    const isDelivered = typeof answer === 'number' && answer >= 200 && answer < 300;
    const waitSeconds = isDelivered || answer === GONE ? undefined : RETRY_SECONDS[attempt.attempts - 1];
    await this.core.store.prisma.webhookDelivery.updateMany({
      where: { id: attempt.id, attempts: attempt.attempts },
      data: {
        outcome: typeof answer === 'number' ? `HTTP ${answer}` : causeOf(answer),
        deliveredAt: isDelivered ? new Date() : null,
        dueAt: waitSeconds === undefined ? null : new Date(Date.now() + waitSeconds * 1000),
      },
    });
  }

  /** Gives the status. Node's `request` follows no redirect. */
  private post({ id, body, url: address, secret }: Attempt): Promise<number> {
    return new Promise((resolve, reject) => {
      const url = new URL(address);
      if (!this.allowsPrivate) refusePrivateUrl(url);
      const timestamp = Math.floor(Date.now() / 1000);
      const key = Buffer.from(secret.slice(SECRET_PREFIX.length), 'base64');
      const signature = createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64');
      const options = {
        method: 'POST',
        headers: {
          'content-type': 'application/json',
          'webhook-id': id,
          'webhook-timestamp': timestamp,
          'webhook-signature': `v1,${signature}`,
        },
        agent: false,
        lookup: this.allowsPrivate ? undefined : lookUpPublic,
        signal: this.stopping.signal,
      };
      const request = (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, options, (response) => {
        resolve(response.statusCode!);
        response.destroy();
      });
      const timer = setTimeout(
        () => request.destroy(new Error(`No answer in ${ANSWER_WITHIN_MS / 1000} s.`)),
        ANSWER_WITHIN_MS,
      );
      request
        .on('error', reject)
        .on('close', () => clearTimeout(timer))
        .end(body);
    });
  }

  private prune(): void {
    const where = { dueAt: null, createdAt: { lt: new Date(Date.now() - LOG_DAYS * 86_400_000) } };
    this.core.store.prisma.webhookDelivery.deleteMany({ where }).catch(this.report);
  }
}

function causeOf(error: NodeJS.ErrnoException): string {
  if (error instanceof InputError) return error.faults[0].message;
  return error.name === 'AbortError' ? 'The server stopped.' : error.message || String(error.code);
}
