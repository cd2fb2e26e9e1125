// Reads the conflict history.
import type { ConflictKind } from '../../model/conflict';
import type { SegmentEnds } from '../../model/scenario';
import type { IdSpan } from '../network-versions';
import type { Database } from '../store';
import type { ConflictOrigin, RecordedConflict } from './conflicts';
import { empty, join, msOf, raw, selectRows, sql, timeOf, type Sql } from './sql';

export interface ConflictFilter {
  networkId: string;
  ids?: string[];
  shiftId?: string;
  origin?: ConflictOrigin;
  kinds?: ConflictKind[];
  sinceMs?: number;
  /** Not included. */
  untilMs?: number;
  node?: string;
  /** Where `node` or `vehicleId` has been renamed: each id that it has had, and when. */
  formerIds?: Partial<Record<'node' | 'vehicleId', IdSpan[]>>;
  /** In either direction. */
  segment?: SegmentEnds;
  vehicleId?: string;
  headOnRisk?: boolean;
  repaired?: boolean;
}

export function conditionOf(filter: ConflictFilter): Sql {
  const where = <Value>(value: Value | undefined, condition: (value: Value) => Sql): Sql[] =>
    value === undefined ? [] : [condition(value)];
  const named = (field: 'node' | 'vehicleId', condition: (id: string) => Sql): Sql[] =>
    where(filter[field], (id) => {
      const spans = filter.formerIds?.[field] ?? [];
      if (spans.length < 2) return condition(id);
      const during = ({ id, sinceMs, untilMs }: IdSpan): Sql =>
        sql`(${condition(id)} AND at >= ${timeOf(Math.max(0, sinceMs))} ${untilMs < Infinity ? sql`AND at < ${timeOf(untilMs)}` : empty})`;
      return sql`(${join(spans.map(during), ' OR ')})`;
    });
  const conditions = [
    sql`network_id = ${filter.networkId}`,
    ...where(filter.ids, (ids) => sql`id = ANY(${ids}::bigint[])`),
    ...where(filter.shiftId, (id) => sql`shift_id = ${id}`),
    ...where(filter.origin, (origin) => sql`origin = ${origin}::conflict_origin`),
    ...where(filter.kinds, (kinds) => sql`kind = ANY(${kinds}::conflict_kind[])`),
    ...where(filter.sinceMs, (ms) => sql`at >= ${timeOf(ms)}`),
    ...where(filter.untilMs, (ms) => sql`at < ${timeOf(ms)}`),
    ...named('node', (node) => sql`node = ${node}`),
    // A conflict on a segment is counted at one of its ends, and nodes have an index.
    ...where(filter.segment, ({ from, to }) => {
      return sql`node IN (${from}, ${to}) AND (from_node, to_node) IN ((${from}, ${to}), (${to}, ${from}))`;
    }),
    ...named('vehicleId', (id) => sql`vehicle_ids @> ARRAY[${id}::text]`),
    ...where(filter.headOnRisk, (risk) => sql`head_on_risk = ${risk}`),
    ...where(filter.repaired, (repaired) => sql`repaired = ${repaired}`),
  ];
  return join(conditions, ' AND ');
}

export interface ConflictPage {
  limit?: number;
  after?: Pick<RecordedConflict, 'atMs' | 'id'>;
  newestFirst?: boolean;
}

export function readConflicts(
  database: Database,
  filter: ConflictFilter,
  { limit, after, newestFirst }: ConflictPage = {},
): Promise<RecordedConflict[]> {
  const [beyond, direction] = newestFirst ? [raw('<'), raw('DESC')] : [raw('>'), raw('ASC')];
  return selectRows(
    database,
    sql`SELECT id::text, network_id AS "networkId", shift_id AS "shiftId", origin, kind, ${msOf('at')} AS "atMs", node,
        CASE WHEN from_node IS NOT NULL THEN json_build_object('from', from_node, 'to', to_node) END AS segment,
        vehicle_ids AS "vehicleIds", trip_ids AS "tripIds", head_on_risk AS "headOnRisk", repaired
      FROM conflicts WHERE ${conditionOf(filter)}
        ${after ? sql`AND (at, id) ${beyond} (${timeOf(after.atMs)}, ${after.id}::bigint)` : empty}
      ORDER BY at ${direction}, conflicts.id ${direction} LIMIT ${limit ?? null}::bigint`,
  );
}

export async function countAllConflicts({ prisma }: Database, filter: ConflictFilter): Promise<number> {
  const [{ count }] = await prisma.$queryRaw<{ count: number }[]>`
    SELECT count(*)::int FROM conflicts WHERE ${conditionOf(filter)}`;
  return count;
}
