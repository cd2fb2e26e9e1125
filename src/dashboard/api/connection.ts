// The one socket to the server: keeps it open, and notices when it has died without a word.
import { CloseCode, createClient, type Client } from 'graphql-ws';
import { signOut } from './session';
import { ValueStore } from './store';

const PING_EVERY_MS = 1500;
const PONG_WITHIN_MS = 3500;
const CONNECT_WITHIN_MS = 8000;
const RETRY_AFTER_MS = 1000;

export interface SocketState {
  /** Absent while there is no connection. Each new connection has a new client. */
  client?: Client;
  /** Absent while connected, and before the first attempt has failed. */
  lostAtMs?: number;
}

export const connection = new ValueStore<SocketState>({});

/** Connects, and reconnects for ever. Returns the function that stops it. */
export function stayConnected(key: string): () => void {
  let timer: number | undefined;
  let hangUp = (): void => {};

  const after = (delayMs: number, action: () => void): void => {
    clearTimeout(timer);
    timer = window.setTimeout(action, delayMs);
  };

  const lose = (): void => {
    hangUp();
    connection.set({ lostAtMs: connection.get().lostAtMs ?? Date.now() });
    after(RETRY_AFTER_MS, connect);
  };

  const connect = (): void => {
    const client = createClient({
      url: `${location.origin.replace(/^http/, 'ws')}/graphql`,
      connectionParams: { authorization: `Bearer ${key}` },
      lazy: false,
      // The library gives up for good on some close codes, so all retrying is done here.
      retryAttempts: 0,
      onNonLazyError: () => {},
      keepAlive: PING_EVERY_MS,
    });
    const listeners = [
      client.on('connected', () => {
        clearTimeout(timer);
        connection.set({ client });
      }),
      client.on('ping', (received) => received || after(PONG_WITHIN_MS, lose)),
      client.on('pong', (received) => received && clearTimeout(timer)),
      client.on('closed', (event) => {
        const { code, reason } = event as CloseEvent;
        if (code === Number(CloseCode.Forbidden)) signOut(reason);
        else lose();
      }),
    ];
    hangUp = () => {
      for (const stopListening of listeners) stopListening();
      Promise.resolve(client.dispose()).catch(() => {});
    };
    after(CONNECT_WITHIN_MS, lose);
  };

  connect();
  return () => {
    clearTimeout(timer);
    hangUp();
    connection.set({});
  };
}
