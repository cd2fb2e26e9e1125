// Who changed what. A record is written before its action, so that no crash leaves a change without one.
import { v7 as uuid } from 'uuid';
import { isRecord } from '../../model/shape';
import type { AuditRecord, Prisma } from '../../store/generated/client';
import { newestFirst, type Listing } from '../../store/listing';
import { isOutage } from '../../store/pool';
import type { Database } from '../../store/store';
import type { Core, Part } from '../core';
import { refusalOf } from '../refusal';
import type { Caller } from './caller';
import { SECRET_PATTERN } from './keys';

const MAX_TEXT_LENGTH = 300;
const MAX_LIST_LENGTH = 20;
const MAX_UNWRITTEN = 10_000;
const RETRY_MS = 1000;

type Entry = Prisma.AuditRecordCreateInput & { id: string };

export class AuditLog implements Part {
  /** What happened while Postgres was away. Stopping everyone can't wait for it. */
  private readonly unwritten = new Set<Entry>();
  private timer?: NodeJS.Timeout;

  constructor(private readonly core: Core) {}

  start(): void {
    this.timer = setInterval(() => void this.catchUp(), RETRY_MS);
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    await this.catchUp();
    for (const entry of this.unwritten)
      this.core.log.warn({ audit: entry }, 'An audit record was not stored');
  }

  /** Does `act`, and records it with its outcome. */
  async record<Result>(
    { keyId, name }: Pick<Caller, 'keyId' | 'name'>,
    action: string,
    input: unknown,
    act: () => Promise<Result>,
  ): Promise<Result> {
    const entry: Entry = {
      id: uuid(),
      at: new Date(),
      keyId,
      keyName: name,
      action,
      input: summaryOf(input) ?? {},
    };
    await this.write(entry);
    try {
      const result = await act();
      Object.assign(entry, { outcome: firstErrorCodeOf(result) ?? 'OK', result: idsOf(result) });
      return result;
    } catch (error) {
      entry.outcome = refusalOf(error).code;
      throw error;
    } finally {
      await this.write(entry);
    }
  }

  private async write(entry: Entry): Promise<void> {
    const { prisma, events } = this.core.store;
    this.unwritten.delete(entry);
    try {
      if (events.isConnected) {
        await prisma.auditRecord.upsert({ where: { id: entry.id }, create: entry, update: entry });
        return;
      }
    } catch (error) {
      if (!isOutage(error)) this.core.log.error({ err: error }, 'Writing an audit record failed');
    }
    if (this.unwritten.size < MAX_UNWRITTEN) this.unwritten.add(entry);
    else this.core.log.warn({ audit: entry }, 'An audit record was not stored');
  }

  private async catchUp(): Promise<void> {
    for (const entry of [...this.unwritten]) if (this.core.store.events.isConnected) await this.write(entry);
  }
}

export function listAuditRecords(
  { prisma }: Database,
  where: { keyId?: string; action?: string },
): Listing<AuditRecord> {
  return newestFirst(
    (query) => prisma.auditRecord.findMany({ ...query, where: { ...query.where, ...where } }),
    () => prisma.auditRecord.count({ where }),
  );
}

/** The input without its bulk, without keys, and without what Postgres can't hold in JSON. */
function summaryOf(value: unknown): Prisma.InputJsonValue | null {
  if (typeof value === 'string') {
    if (value.length > MAX_TEXT_LENGTH) return `(${value.length} characters)`;
    return value.replace(SECRET_PATTERN, '(a key)').replace(/[\0\p{Cs}]/gu, '\uFFFD');
  }
  if (value instanceof Date) return value.toJSON();
  if (Array.isArray(value))
    return value.length > MAX_LIST_LENGTH ? `(${value.length} entries)` : value.map(summaryOf);
  if (isRecord(value)) {
    const given = Object.entries(value).filter(([, field]) => field !== undefined);
    return Object.fromEntries(given.map(([name, field]) => [name, summaryOf(field)]));
  }
  return value ?? null;
}

/** `{ run: { id } }` gives `{ runId }`. */
function idsOf(result: unknown): Record<string, string> {
  const things = Object.entries(isRecord(result) ? result : {});
  return Object.fromEntries(
    things.flatMap(([name, thing]) =>
      isRecord(thing) && typeof thing.id === 'string' ? [[`${name}Id`, thing.id]] : [],
    ),
  );
}

function firstErrorCodeOf(result: unknown): string | undefined {
  return (result as { userErrors?: { code: string }[] } | undefined)?.userErrors?.[0]?.code;
}
