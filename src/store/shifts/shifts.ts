// A shift as its readers see it.
import type {
  ActivityState,
  Alert,
  AlertKind,
  DemandState,
  EvacuationState,
  Instruction,
  VehicleState,
  WaitingTrip,
} from '../../dispatch/outputs';
import { indexById } from '../../model/collections';
import type { Restriction } from '../../model/restriction';
import type { Demand, Trip, Vehicle } from '../../model/scenario';
import { Topic } from '../events';
import type { Alert as AlertRow, Prisma, Shift as ShiftRow } from '../generated/client';
import { notFound } from '../rows';
import type { Database, Transaction } from '../store';

/** Keyed by the shift's id. */
export const shiftChanged = new Topic('shift');
/** Keyed by the network's id: a shift of it has started or ended. */
export const shiftsChanged = new Topic('shifts');

/** Of a network's shifts, at most one at a time matches this. */
export const ACTIVE_AND_REAL = { status: 'ACTIVE', rehearsalSpeed: null } as const;

/** A light that is green: at `node`, for the way in `toward` the next. */
export interface Green {
  node: string;
  toward: string;
  vehicleIds: string[];
  untilSeconds: number;
}

export interface Situation {
  vehicles: VehicleState[];
  /** Those that have ended too: a past narrowing bears on past conflicts. */
  restrictions: Restriction[];
  waitingTrips: WaitingTrip[];
  /** The trips that the scenario does not list: those made for demands, and those that controllers added. */
  addedTrips: Trip[];
  /** Visitors too. */
  addedVehicles?: Vehicle[];
  addedDemands?: Demand[];
  allStopped: boolean;
  expectedEndSeconds: number;
  isEndKnown: boolean;
  cancelledTripIds: string[];
  activities: ActivityState[];
  demands: DemandState[];
  evacuation?: EvacuationState;
  greens?: Green[];
  /** Above 0 while a past shift is played back on its own time. */
  behindSeconds?: number;
}

export interface StoredShift extends Omit<ShiftRow, 'situation'> {
  situation: Situation;
}

/** The dispatcher's, those about devices, and the forecast's. */
export type ShiftAlertKind = AlertKind | 'unknownDevice' | 'clockOff' | 'deadlineAtRisk';

export interface ShiftAlert extends Omit<Alert, 'kind'> {
  kind: ShiftAlertKind;
}

export interface StoredAlert extends Omit<AlertRow, 'kind'> {
  kind: ShiftAlertKind;
}

export interface ShiftState extends StoredShift {
  /** By vehicle. An instruction that has not changed is the same object as in the state before. */
  instructions: Map<string, Instruction>;
  openAlerts: StoredAlert[];
}

export function shiftOf(row: ShiftRow): StoredShift {
  const shift = row as unknown as StoredShift;
  return 'isEndKnown' in (row.situation as object)
    ? shift
    : { ...shift, situation: upgradeSituation(shift.situation) };
}

/** Release 0.1.0 stored fewer fields. */
function upgradeSituation(old: Situation): Situation {
  return {
    ...old,
    ...{ isEndKnown: old.waitingTrips.length === 0, cancelledTripIds: [], activities: [], demands: [] },
    vehicles: old.vehicles.map((vehicle) => ({
      ...vehicle,
      lengthMeters: 0,
      visitor: false,
      unconfirmedRoad: [],
      mustConfirmStop: false,
    })),
  };
}

function instructionOf(stored: Prisma.JsonValue): Instruction | null {
  const instruction = stored as Instruction | null;
  if (!instruction || 'stops' in (stored as object)) return instruction;
  // As release 0.1.0 stored it.
  const { route, siteIndex: index, dwellSeconds, loadedLeg } = instruction;
  const startsLoaded = loadedLeg === 'outbound';
  return {
    ...instruction,
    ...{ startsLoaded, stopLineMeters: 0, mustConfirmStop: false },
    stops:
      index === undefined ? [] : [{ index, node: route[index], dwellSeconds, leavesLoaded: !startsLoaded }],
    purpose: index === undefined ? 'wayOut' : 'work',
  };
}

export function alertOf(row: AlertRow): StoredAlert {
  return row as StoredAlert;
}

export function asJson(value: object): Prisma.InputJsonValue {
  return value;
}

export async function loadShift({ prisma }: Database, id: string): Promise<StoredShift> {
  const row = await prisma.shift.findUnique({ where: { id } });
  if (!row) throw notFound('shift', id);
  return shiftOf(row);
}

/** By vehicle. A vehicle that has no instruction any more maps to null. */
export async function loadInstructions(
  { prisma }: Database,
  shiftId: string,
  afterVersion = -1,
): Promise<Map<string, Instruction | null>> {
  const rows = await prisma.shiftVehicle.findMany({
    where: { shiftId, version: { gt: afterVersion } },
    select: { vehicleId: true, instruction: true },
  });
  return new Map(rows.map(({ vehicleId, instruction }) => [vehicleId, instructionOf(instruction)]));
}

export async function loadOpenAlerts({ prisma }: Database, shiftId: string): Promise<StoredAlert[]> {
  const rows = await prisma.alert.findMany({
    where: { shiftId, clearedSeconds: null },
    orderBy: { id: 'asc' },
  });
  return rows.map(alertOf);
}

/** Every change to a shift goes through here, so that its subscribers hear of it. Gives the new version. */
export async function updateShift(
  { prisma, publish }: Transaction,
  id: string,
  data: Prisma.ShiftUpdateInput = {},
): Promise<number> {
  const { version, networkId } = await prisma.shift.update({
    where: { id },
    data: { ...data, version: { increment: 1 } },
    select: { version: true, networkId: true },
  });
  publish(shiftChanged, id, undefined);
  if (data.status) publish(shiftsChanged, networkId, undefined);
  return version;
}

export async function alertsById(
  { prisma }: Database,
  ids: readonly string[],
): Promise<Map<string, StoredAlert>> {
  return indexById((await prisma.alert.findMany({ where: { id: { in: [...ids] } } })).map(alertOf));
}

/** The network's active real shift. Throws NOT_FOUND where there is no such network. */
export async function activeShiftIdOf({ prisma }: Database, networkId: string): Promise<string | undefined> {
  const select = { shifts: { where: ACTIVE_AND_REAL, select: { id: true } } };
  const network = await prisma.network.findUnique({ where: { id: networkId }, select });
  if (!network) throw notFound('network', networkId);
  return network.shifts.at(0)?.id;
}

export async function lastRealShift(
  { prisma }: Database,
  networkId: string,
): Promise<StoredShift | undefined> {
  const where = { networkId, rehearsalSpeed: null, simulated: false };
  const row = await prisma.shift.findFirst({ where, orderBy: { createdAt: 'desc' } });
  return row ? shiftOf(row) : undefined;
}
