// How a vehicle is doing, in the words and tones that the map, the list and its own panel share.
import type { Tone } from '../map/markers';
import { limitName, waitReason } from '../shifts/instruction';
import type { ShiftState, ShiftVehicle } from '../shifts/use-shift';
import { roughly, sentenceCase, signed } from '../ui/words';

/** Lateness is mentioned from the first of these, and coloured from the second. */
export const LATE_SECONDS = { noted: 300, serious: 900 };
export const OLD_FIX_SECONDS = 90;

export interface Condition {
  vehicle: ShiftVehicle;
  tone: Tone;
  /** A word or two: `Driving`, `Held`, `Silent`. */
  status: string;
  /** How far it may go, or why it may not. */
  detail: string;
  isWaiting: boolean;
  isSeriouslyLate: boolean;
  fixAgeSeconds?: number;
  hasOldFix: boolean;
  /** What the map adds to its name. */
  note?: string;
}

export function conditionsOf({ vehicles, openAlerts, nowSeconds }: ShiftState): Condition[] {
  return vehicles.map((vehicle) => {
    const { instruction, place, latenessSeconds, lastFixSeconds } = vehicle;
    const alerts = openAlerts.filter(
      ({ vehicleId, kind }) => vehicleId === vehicle.vehicleId && kind !== 'TRIP_WAITING',
    );
    const stoodDown = !vehicle.inService ? 'Out of service' : vehicle.held ? 'Held' : undefined;
    const trouble = alerts.length > 0 ? sentenceCase(alerts[0].kind) : stoodDown;
    const isWaiting = instruction?.mustWait ?? false;
    const fixAgeSeconds = lastFixSeconds === null ? undefined : Math.max(0, nowSeconds - lastFixSeconds);
    const hasOldFix = place !== null && (fixAgeSeconds ?? 0) >= OLD_FIX_SECONDS;
    const isSeriouslyLate = instruction !== null && latenessSeconds >= LATE_SECONDS.serious;
    const notes = [
      trouble,
      hasOldFix && `seen ${roughly(fixAgeSeconds!)} ago`,
      !trouble && !hasOldFix && latenessSeconds >= LATE_SECONDS.noted && signed(latenessSeconds),
    ];
    const isAlarming = alerts.some(({ acknowledgedBy }) => acknowledgedBy === null);
    return {
      vehicle,
      tone: isAlarming ? 'alarm' : trouble || hasOldFix ? 'warning' : 'calm',
      status: trouble ?? activityOf(vehicle),
      detail: !instruction
        ? 'No trip left'
        : isWaiting
          ? waitReason(instruction)
          : `May go to ${limitName(instruction)}`,
      note: notes.filter(Boolean).join(', ') || undefined,
      ...{ isWaiting, isSeriouslyLate, fixAgeSeconds, hasOldFix },
    };
  });
}

function activityOf({ instruction, place, routeIndex }: ShiftVehicle): string {
  if (!place) return instruction ? 'In the yard' : 'Done';
  if (place.node !== null && routeIndex === instruction?.siteIndex) return 'At the face';
  return instruction?.mustWait ? 'Waiting' : 'Driving';
}
