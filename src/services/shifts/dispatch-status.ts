// Whether each network is being dispatched, as this server sees it. Cabs are told every few seconds, so that one which
// hears nothing, or bad news, knows that its instruction may be out of date. None of it waits for Postgres.
import { Topic, type Unsubscribe } from '../../store/events';
import { isOutage } from '../../store/pool';
import { readActiveShifts, type ActiveShift } from '../../store/shifts/lease';
import { shiftsChanged } from '../../store/shifts/shifts';
import type { Core, Part } from '../core';
import { watch } from '../watch';

const LOOK_EVERY_MS = 1000;
/** A look that takes longer has met a cut cable, which gives no error. */
const BLIND_AFTER_MS = 4000;
const REPEAT_MS = 3000;
/** Two repeats may be lost. With `BLIND_AFTER_MS` or a lost lease, a cab still knows within 15 s. */
const VALID_FOR_SECONDS = 10;

export type DispatchState = 'dispatching' | 'noShift' | 'noDispatcher' | 'noDatabase';

export interface DispatchStatus {
  networkId: string;
  state: DispatchState;
  shiftId: string | null;
  startsAt: Date | null;
  allStopped: boolean;
  at: Date;
  validForSeconds: number;
}

/** Only within this server: what it knows may have changed, or time has passed. */
export const statusTick = new Topic('status');

/** Keeps what the server knows of a shift up to date, and tells from memory whether everyone is stopped. */
interface ShiftMemory {
  current(shiftId: string): Promise<unknown>;
  isAllStopped(shiftId: string): boolean;
}

export class DispatchStatuses implements Part {
  private shifts = new Map<string, ActiveShift>();
  private seenAtMs = -Infinity;
  private looking?: Promise<void>;
  private mustLookAgain = false;
  private timer?: NodeJS.Timeout;
  private subscriptions: Unsubscribe[] = [];

  constructor(
    private readonly core: Core,
    private readonly memory: ShiftMemory,
  ) {}

  async start(): Promise<void> {
    const { events } = this.core.store;
    this.subscriptions = [
      events.subscribeToAll(shiftsChanged, () => this.lookSoon()),
      events.onResync(() => this.lookSoon()),
    ];
    this.timer = setInterval(() => (this.looking ? this.tick() : this.lookSoon()), LOOK_EVERY_MS);
    this.lookSoon();
    await this.looking;
  }

  stop(): void {
    clearInterval(this.timer);
    this.mustLookAgain = false;
    for (const unsubscribe of this.subscriptions) unsubscribe();
  }

  get isBlind(): boolean {
    return !this.core.store.events.isConnected || performance.now() - this.seenAtMs > BLIND_AFTER_MS;
  }

  /** The real shift that was active when Postgres last answered. */
  lastShiftIdOf(networkId: string): string | undefined {
    return this.shifts.get(networkId)?.shiftId;
  }

  /** The status now, on each change, and again every few seconds. */
  watch(networkId: string): Promise<AsyncIterableIterator<DispatchStatus>> {
    const { events } = this.core.store;
    let sent = { text: '', atMs: 0 };
    return watch(events, {
      listen: (wake) => events.subscribeToAll(statusTick, wake),
      read: () => {
        const status = this.of(networkId);
        const now = { text: JSON.stringify({ ...status, at: null }), atMs: performance.now() };
        if (now.text === sent.text && now.atMs - sent.atMs < REPEAT_MS - LOOK_EVERY_MS / 2) return [];
        sent = now;
        return [status];
      },
    });
  }

  tick(): void {
    this.core.store.events.deliver([{ topic: statusTick.name, key: '', payload: undefined }]);
  }

  private of(networkId: string): DispatchStatus {
    const shift = this.shifts.get(networkId);
    const shiftState = !shift ? 'noShift' : shift.isDispatched ? 'dispatching' : 'noDispatcher';
    return {
      networkId,
      state: this.isBlind ? 'noDatabase' : shiftState,
      shiftId: shift?.shiftId ?? null,
      startsAt: shift?.startsAt ?? null,
      allStopped: shift !== undefined && this.memory.isAllStopped(shift.shiftId),
      at: new Date(Date.now()),
      validForSeconds: VALID_FOR_SECONDS,
    };
  }

  private lookSoon(): void {
    this.mustLookAgain = this.looking !== undefined;
    this.looking ??= this.look().finally(() => {
      this.looking = undefined;
      this.tick();
      if (this.mustLookAgain) this.lookSoon();
    });
  }

  private async look(): Promise<void> {
    try {
      const shifts = await readActiveShifts(this.core.store);
      // Also where no one follows a shift: a stop of all vehicles starts from what is in memory.
      await Promise.all(shifts.map(({ shiftId }) => this.memory.current(shiftId)));
      this.shifts = new Map(shifts.map((shift) => [shift.networkId, shift]));
      this.seenAtMs = performance.now();
    } catch (error) {
      if (isOutage(error)) this.seenAtMs = -Infinity;
      else this.core.log.warn({ err: error }, 'The active shifts could not be read');
    }
  }
}
