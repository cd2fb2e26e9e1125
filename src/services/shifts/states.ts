// What this server knows of each shift that someone follows. One read of the store serves all subscribers.
import { LRUCache } from 'lru-cache';
import { isDeepStrictEqual } from 'node:util';
import type { Unsubscribe } from '../../store/events';
import {
  loadInstructions,
  loadOpenAlerts,
  loadShift,
  shiftChanged,
  type ShiftState,
} from '../../store/shifts/shifts';
import type { Core, Part } from '../core';
import { DispatchStatuses } from './dispatch-status';
import { halted } from './halt';

interface Entry {
  /** The newest read, over or under way. */
  reading?: Promise<ShiftState>;
  /** Whether the store may have changed since that read began. */
  isStale: boolean;
  last?: ShiftState;
  /** What stands in for the stored state while a stop of all vehicles is not yet stored. */
  halt?: ShiftState;
}

export class ShiftStates implements Part {
  readonly statuses: DispatchStatuses;
  private readonly entries = new LRUCache<string, Entry>({ max: 1000 });
  private readonly subscriptions: Unsubscribe[];

  constructor(private readonly core: Core) {
    const { events } = core.store;
    this.statuses = new DispatchStatuses(core, this);
    this.subscriptions = [
      events.subscribeToAll(shiftChanged, (_, shiftId) => this.markStale(shiftId)),
      events.onResync(() => [...this.entries.keys()].forEach((shiftId) => this.markStale(shiftId))),
    ];
  }

  start(): Promise<void> {
    return this.statuses.start();
  }

  stop(): void {
    this.statuses.stop();
    for (const unsubscribe of this.subscriptions) unsubscribe();
  }

  /** As of the last change that this server has been told of. */
  async current(shiftId: string): Promise<ShiftState> {
    const entry = this.entries.get(shiftId) ?? { isStale: true };
    this.entries.set(shiftId, entry);
    if (entry.halt) return entry.halt;
    if (entry.isStale || !entry.reading) {
      entry.isStale = false;
      entry.reading = this.read(shiftId, entry);
    }
    const state = await entry.reading;
    return entry.halt ?? state;
  }

  /** What its subscribers were last told. It waits only for a shift that has never been read. */
  async lastRead(shiftId: string): Promise<ShiftState> {
    return this.entries.peek(shiftId)?.last ?? this.current(shiftId);
  }

  /** As the store has it now, which another server may have changed an instant ago. */
  fresh(shiftId: string): Promise<ShiftState> {
    this.markStale(shiftId);
    return this.current(shiftId);
  }

  /** Tells this server's subscribers that every vehicle is to stop, or takes that back. It needs no database. */
  setHalt(shiftId: string, isHalted: boolean, reason?: string): void {
    const entry = this.entries.get(shiftId);
    if (!entry?.last) return;
    const message = `All vehicles are stopped${reason ? `: ${reason}` : '.'}`;
    entry.halt = isHalted ? halted(entry.last, { reason: 'allStopped', message }) : undefined;
    this.core.store.events.deliver([{ topic: shiftChanged.name, key: shiftId, payload: undefined }]);
    this.statuses.tick();
  }

  /** From memory: the stop of all vehicles that is not yet stored, or else one for a cab that can't be told more. */
  haltOf(shiftId: string, { evenIfNotAsked }: { evenIfNotAsked: boolean }): ShiftState | undefined {
    const { halt, last } = this.entries.peek(shiftId) ?? {};
    if (halt || !last || !evenIfNotAsked) return halt;
    return halted(last, { reason: 'trouble', message: "Wait: dispatch can't reach its database." });
  }

  isAllStopped(shiftId: string): boolean {
    const { halt, last } = this.entries.peek(shiftId) ?? {};
    return (halt ?? last)?.situation.allStopped ?? false;
  }

  private markStale(shiftId: string): void {
    const entry = this.entries.peek(shiftId);
    if (entry) entry.isStale = true;
  }

  private async read(shiftId: string, entry: Entry): Promise<ShiftState> {
    const { store } = this.core;
    try {
      // In turn, so that an older state never follows a newer one.
      await entry.reading?.catch(() => {});
      const { last } = entry;
      const shift = await loadShift(store, shiftId);
      if (shift.version === last?.version) return last;
      const [changed, openAlerts] = await Promise.all([
        loadInstructions(store, shiftId, last?.version),
        loadOpenAlerts(store, shiftId),
      ]);
      const instructions = new Map(last?.instructions);
      for (const [vehicleId, instruction] of changed) {
        if (!instruction) instructions.delete(vehicleId);
        else if (!isDeepStrictEqual(instruction, instructions.get(vehicleId)))
          instructions.set(vehicleId, instruction);
      }
      if (shift.status !== 'ACTIVE') instructions.clear();
      return (entry.last = { ...shift, instructions, openAlerts });
    } catch (error) {
      entry.isStale = true;
      throw error;
    }
  }
}
