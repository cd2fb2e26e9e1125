// Tells every server on the database what has changed, over LISTEN and NOTIFY.
import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import type { Pool } from 'pg';
import type { Logger } from 'pino';
import { StandingConnection } from './standing-connection';

/** A kind of event. Each event also has a key, the id of what it is about. Its payload must survive JSON. */
export class Topic<Payload = void> {
  declare readonly payload: Payload;
  constructor(readonly name: string) {}
}

export type Unsubscribe = () => void;

export interface Event {
  topic: string;
  key: string;
  payload: unknown;
}

export const NOTIFY_SQL = "SELECT count(pg_notify('adit', piece)) FROM unnest($1::text[]) AS piece";

/** A notification holds under 8,000 bytes, and those of one transaction arrive together and in order. */
const PIECE_LENGTH = 7900;
const RESYNC = Symbol('resync');

export class EventBus {
  private readonly listeners = new EventEmitter().setMaxListeners(0);
  private readonly origin = randomUUID();
  private readonly connection: StandingConnection;
  private incoming = '';

  constructor(
    url: string,
    private readonly pool: Pool,
    private readonly log: Logger,
    onSilence: () => void,
  ) {
    this.connection = new StandingConnection(url, {
      onConnect: async (client) => {
        client.on('notification', ({ payload = '' }) => this.receive(payload));
        await client.query('LISTEN adit');
        // By then `isConnected` is true.
        setImmediate(() => this.listeners.emit(RESYNC));
      },
      onLost: (error) => log.error({ err: error }, 'Postgres is away'),
      onSilence,
    });
  }

  /** While this is false, other servers' events are being missed. */
  get isConnected(): boolean {
    return this.connection.client !== undefined;
  }

  get listenerCount(): number {
    return this.listeners.eventNames().reduce((sum, name) => sum + this.listeners.listenerCount(name), 0);
  }

  async open(): Promise<void> {
    await this.connection.open();
    await new Promise<void>((resolve) => this.listeners.once(RESYNC, resolve));
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  subscribe<Payload>(topic: Topic<Payload>, key: string, listener: (payload: Payload) => void): Unsubscribe {
    return this.listen(`${topic.name}:${key}`, listener);
  }

  subscribeToAll<Payload>(
    topic: Topic<Payload>,
    listener: (payload: Payload, key: string) => void,
  ): Unsubscribe {
    return this.listen(topic.name, listener);
  }

  /** Called when Postgres is back after events may have been missed: read again what you follow. */
  onResync(listener: () => void): Unsubscribe {
    return this.listen(RESYNC, listener);
  }

  /**
   * For what is already committed, or is never stored; inside a transaction, use its `publish`. This server's
   * subscribers get the event at once, even while Postgres is away. It never throws.
   */
  async publish<Payload>(topic: Topic<Payload>, key: string, payload: Payload): Promise<void> {
    const events = [{ topic: topic.name, key, payload }];
    this.deliver(events);
    try {
      await this.pool.query(NOTIFY_SQL, [this.piecesOf(events)]);
    } catch (error) {
      this.log.warn({ err: error, topic: topic.name }, 'Other servers were not told of an event');
    }
  }

  /** To this server's subscribers. */
  deliver(events: Event[]): void {
    for (const { topic, key, payload } of events) {
      this.listeners.emit(`${topic}:${key}`, payload);
      this.listeners.emit(topic, payload, key);
    }
  }

  /** The parameter of `NOTIFY_SQL`. */
  piecesOf(events: Event[]): string[] {
    // In ASCII, a character is a byte, and the text can be cut anywhere.
    const text = JSON.stringify(events).replace(
      /[\u0080-\uffff]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
    const count = Math.ceil(text.length / PIECE_LENGTH);
    return Array.from(
      { length: count },
      (_, at) =>
        `${this.origin} ${at + 1}/${count} ${text.slice(at * PIECE_LENGTH, (at + 1) * PIECE_LENGTH)}`,
    );
  }

  private receive(piece: string): void {
    const [header, origin, number, count] = /^(\S+) (\d+)\/(\d+) /.exec(piece) ?? [];
    if (!header || origin === this.origin) return;
    this.incoming = (number === '1' ? '' : this.incoming) + piece.slice(header.length);
    if (number !== count) return;
    try {
      this.deliver(JSON.parse(this.incoming) as Event[]);
    } catch (error) {
      this.log.warn({ err: error }, 'A notification was not one of Adit');
    }
  }

  private listen<Args extends unknown[]>(
    name: string | symbol,
    listener: (...args: Args) => void,
  ): Unsubscribe {
    // One listener's fault must not keep the event from the others, or fail what was already committed.
    const guarded = (...args: unknown[]): void => {
      try {
        listener(...(args as Args));
      } catch (error) {
        this.log.error({ err: error, event: String(name) }, 'An event listener failed');
      }
    };
    this.listeners.on(name, guarded);
    return () => void this.listeners.off(name, guarded);
  }
}
