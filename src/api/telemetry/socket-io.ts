// socket.io: positions in; positions, instructions and shifts out.
import { createServer } from 'node:http';
import { Server, type Socket } from 'socket.io';
import { z } from 'zod';
import { InputError, type Fault } from '../../model/fault';
import { idShape, isRecord, parseShape, record } from '../../model/shape';
import type { Caller } from '../../services/access/caller';
import { bearerKey } from '../../services/access/gate';
import type { Part } from '../../services/core';
import type { Dependencies } from '../../services/dependencies';
import { limitError } from '../../services/limits';
import { INTERNAL_ERROR, refusalOf } from '../../services/refusal';
import { refuseLongBatch, reportPositions } from '../../services/telemetry/report-positions';
import type { HttpServer } from '../http/http-server';
import { reporterOf } from './access';
import { relay } from './relay';
import { FOLLOW_EVENTS, type Followed } from './socket-io-streams';

const PATH = '/socket.io';
const SIGN_IN_MS = 10_000;
/** A client hangs up when it hears no ping for the sum of these, so a cab knows of a dead link within 15 s. */
const PING = { pingInterval: 4000, pingTimeout: 9000 };
/** Streams wait for the client, so only one that sends and never reads its acknowledgements gets here. */
const MAX_UNSENT_PACKETS = 10_000;

const batchShape = record({ networkId: idShape.optional(), positions: z.array(z.unknown()) });

const packets = new WeakMap<object, string>();

export function socketIo(deps: Dependencies, http: HttpServer): Part {
  // This HTTP server never listens. Requests come through Adit's own, which checks their origin and compresses.
  const io = new Server(createServer(), {
    maxHttpBufferSize: deps.limits.messageBytes,
    httpCompression: false,
    serveClient: false,
    connectTimeout: SIGN_IN_MS,
    ...PING,
  });
  const { engine } = io;
  http.routes.all(PATH, (request, response) => engine.handleRequest(request, response));
  http.onUpgrade(PATH, (request, socket, head) => engine.handleUpgrade(request, socket, head));

  io.use((socket, next) => {
    signIn(deps, socket).then(
      () => next(),
      (error: unknown) => {
        const [{ code, message }] = userErrorsOf(deps, error);
        next(Object.assign(new Error(message), { data: { code } }));
      },
    );
  });
  return { stop: () => void engine.close() };
}

async function signIn(deps: Dependencies, socket: Socket): Promise<void> {
  const token: unknown = socket.handshake.auth.token;
  const caller = await deps.gate.authenticate(
    bearerKey(token) ?? token ?? bearerKey(socket.handshake.headers.authorization),
  );
  if (socket.conn.readyState !== 'open') return;
  const release = deps.gate.holdSocket(caller, (message) => {
    socket.emit('refused', { code: 'UNAUTHENTICATED', message });
    socket.disconnect(true);
  });
  const client = new SocketClient(deps, socket, caller);
  const close = (): void => {
    release();
    client.close();
    socket.conn.off('close', close);
  };
  // A connection that closes before the handshake has ended gives no `disconnect`.
  socket.once('disconnect', close).conn.once('close', close);
}

class SocketClient {
  private readonly streams = new Map<string, () => void>();
  private isClosed = false;
  /** engine.io holds packets back while its last write is under way. */
  private unsentPackets = 0;

  constructor(
    private readonly deps: Dependencies,
    private readonly socket: Socket,
    private readonly caller: Caller,
  ) {
    // Each stream may be waiting for the connection to drain.
    socket.conn.setMaxListeners(0);
    socket.conn.on('packetCreate', this.count).on('drain', this.drained);
    socket.onAny((event: unknown, ...args: unknown[]) => void this.answer(event, args));
  }

  private readonly count = (): void => void this.unsentPackets++;
  private readonly drained = (): void => void (this.unsentPackets = 0);

  close(): void {
    this.isClosed = true;
    this.socket.conn.off('packetCreate', this.count).off('drain', this.drained);
    for (const stop of this.streams.values()) stop();
  }

  private async answer(event: unknown, args: unknown[]): Promise<void> {
    const acknowledge =
      typeof args.at(-1) === 'function' ? (args.pop() as (answer: object) => void) : undefined;
    const answer = await this.handle(event, args[0]).catch((error: unknown) => ({
      ...(event === 'positions' && { accepted: 0 }),
      userErrors: userErrorsOf(this.deps, error),
    }));
    // Paths are text, as in GraphQL.
    const userErrors = answer.userErrors.map((fault) => ({ ...fault, path: fault.path.map(String) }));
    if (this.unsentPackets > MAX_UNSENT_PACKETS) this.socket.conn.close(true);
    else if (acknowledge) acknowledge({ ...answer, userErrors });
    else if (userErrors.length > 0) this.socket.emit('refused', { event, ...userErrors[0] });
  }

  private async handle(event: unknown, input: unknown): Promise<{ userErrors: Fault[] }> {
    const { deps, caller } = this;
    deps.gate.spend(caller);
    if (event === 'positions') {
      if (isRecord(input) && Array.isArray(input.positions)) refuseLongBatch(input.positions.length);
      const { networkId, positions } = parseShape(batchShape, input);
      return reportPositions(deps.telemetry.ingest, reporterOf(caller, networkId), positions);
    }
    const follow = FOLLOW_EVENTS.get(String(event));
    if (!follow) {
      const known = ['positions', ...FOLLOW_EVENTS.keys()].join(', ');
      throw InputError.of('UNKNOWN_EVENT', `There is no such event. The events are ${known}.`);
    }
    this.start(await follow(deps, caller, input ?? {}));
    return { userErrors: [] };
  }

  /** Following a thing again starts over, with its current state. */
  private start({ name, events }: Followed): void {
    this.streams.get(name)?.();
    if (this.isClosed || this.streams.size >= this.deps.limits.subscriptions) {
      for (const messages of Object.values(events)) void messages.return?.();
      throw limitError(this.deps.limits, 'subscriptions', 'This socket follows too many things.');
    }
    // They end together: a status must not vouch for instructions that have stopped coming.
    const stop = (): void => {
      if (this.streams.get(name) === stop) this.streams.delete(name);
      for (const stopOne of stops) stopOne();
    };
    const stops = Object.entries(events).map(([event, messages]) =>
      relay(
        messages,
        (message) => this.send(event, message),
        (error) => {
          stop();
          if (error) this.socket.emit('refused', { event, ...userErrorsOf(this.deps, error)[0] });
        },
      ),
    );
    this.streams.set(name, stop);
  }

  private send(event: string, message: object): Promise<void> | undefined {
    if (this.isClosed) return undefined;
    // `emit` would encode the same message anew for each follower. The 2 is the protocol's packet type for an event.
    const packet = packets.get(message) ?? `2${JSON.stringify([event, message])}`;
    packets.set(message, packet);
    this.socket.conn.write(packet);
    return this.unsentPackets > 0
      ? new Promise((resolve) => this.socket.conn.once('drain', resolve))
      : undefined;
  }
}

function userErrorsOf({ log }: Dependencies, error: unknown): Fault[] {
  if (error instanceof InputError) return error.faults;
  const { code, message } = refusalOf(error);
  if (code === INTERNAL_ERROR) log.error({ err: error }, 'A socket.io event failed');
  return [{ code, message, path: [] }];
}
