import { PrismaPg } from '@prisma/adapter-pg';
import type { Client, Pool, PoolClient } from 'pg';
import type { Logger } from 'pino';
import { EventBus, NOTIFY_SQL, type Event, type Topic } from './events';
import { PrismaClient, type Prisma } from './generated/client';
import { migrate } from './migrate';
import { checkDatabase, connectionError, createPool } from './pool';

/** The store itself, or a transaction in it. */
export interface Database {
  prisma: Prisma.TransactionClient;
}

export interface Transaction extends Database {
  /** The event goes out if and when the transaction commits. */
  publish: <Payload>(topic: Topic<Payload>, key: string, payload: Payload) => void;
}

/** Postgres: Prisma and plain SQL on one pool, and the events between servers. */
export class Store implements Database {
  readonly pool: Pool;
  readonly prisma: PrismaClient;
  readonly events: EventBus;
  private readonly clients = new Set<PoolClient>();

  private constructor(
    readonly url: string,
    schema: string | undefined,
    log: Logger,
  ) {
    this.pool = createPool(url, log);
    this.prisma = new PrismaClient({ adapter: new PrismaPg(this.pool, { schema }) });
    this.pool
      .on('connect', (client) => this.clients.add(client))
      .on('remove', (client) => this.clients.delete(client));
    this.events = new EventBus(url, this.pool, log, () => this.dropConnections());
  }

  /** Connects and migrates. A second store of one process need not, and then does not wait for a backup's lock. */
  static async open(url: string, log: Logger, { migrates = true } = {}): Promise<Store> {
    const store = new Store(url, await checkDatabase(url), log);
    try {
      await store.events.open().catch((error: NodeJS.ErrnoException) => {
        throw connectionError(error);
      });
      if (migrates) await migrate(store.pool, undefined, log);
      return store;
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  /** Inside `work`, use only the transaction: waiting there for a second connection can drain the pool. */
  async transaction<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    const events: Event[] = [];
    const publish: Transaction['publish'] = (topic, key, payload) => {
      events.push({ topic: topic.name, key, payload });
    };
    const result = await this.prisma.$transaction(
      async (prisma) => {
        const value = await work({ prisma, publish });
        if (events.length > 0) await prisma.$executeRawUnsafe(NOTIFY_SQL, this.events.piecesOf(events));
        return value;
      },
      { maxWait: 10_000, timeout: 120_000 },
    );
    this.events.deliver(events);
    return result;
  }

  async close(): Promise<void> {
    await this.events.close();
    await this.prisma.$disconnect();
    await this.pool.end();
  }

  /** After a cut cable or a failover, their queries would wait many minutes for the system to give up. */
  private dropConnections(): void {
    for (const client of this.clients) (client as unknown as Client).connection.stream.destroy();
  }
}
