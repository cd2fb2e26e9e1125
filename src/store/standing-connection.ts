import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';
import { connectionStringOf } from './pool';

const RETRY_MS = 250;
const PING_MS = 2000;
const TIMEOUT_MS = 5000;

export interface ConnectionHooks {
  /** Runs for each new connection. If it throws, the connection is dropped and made again. */
  onConnect(client: Client): Promise<void>;
  onLost(error: unknown): void;
  /** After `onLost`, where Postgres gave no answer at all. */
  onSilence(): void;
}

/** A connection outside the pool, for LISTEN, which lasts only as long as its connection. */
export class StandingConnection {
  /** Set while the connection is up. */
  client?: Client;
  private readonly closing = new AbortController();
  private keeping?: Promise<void>;

  constructor(
    private readonly url: string,
    private readonly hooks: ConnectionHooks,
  ) {}

  /** Fails if the first attempt does. After that, it reconnects until it is closed. */
  async open(): Promise<void> {
    this.keeping = this.keep(await this.connect());
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.client?.end();
    await this.keeping;
  }

  private async connect(): Promise<Client> {
    const client = new Client({
      connectionString: connectionStringOf(this.url),
      connectionTimeoutMillis: TIMEOUT_MS,
      query_timeout: TIMEOUT_MS,
      application_name: 'adit',
    });
    client.on('error', () => {});
    try {
      await client.connect();
      await this.hooks.onConnect(client);
      this.client = client;
      return client;
    } catch (error) {
      await client.end();
      throw error;
    }
  }

  private async keep(first: Client): Promise<void> {
    const { signal } = this.closing;
    let client: Client | undefined = first;
    while (!signal.aborted) {
      if (client) {
        const error = await brokenness(client);
        this.client = undefined;
        if (!signal.aborted) this.hooks.onLost(error);
        if (error instanceof Error && error.message === 'Query read timeout') this.hooks.onSilence();
        await client.end();
      }
      await sleep(RETRY_MS, undefined, { signal }).catch(() => {});
      client = signal.aborted ? undefined : await this.connect().catch(() => undefined);
    }
    await client?.end();
  }
}

/** Waits until the connection is of no more use. A cut cable gives no error by itself, hence the pings. */
function brokenness(client: Client): Promise<unknown> {
  let timer: NodeJS.Timeout;
  return new Promise((resolve) => {
    const ping = (): void => void client.query('SELECT 1').then(() => timer.refresh(), resolve);
    timer = setTimeout(ping, PING_MS);
    client.once('error', resolve).once('end', () => resolve(undefined));
  }).finally(() => clearTimeout(timer));
}
