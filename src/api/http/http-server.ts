// The one port: routes, WebSocket upgrades by path, and the dashboard.
import { once } from 'node:events';
import { createServer, STATUS_CODES, type IncomingMessage, type Server } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import compression from 'compression';
import cors from 'cors';
import express, { Router, type Express } from 'express';
import { InputError } from '../../model/fault';
import type { Core, Part } from '../../services/core';
import { dashboardRoutes } from './dashboard';
import { errorHandler, NOT_FOUND, refuse } from './errors';
import { isAllowedOrigin, ORIGIN_REFUSAL } from './origins';

export interface HttpSettings {
  host: string;
  port: number;
  allowedOrigins: string[];
  tls?: { cert: Buffer; key: Buffer };
}

export type UpgradeHandler = (request: IncomingMessage, socket: Duplex, head: Buffer) => void;

const SECURITY_HEADERS = {
  'Content-Security-Policy':
    "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
};

/** How long requests under way get to finish when the server stops. */
const DRAIN_MS = 2000;

export class HttpServer implements Part {
  /** For other parts' routes. Origins are checked before them, and what they throw is answered by `refusalOf`. */
  readonly routes = Router();
  private readonly server: Server;
  private readonly upgrades = new Map<string, UpgradeHandler>();
  private readonly sockets = new Set<Socket>();
  private readonly requests = new Set<Promise<unknown>>();
  private isStopping = false;

  constructor(
    private readonly core: Core,
    private readonly settings: HttpSettings,
  ) {
    const app = this.createApp();
    this.server = settings.tls ? createSecureServer(settings.tls, app) : createServer(app);
    this.server.on('upgrade', (request, socket, head) => this.upgrade(request, socket, head));
    this.server.on('connection', (socket) => {
      this.sockets.add(socket.once('close', () => this.sockets.delete(socket)));
    });
  }

  /** Where this machine reaches the server, once it listens. */
  get url(): string {
    const { address, family, port } = this.server.address() as AddressInfo;
    const isEverywhere = address === '0.0.0.0' || address === '::';
    const host = isEverywhere ? 'localhost' : family === 'IPv6' ? `[${address}]` : address;
    return `${this.settings.tls ? 'https' : 'http'}://${host}:${port}`;
  }

  /** The origin is checked before `handler` is called. */
  onUpgrade(path: string, handler: UpgradeHandler): void {
    this.upgrades.set(withoutEndSlash(path), handler);
  }

  async start(): Promise<void> {
    const { host, port } = this.settings;
    await once(this.server.listen(port, host), 'listening').catch(
      ({ code, message }: NodeJS.ErrnoException) => {
        const cause = code === 'EADDRINUSE' ? 'it is in use. Choose another with --port' : message;
        throw InputError.of('CANNOT_LISTEN', `Can't listen on port ${port} of ${host}: ${cause}.`);
      },
    );
  }

  /** Takes no more requests, and lets those under way finish. Open sockets are left for their parts to close. */
  async stop(): Promise<void> {
    this.isStopping = true;
    this.server.close();
    await Promise.race([Promise.allSettled(this.requests), once(AbortSignal.timeout(DRAIN_MS), 'abort')]);
  }

  /** Ends the connections of clients that did not answer a polite close. */
  destroySockets(): void {
    for (const socket of this.sockets) socket.destroy();
  }

  private createApp(): Express {
    const { allowedOrigins } = this.settings;
    return express()
      .disable('x-powered-by')
      .use((request, response, next) => {
        const finished = new Promise((resolve) => response.once('close', resolve));
        this.requests.add(finished);
        void finished.then(() => this.requests.delete(finished));
        response.set(SECURITY_HEADERS);
        if (this.isStopping)
          refuse(response, { httpStatus: 503, code: 'UNAVAILABLE', message: 'The server is stopping.' });
        else if (isAllowedOrigin(request, allowedOrigins)) next();
        else refuse(response, { httpStatus: 403, code: 'FORBIDDEN', message: ORIGIN_REFUSAL });
      })
      .use(cors({ origin: allowedOrigins, maxAge: 600 }), compression())
      .use(this.routes, dashboardRoutes())
      .use((_request, response) => refuse(response, NOT_FOUND))
      .use(errorHandler(this.core));
  }

  private upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    socket.on('error', () => socket.destroy());
    const handler = this.upgrades.get(withoutEndSlash((request.url ?? '').split('?')[0]));
    if (!isAllowedOrigin(request, this.settings.allowedOrigins)) refuseUpgrade(socket, 403, ORIGIN_REFUSAL);
    else if (!handler) refuseUpgrade(socket, 404, NOT_FOUND.message);
    else handler(request, socket, head);
  }
}

function withoutEndSlash(path: string): string {
  return path.replace(/\/$/, '');
}

function refuseUpgrade(socket: Duplex, status: number, message: string): void {
  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\nContent-Length: ${message.length}`;
  socket.end(`${head}\r\n\r\n${message}`, () => socket.destroy());
}
