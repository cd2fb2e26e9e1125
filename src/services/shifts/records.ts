// What can be read of shifts, past and present.
import type { RevisionCause } from '../../dispatch/outputs';
import { indexById } from '../../model/collections';
import type { ShiftAction, ShiftStatus } from '../../store/generated/client';
import { newestFirst, type Listing } from '../../store/listing';
import { findRevisions, type StoredRevision } from '../../store/shifts/revisions';
import {
  alertOf,
  shiftOf,
  type ShiftState,
  type StoredAlert,
  type StoredShift,
} from '../../store/shifts/shifts';
import type { Database } from '../../store/store';
import type { Dependencies } from '../dependencies';

/** Where this server dispatches it, with the effects of all positions so far. */
export async function findShift(
  { store, shiftRunners, shiftStates }: Dependencies,
  id: string,
): Promise<ShiftState | undefined> {
  const shift = await store.prisma.shift.findUnique({ where: { id }, select: { status: true } });
  if (!shift) return undefined;
  if (shift.status === 'ACTIVE') await shiftRunners.settled(id);
  return shiftStates.fresh(id);
}

export interface ShiftFilter {
  networkId?: string;
  status?: ShiftStatus;
  isRehearsal?: boolean;
  since?: Date;
  until?: Date;
}

export function listShifts(
  { prisma }: Database,
  { isRehearsal, since, until, ...filter }: ShiftFilter,
): Listing<StoredShift> {
  const rehearsalSpeed = isRehearsal === undefined ? undefined : isRehearsal ? { not: null } : null;
  const where = {
    ...filter,
    rehearsalSpeed,
    startsAt: { lt: until },
    ...(since && { OR: [{ endedAt: null }, { endedAt: { gte: since } }] }),
  };
  return newestFirst(
    async (query) =>
      (await prisma.shift.findMany({ ...query, where: { ...query.where, ...where } })).map(shiftOf),
    () => prisma.shift.count({ where }),
  );
}

/** Those of one shift, or of all the real shifts of a network. */
export function listAlerts(
  { prisma }: Database,
  of: { shiftId: string } | { networkId: string },
  isOpen?: boolean,
): Listing<StoredAlert> {
  const where = {
    ...('shiftId' in of ? of : { shift: { networkId: of.networkId, rehearsalSpeed: null } }),
    clearedSeconds: isOpen === undefined ? undefined : isOpen ? null : { not: null },
  };
  return newestFirst(
    async (query) =>
      (await prisma.alert.findMany({ ...query, where: { ...query.where, ...where } })).map(alertOf),
    () => prisma.alert.count({ where }),
  );
}

export async function startsByShift(
  { prisma }: Database,
  ids: readonly string[],
): Promise<Map<string, { startsAt: Date }>> {
  return indexById(
    await prisma.shift.findMany({ where: { id: { in: [...ids] } }, select: { id: true, startsAt: true } }),
  );
}

/** Those that were carried out. */
export function listActions({ prisma }: Database, shiftId: string): Listing<ShiftAction> {
  const where = { shiftId, status: 'DONE' } as const;
  return newestFirst(
    (query) => prisma.shiftAction.findMany({ ...query, where: { ...query.where, ...where } }),
    () => prisma.shiftAction.count({ where }),
  );
}

export interface RevisionOfShift extends StoredRevision {
  shift: StoredShift;
}

/** Newest first. The sort key is the number. */
export function listRevisions(
  database: Database,
  shift: StoredShift,
  causes?: RevisionCause[],
): Listing<RevisionOfShift> {
  const chosen = { shiftId: shift.id, cause: { in: causes } };
  const read = async (
    take: number,
    number: { gt?: number; lt: number },
    order: 'asc' | 'desc',
  ): Promise<RevisionOfShift[]> => {
    const revisions = await findRevisions(database, {
      where: { ...chosen, number },
      orderBy: { number: order },
      take,
    });
    return revisions.map((revision) => ({ ...revision, shift }));
  };
  const next = shift.revision + 1;
  return {
    read: (take, after) => read(take, { lt: Number(after ?? next) }, 'desc'),
    readBack: (take, before) => read(take, { gt: Number(before ?? -1), lt: next }, 'asc'),
    keyOf: ({ number }) => String(number),
    count: () => database.prisma.revision.count({ where: { ...chosen, number: { lte: shift.revision } } }),
  };
}

/** The keys are `SHIFT:NUMBER`. */
export async function makespansByRevision(
  { prisma }: Database,
  keys: readonly string[],
): Promise<Map<string, number>> {
  const OR = keys
    .map((key) => key.split(':'))
    .map(([shiftId, number]) => ({ shiftId, number: Number(number) }));
  const select = { shiftId: true, number: true, makespanSeconds: true };
  const rows = await prisma.revision.findMany({ where: { OR }, select });
  return new Map(
    rows.map(({ shiftId, number, makespanSeconds }) => [`${shiftId}:${number}`, makespanSeconds]),
  );
}
