// The moves that a shift has still to make, in flat arrays, so that they can be timed hundreds of times over.
import { isSeen, type Journey } from '../../dispatch/journey';
import type { Slot } from '../../dispatch/order/slot';
import type { Shift } from '../../dispatch/shift';
import { readySeconds } from '../../dispatch/timing';
import { isDrive, workBefore, type WorkKind } from './work';

export interface ForecastStep {
  /** The same vehicle's step before it; −1 for the one that it has in hand. */
  previous: number;
  /** Absent for a fixed time, such as a turnaround. */
  kind?: WorkKind;
  /** As planned. Of a drive in hand, only what is left. */
  seconds: number;
  /** As measured; 0 where nothing was. */
  spread: number;
  /** Of a dwell or an activity in hand: how long it has lasted. */
  spentSeconds: number;
  /** Of a step in hand: how long its vehicle has been held, stopped or in trouble. */
  stalledSeconds?: number;
  vehicleId: string;
}

export interface ForecastSteps {
  list: ForecastStep[];
  previous: Int32Array;
  /** By the clock, or by moves that have been made. */
  notBeforeSeconds: Float64Array;
  /** Step i's waits are those from `waitsFrom[i]` up to `waitsFrom[i + 1]`. */
  waitsFrom: Int32Array;
  awaited: number[];
  clearanceSeconds: number[];
  /** A narrowing holds nobody beyond its end. */
  lapseSeconds: number[];
}

const STEPS_AT_ONCE = 500;

/**
 * All that positions change of an order, taken at one moment. Its slots never change, so the steps can be made from
 * them a few at a time, while the dispatcher goes on.
 */
export class OrderCopy {
  /** By the slot's index; −1 for one that has been made. */
  readonly stepOfSlot: Int32Array;
  private readonly slots: Slot[] = [];
  private readonly slotSeconds: Float64Array;
  private readonly journeys: Map<Journey, Journey>;
  private readonly inHand = new Map<Slot, { step: ForecastStep; freeSeconds?: number }>();
  private readonly nowSeconds: number;

  constructor(private readonly shift: Shift) {
    const { order } = shift;
    this.nowSeconds = shift.nowSeconds;
    this.slotSeconds = new Float64Array(order.slots.length);
    this.journeys = new Map([...shift.journeys, ...shift.activities].map((one) => [one, { ...one }]));
    this.stepOfSlot = new Int32Array(order.slots.length).fill(-1);
    for (const slot of order.slots) {
      this.slotSeconds[slot.index] = slot.seconds;
      if (isSeen(slot)) continue;
      this.stepOfSlot[slot.index] = this.slots.push(slot) - 1;
      if (this.stepBefore(slot) >= 0) continue;
      const freeSeconds =
        slot.event === 0 ? shift.vehicles.get(slot.journey.trip.vehicle)?.freeSeconds : undefined;
      this.inHand.set(slot, { step: this.stepInHand(slot), freeSeconds });
    }
  }

  *steps(): Generator<void, ForecastSteps> {
    const { slots, stepOfSlot, slotSeconds } = this;
    const steps: ForecastSteps = {
      ...{ list: [], awaited: [], clearanceSeconds: [], lapseSeconds: [] },
      previous: new Int32Array(slots.length),
      notBeforeSeconds: new Float64Array(slots.length),
      waitsFrom: new Int32Array(slots.length + 1),
    };
    for (const [index, slot] of slots.entries()) {
      if (index % STEPS_AT_ONCE === 0) yield;
      const { step = this.stepOf(slot), freeSeconds = -Infinity } = this.inHand.get(slot) ?? {};
      let notBefore = Math.max(this.nowSeconds, slot.gate?.seconds ?? -Infinity, freeSeconds);
      for (const { slot: first, resource } of slot.waits) {
        const { clearanceSeconds } = resource;
        const lapseSeconds = resource.narrowing?.untilSeconds ?? Infinity;
        if (stepOfSlot[first.index] < 0) {
          notBefore = Math.max(
            notBefore,
            Math.min(slotSeconds[first.index] + clearanceSeconds, lapseSeconds),
          );
          continue;
        }
        steps.awaited.push(stepOfSlot[first.index]);
        steps.clearanceSeconds.push(clearanceSeconds);
        steps.lapseSeconds.push(lapseSeconds);
      }
      steps.list.push(step);
      steps.previous[index] = step.previous;
      steps.notBeforeSeconds[index] = notBefore;
      steps.waitsFrom[index + 1] = steps.awaited.length;
    }
    return steps;
  }

  private stepBefore({ previous }: Slot): number {
    return previous ? this.stepOfSlot[previous.index] : -1;
  }

  private stepOf(slot: Slot): ForecastStep {
    const journey = this.journeys.get(slot.journey)!;
    const work =
      slot.event > 0 && slot.leastSeconds > 0 ? workBefore(this.shift, journey, slot.event) : undefined;
    // Whether a speed limit still holds by then goes by the expected time.
    const sinceSeconds = slot.previous ? this.slotSeconds[slot.previous.index] : 0;
    return {
      previous: this.stepBefore(slot),
      kind: work?.kind,
      seconds: slot.unhinderedSeconds(sinceSeconds) - sinceSeconds,
      spread: work?.spread ?? 0,
      spentSeconds: 0,
      vehicleId: journey.trip.vehicle,
    };
  }

  private stepInHand(slot: Slot): ForecastStep {
    const { shift, nowSeconds } = this;
    const step = this.stepOf(slot);
    const vehicle = shift.vehicles.get(step.vehicleId);
    if (vehicle?.stall) step.stalledSeconds = nowSeconds - vehicle.stall.sinceSeconds;
    if (step.kind === undefined) step.seconds = 0;
    else if (isDrive(step.kind)) step.seconds = Math.max(0, readySeconds(shift, vehicle!, slot) - nowSeconds);
    else step.spentSeconds = nowSeconds - slot.journey.happenedSeconds[slot.event - 1];
    return step;
  }
}

/** Turns the steps' durations into the times at which they are made, in place. Each waits only for earlier ones. */
export function timeSteps(steps: ForecastSteps, nowSeconds: number, seconds: Float64Array): void {
  const { previous, notBeforeSeconds, waitsFrom, awaited, clearanceSeconds, lapseSeconds } = steps;
  for (let step = 0; step < seconds.length; step++) {
    const ready = seconds[step] + (previous[step] < 0 ? nowSeconds : seconds[previous[step]]);
    let earliest = Math.max(ready, notBeforeSeconds[step]);
    for (let wait = waitsFrom[step]; wait < waitsFrom[step + 1]; wait++) {
      const clear = Math.min(seconds[awaited[wait]] + clearanceSeconds[wait], lapseSeconds[wait]);
      if (earliest < clear) earliest = clear;
    }
    seconds[step] = earliest;
  }
}

/** The vehicles whose step in hand leads, through any chain of waits, to one of these steps. */
export function vehiclesAhead(steps: ForecastSteps, targets: readonly number[]): Set<string> {
  const { list, waitsFrom, awaited } = steps;
  const leads = new Uint8Array(list.length);
  for (const target of targets) leads[target] = 1;
  const vehicleIds = new Set<string>();
  for (let step = list.length - 1; step >= 0; step--) {
    if (!leads[step]) continue;
    if (list[step].previous < 0) vehicleIds.add(list[step].vehicleId);
    else leads[list[step].previous] = 1;
    for (let wait = waitsFrom[step]; wait < waitsFrom[step + 1]; wait++) leads[awaited[wait]] = 1;
  }
  return vehicleIds;
}
