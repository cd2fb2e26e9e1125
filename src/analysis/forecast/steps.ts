// The moves that a shift has still to make, in flat arrays, so that they can be timed hundreds of times over.
import { isDeparture, isSeen, visitOf, isLoadedFrom } from '../../dispatch/journey';
import type { Slot } from '../../dispatch/order/slot';
import type { Shift } from '../../dispatch/shift';
import { readySeconds } from '../../dispatch/timing';

/** What takes an uncertain time. Starts and turnarounds don't. */
export const WORK_KINDS = ['drive', 'dwell', 'activity'] as const;
export type WorkKind = (typeof WORK_KINDS)[number];

export interface Step {
  /** The same vehicle's step before it; −1 for the one that it has in hand. */
  previous: number;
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

export interface Steps {
  list: Step[];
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

/** Also gives the step of each slot, by the slot's index; −1 for one that has been made. */
export function stepsOf(shift: Shift): { steps: Steps; stepOfSlot: Int32Array } {
  const slots = shift.order.slots.filter((slot) => !isSeen(slot));
  const stepOfSlot = new Int32Array(shift.order.slots.length).fill(-1);
  const steps: Steps = {
    ...{ list: [], awaited: [], clearanceSeconds: [], lapseSeconds: [] },
    previous: new Int32Array(slots.length),
    notBeforeSeconds: new Float64Array(slots.length),
    waitsFrom: new Int32Array(slots.length + 1),
  };
  slots.forEach((slot, index) => {
    stepOfSlot[slot.index] = index;
    const step = stepOf(shift, slot, slot.previous ? stepOfSlot[slot.previous.index] : -1);
    const freeSeconds = slot.event === 0 ? shift.vehicles.get(step.vehicleId)?.freeSeconds : undefined;
    let notBefore = Math.max(shift.nowSeconds, slot.gate?.seconds ?? -Infinity, freeSeconds ?? -Infinity);
    for (const { slot: first, resource } of slot.waits) {
      const lapseSeconds = resource.narrowing?.untilSeconds ?? Infinity;
      if (isSeen(first)) {
        notBefore = Math.max(notBefore, Math.min(first.seconds + resource.clearanceSeconds, lapseSeconds));
        continue;
      }
      steps.awaited.push(stepOfSlot[first.index]);
      steps.clearanceSeconds.push(resource.clearanceSeconds);
      steps.lapseSeconds.push(lapseSeconds);
    }
    steps.list.push(step);
    steps.previous[index] = step.previous;
    steps.notBeforeSeconds[index] = notBefore;
    steps.waitsFrom[index + 1] = steps.awaited.length;
  });
  return { steps, stepOfSlot };
}

function stepOf(shift: Shift, slot: Slot, previous: number): Step {
  const { journey, event } = slot;
  const { nowSeconds } = shift;
  const kind =
    event === 0 ? undefined : journey.activity ? 'activity' : isDeparture(event) ? 'dwell' : 'drive';
  const step: Step = {
    previous,
    kind: slot.leastSeconds > 0 ? kind : undefined,
    seconds: slot.leastSeconds,
    spread: spreadOf(shift, slot, kind),
    spentSeconds: 0,
    vehicleId: journey.trip.vehicle,
  };
  if (previous >= 0) {
    step.seconds = slot.unhinderedSeconds(slot.previous!.seconds) - slot.previous!.seconds;
    return step;
  }
  const vehicle = shift.vehicles.get(step.vehicleId);
  if (vehicle?.stall) step.stalledSeconds = nowSeconds - vehicle.stall.sinceSeconds;
  if (kind === undefined) step.seconds = 0;
  else if (kind === 'drive') step.seconds = Math.max(0, readySeconds(shift, vehicle!, slot) - nowSeconds);
  else step.spentSeconds = nowSeconds - journey.happenedSeconds[event - 1];
  return step;
}

function spreadOf(shift: Shift, { journey, event }: Slot, kind?: WorkKind): number {
  if (kind !== 'drive' && kind !== 'dwell') return 0;
  const [{ course }, { spec }, visit] = [journey, shift.vehicleOf(journey), visitOf(event)];
  if (kind === 'dwell') {
    const stop = course.stops.find(({ index }) => index === visit);
    return stop ? shift.problem.dwellOf(spec, stop.node, stop.dwellSeconds).spread : 0;
  }
  const arc = shift.network.arcBetween(course.route[visit - 1], course.route[visit])!;
  return shift.problem.profileOf(spec, isLoadedFrom(course, visit - 1)).spreads[arc.index];
}

/** Turns the steps' durations into the times at which they are made, in place. Each waits only for earlier ones. */
export function timeSteps(steps: Steps, nowSeconds: number, seconds: Float64Array): void {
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
export function vehiclesAhead(steps: Steps, targets: readonly number[]): Set<string> {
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
