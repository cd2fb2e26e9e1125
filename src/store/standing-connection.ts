import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';
import { connectionStringOf } from './pool';

const RETRY_MS = 250;
const PING_MS = 2000;
const TIMEOUT_MS = 5000;
const TICK_MS = 500;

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
      application_name: 'adit',
    });
    client.on('error', () => {});
    let timer: NodeJS.Timeout | undefined;
    try {
      await client.connect();
      timer = setTimeout(() => client.connection.stream.destroy(), TIMEOUT_MS);
      await this.hooks.onConnect(client);
      this.client = client;
      return client;
    } catch (error) {
      await client.end();
      throw error;
    } finally {
      clearTimeout(timer);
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
        if (error instanceof SilenceError) this.hooks.onSilence();
        await client.end();
      }
      await sleep(RETRY_MS, undefined, { signal }).catch(() => {});
      client = signal.aborted ? undefined : await this.connect().catch(() => undefined);
    }
    await client?.end();
  }
}

/**
 * Waits until the connection is of no more use. A cut cable gives no error by itself, hence the pings. The wait for an
 * answer is counted and not timed: a thread that was long busy has not yet read the answer, and Postgres is not to blame.
 */
function brokenness(client: Client): Promise<unknown> {
  let timer: NodeJS.Timeout;
  let quietMs = 0;
  return new Promise((resolve) => {
    timer = setInterval(() => {
      quietMs += TICK_MS;
      if (quietMs === PING_MS) client.query('SELECT 1').then(() => (quietMs = 0), resolve);
      if (quietMs === PING_MS + TIMEOUT_MS) resolve(new SilenceError());
    }, TICK_MS);
    client.once('error', resolve).once('end', () => resolve(undefined));
  }).finally(() => clearInterval(timer));
}

class SilenceError extends Error {
  override message = `Postgres gave no answer in ${TIMEOUT_MS / 1000} s.`;
}
