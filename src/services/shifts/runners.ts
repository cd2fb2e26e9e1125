import { isOutage } from '../../store/pool';
import { loadSchedule } from '../../store/schedules';
import {
  claimFreeShifts,
  LEASE_SECONDS,
  LeaseLostError,
  setLease,
  type Lease,
} from '../../store/shifts/lease';
import { loadSavedShift } from '../../store/shifts/progress';
import { shiftsChanged } from '../../store/shifts/shifts';
import type { Unsubscribe } from '../../store/events';
import { readPresent } from '../../store/telemetry/feed';
import { ReplanThreads } from '../../threads/replan-threads';
import type { Core, Part } from '../core';
import { scenarioDrivenBy } from './rehearsal';
import { ShiftRunner } from './runner';

const ROUND_MS = 500;
/** After so many failures at one point in the positions, those are taken to be the cause, and are skipped. */
const MOST_FAILURES = 2;

interface Held {
  lease: Lease;
  /** Absent while the shift is being read from the store. */
  runner?: ShiftRunner;
  started: Promise<ShiftRunner | undefined>;
  ended: Promise<void>;
}

export interface ShiftDispatching extends Part {
  /** How many shifts this server dispatches. */
  readonly count: number;
  readonly isStopped: boolean;
  /** Where this server dispatches the shift, waits until it has stored the effects of the positions so far. */
  settled(shiftId: string): Promise<void>;
}

/** The shifts that this server dispatches. It keeps their leases, and takes any shift that no server holds. */
export class ShiftRunners implements ShiftDispatching {
  isStopped = false;
  private readonly threads = new ReplanThreads();
  private readonly held = new Map<string, Held>();
  private readonly failures = new Map<string, { heardSequence: number; count: number }>();
  private round: Promise<void> = Promise.resolve();
  private isRoundQueued = false;

  private timer?: NodeJS.Timeout;
  private unsubscribe?: Unsubscribe;

  constructor(private readonly core: Core) {}

  get count(): number {
    return this.held.size;
  }

  start(): void {
    this.timer = setInterval(() => void this.queueRound(), ROUND_MS);
    this.unsubscribe = this.core.store.events.subscribeToAll(shiftsChanged, () => void this.queueRound());
    void this.queueRound();
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    clearInterval(this.timer);
    this.unsubscribe?.();
    await this.round;
    for (const { runner } of this.held.values()) runner?.stop();
    await Promise.all([...this.held.values()].map(({ ended }) => ended));
    await this.threads.stop();
  }

  async settled(shiftId: string): Promise<void> {
    // It may have been started an instant ago.
    if (!this.held.has(shiftId)) await this.queueRound();
    await (await this.held.get(shiftId)?.started)?.settled();
  }

  private queueRound(): Promise<void> {
    if (this.isRoundQueued) return this.round;
    this.isRoundQueued = true;
    this.round = this.round
      .then(() => {
        this.isRoundQueued = false;
        return this.isStopped ? undefined : this.renewAndClaim();
      })
      .catch((error: unknown) => {
        if (!isOutage(error)) this.core.log.error({ err: error }, 'Leases on shifts could not be kept');
      });
    return this.round;
  }

  private async renewAndClaim(): Promise<void> {
    const { store } = this.core;
    for (const { lease, runner } of [...this.held.values()]) {
      if (!(await setLease(store, lease, LEASE_SECONDS))) runner?.stop();
    }
    for (const lease of await claimFreeShifts(store, [...this.held.keys()])) {
      let onStarted!: (runner?: ShiftRunner) => void;
      const started = new Promise<ShiftRunner | undefined>((resolve) => (onStarted = resolve));
      const ended = this.dispatch(lease, onStarted).finally(() => {
        onStarted();
        this.held.delete(lease.shiftId);
      });
      this.held.set(lease.shiftId, { lease, started, ended });
    }
  }

  private failuresAt(shiftId: string, heardSequence: number): number {
    const failures = this.failures.get(shiftId);
    return failures?.heardSequence === heardSequence ? failures.count : 0;
  }

  private async dispatch(lease: Lease, onStarted: (runner: ShiftRunner) => void): Promise<void> {
    const { store, log } = this.core;
    const { shiftId } = lease;
    let heardSequence = -1;
    try {
      const saved = await loadSavedShift(store, shiftId);
      heardSequence = saved.heardSequence;
      if (this.failuresAt(shiftId, heardSequence) >= MOST_FAILURES) {
        log.error({ shiftId }, 'Dispatch keeps failing on stored positions; it goes on from the next ones');
        saved.heardSequence = (await readPresent(store, saved.shift.networkId)).sequence;
      }

      const { scenario } = await loadSchedule(store, saved.shift.scheduleId);
      if (!this.isStopped && saved.shift.status === 'ACTIVE') {
        log.info(lease, 'Dispatching a shift');
        const runner = new ShiftRunner(
          this.core,
          this.threads,
          lease,
          saved,
          scenarioDrivenBy(saved.shift, scenario),
        );
        this.held.get(shiftId)!.runner = runner;
        onStarted(runner);
        await runner.ended;
      }
      // So that the next server need not wait for the lease to run out.
      await setLease(store, lease, 0);
      this.failures.delete(shiftId);
    } catch (error) {
      if (error instanceof LeaseLostError) return;
      if (!isOutage(error))
        this.failures.set(shiftId, { heardSequence, count: this.failuresAt(shiftId, heardSequence) + 1 });
      log[isOutage(error) ? 'warn' : 'error'](
        { err: error, shiftId },
        'Dispatch stopped; it goes on from what is stored',
      );
    }
  }
}
