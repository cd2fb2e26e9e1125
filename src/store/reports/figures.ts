// The figures of shifts that have ended, kept until a late fix may have changed them.
import type { ReportFigures } from '../../analysis/report/figures';
import type { Shift } from '../generated/client';
import type { Database } from '../store';
import { selectRows, sql } from '../telemetry/sql';

/** Raise it whenever the same shift would get other figures, or their form changes. */
const METHOD = 1;
/** In place of a sequence number: no position can change these figures any more. */
const FINAL = Number.MAX_SAFE_INTEGER;

/** By shift. Those that still hold are marked as checked, so that the same positions are not searched again. */
export async function loadFigures(
  database: Database,
  networkId: string,
  shiftIds: string[],
): Promise<Map<string, ReportFigures>> {
  const sequence = await feedSequence(database, networkId);
  const rows = await selectRows<{ id: string; figures: string }>(
    database,
    sql`SELECT shifts.id, figures FROM shift_figures AS kept
      JOIN shifts ON shifts.id = kept.shift_id JOIN shift_dispatches ON shift_dispatches.shift_id = shifts.id
      WHERE shifts.id = ANY(${shiftIds}::text[]) AND method = ${METHOD} AND (kept.heard_sequence = ${FINAL} OR (
        tracked_trips IS NULL AND NOT EXISTS (
          SELECT FROM positions WHERE network_id = ${networkId} AND sequence > kept.heard_sequence
            AND at BETWEEN least(starts_at, created_at) AND ended_at OFFSET 0)))`,
  );
  await database.prisma.shiftFigures.updateMany({
    where: { shiftId: { in: rows.map(({ id }) => id) }, heardSequence: { lt: sequence } },
    data: { heardSequence: sequence },
  });
  return new Map(rows.map(({ id, figures }) => [id, JSON.parse(figures) as ReportFigures]));
}

/** Has the figures worked out, and keeps them. */
export async function keepFigures(
  database: Database,
  { id: shiftId, networkId, isRehearsal }: { id: string; networkId: string; isRehearsal: boolean },
  workOut: () => Promise<ReportFigures>,
): Promise<ReportFigures> {
  const { prisma } = database;
  const isFinal =
    isRehearsal ||
    (await prisma.shiftDispatch.count({ where: { shiftId, trackedTrips: { not: null } } })) > 0;
  const sequence = isFinal ? FINAL : await feedSequence(database, networkId);
  const figures = await workOut();
  // The shift may have been removed meanwhile.
  await prisma.$executeRaw`
    INSERT INTO shift_figures (shift_id, method, heard_sequence, figures)
    SELECT id, ${METHOD}, ${sequence}, ${JSON.stringify(figures)} FROM shifts WHERE id = ${shiftId} FOR KEY SHARE
    ON CONFLICT (shift_id) DO UPDATE
    SET method = excluded.method, heard_sequence = excluded.heard_sequence, figures = excluded.figures`;
  return figures;
}

/** Real shifts that began since then, and have ended. The latest first. */
export function shiftsWithoutFigures({ prisma }: Database, since: Date): Promise<Omit<Shift, 'situation'>[]> {
  return prisma.shift.findMany({
    where: {
      status: { not: 'ACTIVE' },
      rehearsalSpeed: null,
      startsAt: { gte: since },
      NOT: { figures: { is: { method: METHOD } } },
    },
    omit: { situation: true },
    orderBy: { startsAt: 'desc' },
  });
}

async function feedSequence({ prisma }: Database, networkId: string): Promise<number> {
  const feed = await prisma.positionFeed.findUnique({ where: { networkId }, select: { sequence: true } });
  return Number(feed?.sequence ?? 0);
}
