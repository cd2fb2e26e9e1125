import type { Database } from '../store';
import { selectRows, sql } from '../telemetry/sql';

/** For each of the trips that a revision has had: the first such revision. */
export async function firstRevisionsOf(
  database: Database,
  shiftId: string,
  tripIds: string[],
): Promise<{ id: string; revision: number; atSeconds: number }[]> {
  if (tripIds.length === 0) return [];
  return selectRows(
    database,
    sql`SELECT id, min(number) AS revision, min(at_seconds) AS "atSeconds"
      FROM revisions, unnest(changed_trip_ids) AS id
      WHERE shift_id = ${shiftId} AND cause <> 'delay' AND id = ANY(${tripIds}::text[]) GROUP BY id`,
  );
}
