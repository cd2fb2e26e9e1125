import { LRUCache } from 'lru-cache';
import type { Revision, RevisionCause } from '../../dispatch/outputs';
import { makespanSeconds, type Movement } from '../../model/schedule';
import type { Prisma } from '../generated/client';
import { notFound } from '../rows';
import type { Database } from '../store';
import { applyPatch, patchBetween, type SchedulePatch } from './schedule-patch';

/** Every so many revisions hold the whole schedule, which bounds the patches that reading one takes. */
const WHOLE_EVERY = 200;

export type RevisionRecord = Omit<Prisma.RevisionCreateManyInput, 'shiftId'>;

export interface StoredRevision extends Revision {
  shiftId: string;
  makespanSeconds: number;
}

export function revisionRecord(
  revision: Revision,
  before: readonly Movement[],
  trips: Movement[],
): RevisionRecord {
  const isWhole = revision.number % WHOLE_EVERY === 0;
  const { number, atSeconds, cause, reason, changedTripIds, removedTripIds } = revision;
  return {
    ...{ number, atSeconds, cause, reason, changedTripIds, removedTripIds, isWhole },
    makespanSeconds: makespanSeconds({ trips }),
    patch: JSON.stringify(patchBetween(isWhole ? [] : before, trips)),
  };
}

export async function findRevisions(
  { prisma }: Database,
  query: Pick<Prisma.RevisionFindManyArgs, 'where' | 'orderBy' | 'take'>,
): Promise<StoredRevision[]> {
  const rows = await prisma.revision.findMany({ ...query, omit: { patch: true, isWhole: true } });
  return rows.map((row) => ({ ...row, cause: row.cause as RevisionCause }));
}

// The schedule last read of each shift. Subscribers ask for one revision after another, which then takes one patch.
const lastRead = new LRUCache<string, { number: number; trips: Promise<Movement[]> }>({ max: 50 });

/** Callers share the result, and must not change it. */
export function loadRevisedTrips(database: Database, shiftId: string, number: number): Promise<Movement[]> {
  const known = lastRead.get(shiftId);
  if (known?.number === number) return known.trips;
  const trips = rebuildRevisedTrips(
    database,
    shiftId,
    number,
    known && known.number < number ? known : undefined,
  );
  if (!known || known.number < number) {
    lastRead.set(shiftId, { number, trips });
    trips.catch(() => lastRead.delete(shiftId));
  }
  return trips;
}

/** Not remembered, so it may be asked for a revision that is not yet committed. */
export async function rebuildRevisedTrips(
  { prisma }: Database,
  shiftId: string,
  number: number,
  known?: { number: number; trips: Promise<Movement[]> },
): Promise<Movement[]> {
  const whole = await prisma.revision.findFirst({
    where: { shiftId, isWhole: true, number: { lte: number } },
    orderBy: { number: 'desc' },
    select: { number: true },
  });
  const start = whole && known && known.number >= whole.number ? known : undefined;
  const patches = await prisma.revision.findMany({
    where: { shiftId, number: { gte: start ? start.number + 1 : whole?.number, lte: number } },
    orderBy: { number: 'asc' },
    select: { number: true, patch: true },
  });
  if (patches.at(-1)?.number !== number) throw notFound('revision', String(number), 'number');
  return patches.reduce(
    (trips, { patch }) => applyPatch(trips, JSON.parse(patch) as SchedulePatch),
    (await start?.trips) ?? [],
  );
}
