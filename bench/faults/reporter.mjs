import { setTimeout as sleep } from 'node:timers/promises';
import { io } from 'socket.io-client';
import { KEY } from './cluster.mjs';
import { RETRY_MS } from './wait.mjs';

const MOST_IN_BATCH = 500;
const ACKNOWLEDGE_MS = 30_000;

/** Sends positions over socket.io, in order, and each again until a server acknowledges it. */
export class Reporter {
  acknowledged = [];
  reportedCount = 0;
  #unsent = [];
  #isSending = false;
  #sockets;
  #turn;
  #isStopped = false;

  constructor(servers, networkId, firstServer) {
    this.networkId = networkId;
    this.#turn = firstServer;
    const options = {
      auth: { token: KEY },
      transports: ['websocket'],
      forceNew: true,
      autoConnect: false,
      reconnection: false,
    };
    this.#sockets = servers.map(({ url }) => io(url, options));
  }

  report(position) {
    this.reportedCount++;
    this.#unsent.push(position);
    if (!this.#isSending) void this.#send();
  }

  stop() {
    this.#isStopped = true;
    for (const socket of this.#sockets) socket.close();
  }

  async #send() {
    this.#isSending = true;
    // So that positions of one moment travel together.
    await sleep(0);
    while (this.#unsent.length > 0 && !this.#isStopped) {
      const positions = this.#unsent.slice(0, MOST_IN_BATCH);
      const socket = this.#sockets[this.#turn % this.#sockets.length];
      const receipt = await deliver(socket, { networkId: this.networkId, positions }).catch(() => {});
      if (receipt?.accepted === positions.length) {
        this.acknowledged.push(...this.#unsent.splice(0, positions.length));
      } else {
        this.#turn++;
        await sleep(RETRY_MS);
      }
    }
    this.#isSending = false;
  }
}

async function deliver(socket, batch) {
  if (!socket.connected) {
    await new Promise((resolve, reject) => {
      socket.close().off().once('connect', resolve).once('connect_error', reject);
      // A socket that is cut during its handshake says nothing, though its manager does.
      socket.connect().io.once('close', reject);
    });
  }
  return socket.timeout(ACKNOWLEDGE_MS).emitWithAck('positions', batch);
}
