import type { ConflictKind } from '../../model/conflict';
import type { Database } from '../store';
import { conditionOf, type ConflictFilter } from './conflict-queries';
import type { ConflictOrigin } from './conflicts';
import { empty, join, msOf, raw, selectRows, sql, type Sql } from './sql';

export const CONFLICT_GROUPINGS = [
  'kind',
  'origin',
  'node',
  'segment',
  'vehicle',
  'shift',
  'hour',
  'day',
] as const;
export type ConflictGrouping = (typeof CONFLICT_GROUPINGS)[number];

/** Has the fields that it was grouped by, where its conflicts have them. */
export interface ConflictGroup {
  count: number;
  kind?: ConflictKind;
  origin?: ConflictOrigin;
  node?: string;
  /** A segment's ends, the lesser id first. */
  from?: string;
  to?: string;
  vehicleId?: string;
  shiftId?: string;
  /** Of the hour or day. */
  startMs?: number;
  date?: string;
}

const COLUMNS: Record<ConflictGrouping, [name: keyof ConflictGroup, expression: string][]> = {
  kind: [['kind', 'kind']],
  origin: [['origin', 'origin']],
  node: [['node', 'node']],
  segment: [
    ['from', 'least(from_node COLLATE "C", to_node)'],
    ['to', 'greatest(from_node COLLATE "C", to_node)'],
  ],
  vehicle: [['vehicleId', 'unnest(vehicle_ids)']],
  shift: [['shiftId', 'shift_id']],
  hour: [],
  day: [],
};

/** In order of time, and then the largest first. */
export function countConflictsBy(
  database: Database,
  filter: ConflictFilter,
  { by, timeZone, limit }: { by: readonly ConflictGrouping[]; timeZone: string; limit: number },
): Promise<ConflictGroup[]> {
  const columns = [...new Set(by)].flatMap((grouping) => COLUMNS[grouping]);
  const unit = (['hour', 'day'] as const).find((each) => by.includes(each));
  const names = columns.map(([name]) => raw(`"${name}"`));
  const values = columns.map(([name, expression]) => raw(`${expression} AS "${name}"`));
  // Every zone's hours are made of whole quarters. Counting those first leaves few times to be converted, which is slow.
  const quarters = unit ? [raw("date_bin('15 minutes', at, 'epoch') AS quarter")] : [];
  const date = sql`to_char(quarter AT TIME ZONE ${timeZone}::text, 'YYYY-MM-DD') AS date`;
  const starts = unit ? [sql`${msOf(startOf(unit, timeZone))} AS "startMs"`, date] : [];
  return selectRows(
    database,
    sql`SELECT ${join([...starts, ...names, raw('coalesce(sum(count), 0) AS count')])}
      FROM (
        SELECT ${join([...quarters, ...values, raw('count(*)')])} FROM conflicts WHERE ${conditionOf(filter)}
        ${groupByFirst(quarters.length + values.length)}) AS counted
      ${groupByFirst(starts.length + names.length)}
      ORDER BY ${join([...(unit ? [raw('1')] : []), raw('count DESC'), ...names])} LIMIT ${limit}`,
  );
}

/** An hour goes by its minutes alone, so that the one which is lived twice when clocks go back is counted as two. */
function startOf(unit: 'hour' | 'day', timeZone: string): Sql {
  const local = sql`(quarter AT TIME ZONE ${timeZone}::text)`;
  return unit === 'day'
    ? sql`date_trunc('day', quarter, ${timeZone}::text)`
    : sql`(quarter - (${local} - date_trunc('hour', ${local})))`;
}

function groupByFirst(count: number): Sql {
  return count === 0 ? empty : raw(`GROUP BY ${Array.from({ length: count }, (_, at) => at + 1).join(', ')}`);
}
