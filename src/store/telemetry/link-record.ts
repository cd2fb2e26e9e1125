// Where vehicles were heard at once, and where they fell silent.
import type { Place } from '../../model/place';
import type { SegmentEnds } from '../../model/scenario';
import type { Database } from '../store';
import { msOf, selectRows, sql } from './sql';

/** The latest of a network's fixes that are looked at. */
const MOST_FIXES = 500_000;
/** A device that reports at least this often is one whose silence means something. */
const TALKATIVE_MS = 10_000;
const LEAST_SILENCE_MS = 10_000;
const SILENT_INTERVALS = 3;

export interface Silence {
  vehicleId: string;
  before: { atMs: number; place: Place };
  after: { atMs: number; place: Place };
  /** The time between its fixes until then. */
  usualMs: number;
}

export async function readLinkRecord(
  database: Database,
  networkId: string,
): Promise<{ silences: Silence[]; heardPasses: (SegmentEnds & { count: number })[] }> {
  const [record] = await selectRows<{
    silences?: Silence[];
    heardPasses?: (SegmentEnds & { count: number })[];
  }>(
    database,
    sql`WITH heard AS (
        SELECT vehicle_id, sequence, ${msOf('at')} AS ms, node, from_node, to_node, offset_meters FROM positions
        WHERE network_id = ${networkId} AND NOT late AND delayed IS NOT TRUE AND source IS NULL AND match IN ('stated', 'measured')
          AND sequence > (SELECT sequence FROM position_feeds WHERE network_id = ${networkId}) - ${MOST_FIXES}
      ), paired AS (
        SELECT *, lag(ms) OVER track AS last_ms, lag(ms) OVER track - lag(ms, 2) OVER track AS usual_ms,
          lag(node) OVER track AS last_node, lag(from_node) OVER track AS last_from, lag(to_node) OVER track AS last_to,
          lag(offset_meters) OVER track AS last_offset
        FROM heard WINDOW track AS (PARTITION BY vehicle_id ORDER BY ms, sequence)
      )
      SELECT (
        SELECT json_agg(json_build_object('vehicleId', vehicle_id, 'usualMs', usual_ms,
          'before', json_build_object('atMs', last_ms, 'place',
            json_build_object('node', last_node, 'from', last_from, 'to', last_to, 'offsetMeters', last_offset)),
          'after', json_build_object('atMs', ms, 'place',
            json_build_object('node', node, 'from', from_node, 'to', to_node, 'offsetMeters', offset_meters))))
        FROM paired WHERE usual_ms <= ${TALKATIVE_MS} AND (last_from IS NOT NULL OR from_node IS NOT NULL)
          AND ms - last_ms > greatest(${LEAST_SILENCE_MS}::bigint, ${SILENT_INTERVALS}::bigint * usual_ms)
      ) AS silences, (
        SELECT json_agg(pass) FROM (
          SELECT from_node AS "from", to_node AS "to", count(*) FROM paired
          WHERE from_node IS NOT NULL AND (from_node, to_node) IS DISTINCT FROM (last_from, last_to) GROUP BY 1, 2) AS pass
      ) AS "heardPasses"`,
  );
  return { silences: record.silences ?? [], heardPasses: record.heardPasses ?? [] };
}
