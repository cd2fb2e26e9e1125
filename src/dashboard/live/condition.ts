// How a vehicle is doing, in the words and tones that the map, the list and its own panel share.
import { group } from 'd3-array';
import type { MapNetwork } from '../../model/geometry/map-network';
import type { Tone } from '../map/markers';
import { limitName, stopReached, waitReason } from '../shifts/instruction';
import type { ShownShiftState, ShiftVehicle } from '../shifts/use-shift';
import { roughly, sentenceCase, signed } from '../ui/words';

/** Lateness is mentioned from the first of these, and coloured from the second. */
export const LATE_SECONDS = { noted: 300, serious: 900 };
export const OLD_FIX_SECONDS = 90;

export interface VehicleCondition {
  vehicle: ShiftVehicle;
  tone: Tone;
  /** A word or two: `Driving`, `Held`, `Silent`. */
  status: string;
  /** How far it may go, or why it may not. */
  detail: string;
  isWaiting: boolean;
  /** Whether something is in its way, and not just its work at a stop, or a trip that is not yet due. */
  isHeldUp: boolean;
  /** What its open alerts say, such as why its place is in doubt. */
  troubles: string[];
  /** The vehicles that stand waiting for this one, each with its reason. */
  holdsUp: { vehicleId: string; message: string }[];
  /** Absent where it has no trip, or nobody knows when it can go on. */
  latenessSeconds?: number;
  isSeriouslyLate: boolean;
  fixAgeSeconds?: number;
  hasOldFix: boolean;
  /** What the map adds to its name. */
  note?: string;
}

export function conditionsOf(state: ShownShiftState, network: MapNetwork): VehicleCondition[] {
  const { vehicles, openAlerts, nowSeconds, status } = state;
  const alertsOf = group(
    openAlerts.filter(({ kind }) => kind !== 'TRIP_WAITING'),
    ({ vehicleId }) => vehicleId,
  );
  const waitingFor = group(
    vehicles.filter(({ instruction }) => instruction?.mustWait),
    ({ instruction }) => instruction!.hold?.waitsFor,
  );
  return vehicles.map((vehicle) => {
    const { vehicleId, instruction, place, lastFixSeconds } = vehicle;
    const fixAgeSeconds = lastFixSeconds === null ? undefined : Math.max(0, nowSeconds - lastFixSeconds);
    if (status !== 'ACTIVE') return { ...afterShift(vehicle, network), fixAgeSeconds };

    const alerts = alertsOf.get(vehicleId) ?? [];
    const stoodDown = !vehicle.inService ? 'Out of service' : vehicle.held ? 'Held' : undefined;
    const trouble = stoodDown ?? (alerts.length > 0 ? alertName(alerts[0].kind) : undefined);
    const isWaiting = instruction?.mustWait ?? false;
    const isStanding = place !== null && !isOnTrip(vehicle);
    const hasOldFix = place !== null && !isStanding && (fixAgeSeconds ?? 0) >= OLD_FIX_SECONDS;
    const holdsUp = (waitingFor.get(vehicleId) ?? []).map((other) => ({
      vehicleId: other.vehicleId,
      message: waitReason(other.instruction!),
    }));
    // Waiting for a vehicle that is under way is ordinary traffic.
    const blocked = (isStanding || trouble) && holdsUp.length > 0 && namesOf(holdsUp);
    const isOpenEnded = isWaiting && instruction!.hold?.expectedEndSeconds === null;
    const latenessSeconds = instruction && !isOpenEnded ? vehicle.latenessSeconds : undefined;
    const notes = [
      trouble,
      blocked && `blocks ${blocked}`,
      hasOldFix && `seen ${roughly(fixAgeSeconds!)} ago`,
      !trouble && !hasOldFix && (latenessSeconds ?? 0) >= LATE_SECONDS.noted && signed(latenessSeconds!),
    ];
    const isAlarming = alerts.some(({ acknowledgedBy }) => acknowledgedBy === null);
    return {
      tone: isAlarming ? 'alarm' : trouble || hasOldFix || blocked ? 'warning' : 'calm',
      status: trouble ?? activityOf(vehicle, network),
      detail: [
        alerts.find(({ kind }) => kind === 'DOUBT')?.message,
        orderOf(vehicle),
        blocked && `It blocks ${blocked}.`,
      ]
        .filter(Boolean)
        .join(' '),
      note: notes.filter(Boolean).join(', ') || undefined,
      isHeldUp: isWaiting && (instruction!.hold?.reason ?? 'NOT_DUE') !== 'NOT_DUE',
      isSeriouslyLate: (latenessSeconds ?? 0) >= LATE_SECONDS.serious,
      ...{
        vehicle,
        isWaiting,
        troubles: alerts.map(({ message }) => message),
        holdsUp,
        latenessSeconds,
        fixAgeSeconds,
        hasOldFix,
      },
    };
  });
}

const ALERT_NAMES: Partial<Record<ShownShiftState['openAlerts'][number]['kind'], string>> = {
  DOUBT: 'In doubt',
  UNPLANNED: 'On the road',
  IN_CLOSURE: 'On closed road',
  UNCONFIRMED_STOP: 'May be moving',
};

function alertName(kind: keyof typeof ALERT_NAMES): string {
  return ALERT_NAMES[kind] ?? sentenceCase(kind);
}

function afterShift(vehicle: ShiftVehicle, network: MapNetwork): VehicleCondition {
  const isLeft = vehicle.place !== null && !isParked(vehicle, network);
  return {
    vehicle: { ...vehicle, instruction: null },
    tone: isLeft ? 'warning' : 'calm',
    status: isLeft ? 'Left inside' : vehicle.place ? 'Parked' : 'In the yard',
    detail: 'The shift is over.',
    ...{
      isWaiting: false,
      isHeldUp: false,
      troubles: [],
      holdsUp: [],
      isSeriouslyLate: false,
      hasOldFix: false,
    },
  };
}

function isOnTrip({ instruction }: ShiftVehicle): boolean {
  return instruction !== null && (instruction.mayLeave >= 0 || instruction.reachedIndex > 0);
}

function isParked({ place }: ShiftVehicle, network: MapNetwork): boolean {
  return place?.node != null && network.node(place.node)?.kind === 'parking';
}

function activityOf(vehicle: ShiftVehicle, network: MapNetwork): string {
  const { instruction, place } = vehicle;
  if (!place) return instruction || vehicle.visitor ? 'In the yard' : 'Done';
  if (!instruction && vehicle.visitor) return 'Visitor';
  if (!instruction || !isOnTrip(vehicle)) return isParked(vehicle, network) ? 'Parked' : 'Standing';
  if (place.node !== null && stopReached(instruction))
    return network.node(place.node)?.kind === 'site' ? 'At the face' : 'At a stop';
  return instruction.mustWait ? 'Waiting' : 'Driving';
}

function orderOf({ instruction, visitor }: ShiftVehicle): string {
  if (!instruction) return visitor ? 'A visitor, with no trip.' : 'No trip left.';
  return instruction.mustWait ? waitReason(instruction) : `May go to ${limitName(instruction)}.`;
}

function namesOf(vehicles: { vehicleId: string }[]): string {
  const [first, second] = vehicles.map(({ vehicleId }) => vehicleId);
  if (vehicles.length === 1) return first;
  return `${first} and ${vehicles.length === 2 ? second : `${vehicles.length - 1} more`}`;
}
