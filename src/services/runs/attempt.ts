// One worker's attempt at one run. Each write names the attempt, so that it has no effect once the run was cancelled
// or given to another worker.
import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { parsePlanOptions } from '../../planning/options';
import type { FrontPoint, Plan } from '../../planning/plan';
import type { Prisma } from '../../store/generated/client';
import { isOutage } from '../../store/pool';
import { enqueueRun } from '../../store/run-queue';
import { loadScenarioVersion } from '../../store/scenarios';
import { loadSchedules } from '../../store/schedules';
import { plan } from '../../threads/plan';
import type { Core } from '../core';
import { changeRuns, loadRun, optionsOf, runChanged, type Run } from './runs';
import { replaceFront, type StoredFront } from './stored-front';

const HEARTBEAT_MS = 1000;
const RETRY_MS = 500;
/** Every front is kept, so they are stored less often as a run goes on: by this share of the time since the first. */
const PAUSE_SHARE = 0.1;
const MAX_PAUSE_MS = 5000;
/** One core is left for dispatch, and beyond 8 threads a search gains little. */
const THREADS = Math.max(1, Math.min(8, availableParallelism() - 1));

/** Does nothing unless the run is queued. On `shutdown`, the run goes back to the queue with the front that it has. */
export async function attemptRun(core: Core, id: string, shutdown: AbortSignal): Promise<void> {
  const run = await core.store.transaction(async (transaction) => {
    const claim = { status: 'RUNNING', attempts: { increment: 1 }, startedAt: new Date() } as const;
    const [claimed] = await changeRuns(transaction, { id, status: 'QUEUED' }, claim);
    if (claimed === undefined) return undefined;
    await transaction.prisma.$executeRaw`UPDATE runs SET heartbeat_at = now() WHERE id = ${id}`;
    return loadRun(transaction, id);
  });
  if (run) await new Attempt(core, run, shutdown).make();
}

class Attempt {
  private readonly halt = new AbortController();
  private stored: StoredFront = new Map();
  private unstored?: FrontPoint[];
  private firstFrontMs?: number;
  private storing?: Promise<void>;

  constructor(
    private readonly core: Core,
    private readonly run: Run,
    private readonly shutdown: AbortSignal,
  ) {}

  async make(): Promise<void> {
    const { store, log } = this.core;
    const halt = (): void => this.halt.abort();
    this.shutdown.addEventListener('abort', halt);
    if (this.shutdown.aborted) halt();
    const heartbeat = setInterval(() => void this.beat(), HEARTBEAT_MS);
    const unsubscribe = store.events.subscribe(runChanged, this.run.id, () => void this.beat());
    try {
      const { front, lowerBoundSeconds, lowerBoundReason, shortfall } = await this.solve();
      const ending = { status: 'SUCCEEDED', shortfall, finishedAt: new Date() } as const;
      await this.write(
        { lowerBoundSeconds, lowerBoundReason, ...(this.shutdown.aborted ? { status: 'QUEUED' } : ending) },
        front,
      );
    } catch (error) {
      // Without heartbeats, the run is queued again once Postgres is back.
      if (isOutage(error)) return;
      log.error({ err: error, runId: this.run.id }, 'A run failed');
      await this.write({ status: 'FAILED', failure: (error as Error).message, finishedAt: new Date() });
    } finally {
      this.shutdown.removeEventListener('abort', halt);
      clearInterval(heartbeat);
      unsubscribe();
    }
  }

  private async solve(): Promise<Plan> {
    const { store, limits } = this.core;
    const { scenario } = await loadScenarioVersion(store, this.run.scenarioVersionId);
    const before = [
      ...(
        await loadSchedules(
          store,
          this.run.schedules.map(({ id }) => id),
        )
      ).values(),
    ];
    this.stored = new Map(before.map(({ id, schedule }) => [schedule.trips, id]));
    const options = optionsOf(this.run);
    const { threads } = parsePlanOptions(scenario, options, THREADS);
    try {
      return await plan(
        scenario,
        { ...options, threads },
        {
          signal: this.halt.signal,
          inBackground: true,
          startFrom: before.map(({ schedule }) => schedule),
          memoryLimitMegabytes: Math.ceil(limits.runMegabytes / threads),
          onBound: ({ seconds, reason }) =>
            void this.writeOrLog({ lowerBoundSeconds: seconds, lowerBoundReason: reason }),
          onFront: (front) => {
            this.unstored = front;
            this.storing ??= this.storeFronts();
          },
        },
      );
    } finally {
      this.halt.abort();
      await this.storing;
    }
  }

  /** Only the latest front waits, so a quick solver can't outrun the database. */
  private async storeFronts(): Promise<void> {
    this.firstFrontMs ??= performance.now();
    while (this.unstored) {
      const front = this.unstored;
      this.unstored = undefined;
      await this.writeOrLog({}, front);
      const pauseMs = Math.min(MAX_PAUSE_MS, PAUSE_SHARE * (performance.now() - this.firstFrontMs));
      await sleep(pauseMs, undefined, { signal: this.halt.signal }).catch(() => {});
    }
    this.storing = undefined;
  }

  /** For what the run's last write would store anyway. */
  private writeOrLog(data: Prisma.RunUpdateManyMutationInput, front?: FrontPoint[]): Promise<void> {
    return this.write(data, front).catch((error: unknown) =>
      this.core.log.warn({ err: error }, "A run's progress was not stored"),
    );
  }

  /** Waits out an outage, unless the process is stopping. */
  private async write(data: Prisma.RunUpdateManyMutationInput, front?: FrontPoint[]): Promise<void> {
    const { id, attempts } = this.run;
    for (;;) {
      try {
        const stored = await this.core.store.transaction(async (transaction) => {
          const [owned] = await changeRuns(
            transaction,
            { id, attempts, status: 'RUNNING' },
            { attempts, ...data },
          );
          if (owned === undefined) return undefined;
          if (data.status === 'QUEUED') await enqueueRun(transaction, id);
          return front && replaceFront(transaction, this.run, this.stored, front);
        });
        if (stored) this.stored = stored;
        return;
      } catch (error) {
        if (!isOutage(error) || this.shutdown.aborted) throw error;
        await sleep(RETRY_MS);
      }
    }
  }

  private async beat(): Promise<void> {
    const { id, attempts } = this.run;
    const sql = "UPDATE runs SET heartbeat_at = now() WHERE id = $1 AND attempts = $2 AND status = 'RUNNING'";
    const result = await this.core.store.pool.query(sql, [id, attempts]).catch(() => undefined);
    if (result?.rowCount === 0) this.halt.abort();
  }
}
