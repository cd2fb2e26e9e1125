// What placing fixes and judging tracks need to know of a network's real shifts.
import { isDeepStrictEqual } from 'node:util';
import type { Clearances } from '../../model/find-conflicts';
import type { Restriction } from '../../model/restriction';
import type { MsSpan } from '../../tracking/spans';
import type { Database } from '../store';
import { isOneOf, msOf, selectRows, sql, timeOf } from './sql';

/** The route of each of these vehicles that has an instruction. */
export async function readRoutes(
  database: Database,
  networkId: string,
  vehicleIds: string[],
): Promise<Map<string, string[]>> {
  const rows = await selectRows<{ vehicleId: string; route?: string[] }>(
    database,
    sql`SELECT vehicle_id AS "vehicleId", instruction -> 'route' AS route
      FROM shifts JOIN shift_vehicles ON shift_id = id
      WHERE network_id = ${networkId} AND status = 'ACTIVE' AND rehearsal_speed IS NULL
        AND ${isOneOf(vehicleIds)}`,
  );
  return new Map(rows.map(({ vehicleId, route = [] }) => [vehicleId, route]));
}

export interface ShiftInSpan {
  id: string;
  clearances: Clearances;
  startsAtMs: number;
  endedAtMs?: number;
  /** In seconds from its start. */
  restrictions?: Restriction[];
}

/** The one made last comes first. */
export function readShiftsIn(database: Database, networkId: string, span: MsSpan): Promise<ShiftInSpan[]> {
  return selectRows(
    database,
    sql`SELECT id, ${msOf('starts_at')} AS "startsAtMs", ${msOf('ended_at')} AS "endedAtMs",
        situation -> 'restrictions' AS restrictions,
        (SELECT fields -> 'rules' FROM schedules JOIN scenario_versions AS version ON version.id = scenario_version_id
          WHERE schedules.id = schedule_id) AS clearances
      FROM shifts
      WHERE network_id = ${networkId} AND rehearsal_speed IS NULL AND starts_at <= ${timeOf(span.untilMs)}
        AND (ended_at IS NULL OR ended_at >= ${timeOf(span.sinceMs)})
      ORDER BY created_at DESC`,
  );
}

export interface ClearanceSpan {
  clearances: Clearances;
  sinceMs: number;
}

/** Those of the scenario that had been saved last, at each time. The first count for all earlier times. */
export async function readClearanceSpans(
  database: Database,
  networkId: string,
  present: Clearances,
): Promise<ClearanceSpan[]> {
  const versions = await database.prisma.scenarioVersion.findMany({
    where: { scenario: { networkId } },
    select: { fields: true, createdAt: true },
    orderBy: { createdAt: 'asc' },
  });
  const spans: ClearanceSpan[] = [];
  for (const [at, { fields, createdAt }] of versions.entries()) {
    const { junctionClearanceSeconds, opposingClearanceSeconds, followingGapSeconds } =
      at === versions.length - 1 ? present : (fields as unknown as { rules: Clearances }).rules;
    const clearances = { junctionClearanceSeconds, opposingClearanceSeconds, followingGapSeconds };
    if (!isDeepStrictEqual(clearances, spans.at(-1)?.clearances))
      spans.push({ clearances, sinceMs: at === 0 ? -Infinity : createdAt.getTime() });
  }
  return spans.length > 0 ? spans : [{ clearances: present, sinceMs: -Infinity }];
}

/** The start of the active shift, where that lay well before the shift was made. Otherwise Infinity. */
export async function readBackdatedStartMs(database: Database, networkId: string): Promise<number> {
  const [shift] = await selectRows<{ startsAtMs: number }>(
    database,
    sql`SELECT ${msOf('starts_at')} AS "startsAtMs" FROM shifts
      WHERE network_id = ${networkId} AND status = 'ACTIVE' AND rehearsal_speed IS NULL
        AND starts_at < created_at - interval '5 seconds'`,
  );
  return shift?.startsAtMs ?? Infinity;
}
