// A broker for vehicles to connect to. It passes nothing between its clients: what they publish goes to Adit, and what
// they get comes from Adit, so no key sees or forges another's messages.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { createServer as createSecureServer } from 'node:tls';
import type { Aedes, AedesOptions, AuthenticateError, Client } from 'aedes' with {
  'resolution-mode': 'import',
};
import { InputError } from '../../../model/fault';
import type { Part } from '../../../services/core';
import type { Dependencies } from '../../../services/dependencies';
import { refusalOf } from '../../../services/refusal';
import type { HttpSettings } from '../../http/http-server';
import { BrokerClient, OWN_MESSAGE } from './broker-client';
import { packetSizeGuard } from './packet-size';

const SIGN_IN_MS = 10_000;
/** Room for a topic and headers beside the largest message. */
const PACKET_OVERHEAD_BYTES = 1024;
/** MQTT 3.1.1's return codes: server unavailable, bad user name or password, not authorised. */
const RETURN_CODES: Record<number, number> = { 400: 4, 401: 4, 403: 5 };
const UNAVAILABLE = 3;

export class EmbeddedBroker implements Part {
  private broker?: Aedes;
  private readonly server: Server;
  private readonly sockets = new Set<Socket>();
  private readonly clients = new WeakMap<Client, BrokerClient>();

  constructor(
    private readonly deps: Dependencies,
    private readonly settings: Pick<HttpSettings, 'host' | 'port' | 'tls'>,
  ) {
    const accept = (socket: Socket): void => this.accept(socket);
    this.server = settings.tls ? createSecureServer(settings.tls, accept) : createServer(accept);
  }

  async start(): Promise<void> {
    const { Aedes } = await import('aedes');
    const { host, port } = this.settings;
    this.broker = await Aedes.createBroker(this.hooks());
    this.broker.on('subscribe', (granted, client) => this.clients.get(client)?.subscribed(granted));
    this.broker.on('unsubscribe', (filters, client) => this.clients.get(client)?.unsubscribed(filters));
    await once(this.server.listen(port, host), 'listening').catch(
      async ({ code, message }: NodeJS.ErrnoException) => {
        await this.stop();
        const cause = code === 'EADDRINUSE' ? 'it is in use. Choose another with --mqtt-port' : message;
        throw InputError.of('CANNOT_LISTEN', `Can't listen for MQTT on port ${port} of ${host}: ${cause}.`);
      },
    );
    this.deps.log.info({ port: (this.server.address() as AddressInfo).port }, 'Listening for MQTT');
  }

  async stop(): Promise<void> {
    this.server.close();
    await new Promise<void>((resolve) => (this.broker ? this.broker.close(resolve) : resolve()));
    for (const socket of this.sockets) socket.destroy();
  }

  private accept(socket: Socket): void {
    this.sockets.add(socket.setNoDelay().once('close', () => this.sockets.delete(socket)));
    this.broker?.handle(socket);
    const fits = packetSizeGuard(this.deps.limits.messageBytes + PACKET_OVERHEAD_BYTES);
    // The broker reads the socket at its own pace, and this sees what it reads.
    socket.on('data', (chunk) => fits(chunk) || socket.destroy());
  }

  private hooks(): AedesOptions {
    return {
      connectTimeout: SIGN_IN_MS,
      maxClientsIdLength: 200,
      preConnect(_client, packet, done) {
        // No instruction is queued for a client that is away: it gets the current one when it subscribes again.
        packet.clean = true;
        // A client takes over the connection that has its id, but only from the same key.
        const owner = createHash('sha256')
          .update(packet.password ?? '')
          .digest('base64url')
          .slice(0, 12);
        packet.clientId &&= `${owner} ${packet.clientId}`;
        done(null, true);
      },
      authenticate: (client, username, password, done) => {
        BrokerClient.signIn(this.deps, client, username, password?.toString()).then(
          (signedIn) => done(null, Boolean(this.clients.set(client, signedIn))),
          (error: unknown) => {
            const { message, httpStatus } = refusalOf(error);
            const returnCode = RETURN_CODES[httpStatus] ?? UNAVAILABLE;
            done(
              Object.assign<Error, Pick<AuthenticateError, 'returnCode'>>(new Error(message), { returnCode }),
              false,
            );
          },
        );
      },
      authorizePublish: (client, packet, done) => {
        const taking =
          client && this.clients.get(client)?.intake.take(packet.topic, Buffer.from(packet.payload));
        packet.retain = false;
        // The acknowledgement waits for this. An error closes the connection, and the client sends the message again.
        void Promise.resolve(taking).then((isDealtWith) =>
          done(isDealtWith || packet.qos === 0 ? null : new Error('Not stored.')),
        );
      },
      authorizeSubscribe: (client, subscription, done) => {
        void Promise.resolve(this.clients.get(client)?.maySubscribe(subscription.topic)).then((may) =>
          done(null, may ? subscription : null),
        );
      },
      authorizeForward: (_client, packet) => (OWN_MESSAGE.has(packet.payload as Buffer) ? packet : null),
    };
  }
}
