// Lets callers in by their keys. All keys are held in memory, so that a check costs no query and still works while
// Postgres is away, when a controller must be able to stop everyone.
import type { Unsubscribe } from '../../store/events';
import type { ApiKey } from '../../store/generated/client';
import { fromRow } from '../../store/rows';
import type { Core, Part } from '../core';
import { limitError } from '../limits';
import { AccessError, type Caller } from './caller';
import { hashOf, keyChanged, keyOf, keyRevoked } from './keys';

const EXPIRY_CHECK_MS = 500;
const RETRY_MS = 1000;

interface Holder {
  caller: Caller;
  isRevoked: boolean;
  /** A token bucket that holds a second's worth. */
  allowance: { requests: number; atMs: number };
  sockets: Set<(reason: string) => void>;
}

/** The key in `Bearer KEY`. */
export function bearerKey(authorization: unknown): string | undefined {
  return typeof authorization === 'string' ? /^Bearer +(.+)$/i.exec(authorization)?.[1] : undefined;
}

export class Gate implements Part {
  private readonly byHash = new Map<string, Holder>();
  private readonly byCaller = new Map<Caller, Holder>();
  private readonly revokedIds = new Set<string>();
  private subscriptions: Unsubscribe[] = [];
  private expiryTimer?: NodeJS.Timeout;
  private retryTimer?: NodeJS.Timeout;

  constructor(
    private readonly core: Core,
    adminKey: string,
  ) {
    this.admit(hashOf(adminKey), { name: 'built-in administrator', role: 'administrator' });
  }

  async start(): Promise<void> {
    const { events } = this.core.store;
    this.subscriptions = [
      events.subscribeToAll(keyChanged, () => this.reloadSoon()),
      events.subscribeToAll(keyRevoked, (_, id) => this.revoke(id)),
      events.onResync(() => this.reloadSoon()),
    ];
    this.expiryTimer = setInterval(() => this.closeRefusedSockets(), EXPIRY_CHECK_MS);
    await this.reload();
  }

  stop(): void {
    for (const unsubscribe of this.subscriptions.splice(0)) unsubscribe();
    clearInterval(this.expiryTimer);
    clearTimeout(this.retryTimer);
  }

  /** Throws an AccessError unless this is a key in force. */
  async authenticate(key: unknown): Promise<Caller> {
    if (typeof key !== 'string' || key === '')
      throw new AccessError('UNAUTHENTICATED', 'This needs a key. Send it as "Authorization: Bearer KEY".');
    const hash = hashOf(key);
    if (!this.byHash.has(hash)) {
      // Another server may have made it a moment ago.
      const row = await this.core.store.prisma.apiKey.findUnique({ where: { hash } });
      if (row) this.remember(row);
    }
    return this.inForce(this.byHash.get(hash)).caller;
  }

  /** Counts a request or a message against the key's rate. Throws an AccessError past it, or if the key has lapsed. */
  spend(caller: Caller): void {
    const { allowance } = this.inForce(this.byCaller.get(caller));
    const { limits } = this.core;
    const nowMs = performance.now();
    const earned = ((nowMs - allowance.atMs) / 1000) * limits.requestsPerSecond;
    allowance.requests = Math.min(limits.requestsPerSecond, allowance.requests + earned);
    allowance.atMs = nowMs;
    if (allowance.requests < 1)
      throw new AccessError(
        'RATE_LIMITED',
        limitError(limits, 'requestsPerSecond', 'This key sends too fast.').message,
      );
    allowance.requests--;
  }

  /**
   * Registers an open socket, which `close` ends when its key is revoked or expires. Call what this gives when the
   * socket closes. Throws an AccessError where the key has too many.
   */
  holdSocket(caller: Caller, close: (reason: string) => void): Unsubscribe {
    const { sockets } = this.inForce(this.byCaller.get(caller));
    const { limits } = this.core;
    if (sockets.size >= limits.socketsPerKey)
      throw new AccessError(
        'RATE_LIMITED',
        limitError(limits, 'socketsPerKey', 'This key has too many sockets.').message,
      );
    sockets.add(close);
    return () => void sockets.delete(close);
  }

  private inForce(holder: Holder | undefined): Holder {
    const refusal = holder && lapseOf(holder);
    if (!holder || refusal) throw new AccessError('UNAUTHENTICATED', refusal ?? 'This key is not known.');
    return holder;
  }

  private admit(hash: string, caller: Caller): void {
    const isRevoked = caller.keyId !== undefined && this.revokedIds.has(caller.keyId);
    const holder: Holder = {
      caller,
      isRevoked,
      allowance: { requests: Infinity, atMs: 0 },
      sockets: new Set(),
    };
    this.byHash.set(hash, holder);
    this.byCaller.set(caller, holder);
  }

  /** All that ever changes of a key is that it is revoked, or that its vehicle is renamed. */
  private remember(row: ApiKey): void {
    const { id: keyId, name, role, networkId, vehicleId, expiresAt, revokedAt } = keyOf(row);
    if (revokedAt) this.revoke(keyId);
    const holder = this.byHash.get(row.hash);
    if (!holder) this.admit(row.hash, fromRow({ keyId, name, role, networkId, vehicleId, expiresAt }));
    else if (vehicleId !== null) holder.caller.vehicleId = vehicleId;
  }

  /** The id is remembered, as a read that began before the revocation may yet bring the key back. */
  private revoke(id: string): void {
    if (this.revokedIds.has(id)) return;
    this.revokedIds.add(id);
    for (const holder of this.byHash.values()) holder.isRevoked ||= holder.caller.keyId === id;
    this.closeRefusedSockets();
  }

  private async reload(): Promise<void> {
    const known = [...this.byCaller.keys()];
    const rows = await this.core.store.prisma.apiKey.findMany();
    for (const row of rows) this.remember(row);
    // A network's keys are deleted with it.
    const stored = new Set(rows.map(({ id }) => id));
    for (const { keyId } of known) if (keyId !== undefined && !stored.has(keyId)) this.revoke(keyId);
  }

  private reloadSoon(delayMs = 0): void {
    if (this.subscriptions.length === 0) return;
    clearTimeout(this.retryTimer);
    this.retryTimer = setTimeout(() => void this.reload().catch(() => this.reloadSoon(RETRY_MS)), delayMs);
  }

  private closeRefusedSockets(): void {
    for (const holder of this.byHash.values()) {
      const refusal = holder.sockets.size > 0 && lapseOf(holder);
      if (!refusal) continue;
      for (const close of holder.sockets) close(refusal);
      holder.sockets.clear();
    }
  }
}

function lapseOf({ isRevoked, caller: { expiresAt } }: Holder): string | undefined {
  if (isRevoked) return 'This key was revoked.';
  return expiresAt && expiresAt.getTime() <= Date.now() ? 'This key has expired.' : undefined;
}
