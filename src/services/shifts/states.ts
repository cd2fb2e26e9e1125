// What this server knows of each shift that someone follows. One read of the store serves all subscribers.
import { LRUCache } from 'lru-cache';
import { isDeepStrictEqual } from 'node:util';
import type { Instruction } from '../../dispatch/outputs';
import type { Unsubscribe } from '../../store/events';
import {
  loadInstructions,
  loadOpenAlerts,
  loadShift,
  shiftChanged,
  type StoredAlert,
  type StoredShift,
} from '../../store/shifts/shifts';
import type { Core, Part } from '../dependencies';
import { halted } from './halt';

export interface ShiftState extends StoredShift {
  /** By vehicle. An instruction that has not changed is the same object as in the state before. */
  instructions: Map<string, Instruction>;
  openAlerts: StoredAlert[];
}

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
  private readonly entries = new LRUCache<string, Entry>({ max: 1000 });
  private readonly subscriptions: Unsubscribe[];

  constructor(private readonly core: Core) {
    const { events } = core.store;
    this.subscriptions = [
      events.subscribeToAll(shiftChanged, (_, shiftId) => this.markStale(shiftId)),
      events.onResync(() => [...this.entries.keys()].forEach((shiftId) => this.markStale(shiftId))),
    ];
  }

  stop(): void {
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

  /** As the store has it now, which another server may have changed an instant ago. */
  fresh(shiftId: string): Promise<ShiftState> {
    this.markStale(shiftId);
    return this.current(shiftId);
  }

  /** Tells this server's subscribers that every vehicle is to stop, or takes that back. It needs no database. */
  setHalt(shiftId: string, isHalted: boolean, reason?: string): void {
    const entry = this.entries.get(shiftId);
    if (!entry?.last) return;
    entry.halt = isHalted ? halted(entry.last, reason) : undefined;
    this.core.store.events.deliver([{ topic: shiftChanged.name, key: shiftId, payload: undefined }]);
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
