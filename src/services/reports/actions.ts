import { v7 as uuid } from 'uuid';
import type { ReportedAction } from '../../analysis/report/report';
import { describeCommand } from '../../analysis/report/words';
import type { Command } from '../../dispatch/inputs';
import { indexById } from '../../model/collections';
import type { StoredShift } from '../../store/shifts/shifts';
import type { Database } from '../../store/store';
import { DAY_MS } from '../../store/telemetry/partitions';
import { selectRows, sql } from '../../store/telemetry/sql';
import { dateAt } from '../shifts/clock';

export type ListedShift = Omit<StoredShift, 'situation'>;

/** What was carried out, timed by each shift's own clock. */
export async function actionsOf(
  database: Database,
  listed: readonly ListedShift[],
): Promise<ReportedAction[]> {
  const shifts = indexById(listed);
  const rows = await database.prisma.shiftAction.findMany({
    where: { shiftId: { in: [...shifts.keys()] }, status: 'DONE' },
    orderBy: { id: 'asc' },
  });
  const actions = rows.map(({ shiftId, actor, atSeconds, ...row }): ReportedAction => {
    const command = row.command as unknown as Command;
    const at = dateAt(shifts.get(shiftId)!, atSeconds!);
    return { shiftId, at, actor, description: describeCommand(command), reason: command.reason };
  });
  const cancelled = listed.filter(({ status }) => status === 'CANCELLED');
  const endings = (await whoEnded(database, cancelled)).map(
    ({ shiftId, actor, hasReason }): ReportedAction => {
      const shift = shifts.get(shiftId)!;
      const reason = hasReason ? shift.endReason! : undefined;
      return {
        shiftId,
        at: dateAt(shift, shift.clockSeconds),
        actor,
        description: 'Ended the shift',
        reason,
      };
    },
  );
  return [...actions, ...endings];
}

/** Ending a shift is no command to its dispatcher, so only the audit log has it. */
async function whoEnded(
  database: Database,
  shifts: readonly ListedShift[],
): Promise<{ shiftId: string; actor: string; hasReason: boolean }[]> {
  const ids = shifts.map(({ id }) => id);
  if (ids.length === 0) return [];
  // The log is indexed by its ids, which begin with the time. The day allows for servers' clocks.
  const leastId = uuid({ msecs: Math.min(...shifts.map(({ createdAt }) => createdAt.getTime())) - DAY_MS });
  return selectRows(
    database,
    sql`SELECT DISTINCT input ->> 'shiftId' AS "shiftId", key_name AS actor, input ->> 'reason' IS NOT NULL AS "hasReason"
      FROM audit_records
      WHERE id > ${leastId} AND action = 'endShift' AND outcome = 'OK' AND input ->> 'shiftId' = ANY(${ids}::text[])`,
  );
}
