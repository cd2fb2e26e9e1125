import { Prisma } from '../generated/client';
import type { Database } from '../store';

export const { sql, raw, join, empty } = Prisma;
export type Sql = Prisma.Sql;

/** Rows come as one JSON text, which is read far quicker than row by row. A null column is left out. */
export async function selectRows<Row>({ prisma }: Database, query: Sql): Promise<Row[]> {
  const [{ rows }] = await prisma.$queryRaw<{ rows: string }[]>`
    WITH found AS (${query}) SELECT coalesce(json_strip_nulls(json_agg(found)), '[]')::text AS rows FROM found`;
  return JSON.parse(rows) as Row[];
}

/** A list as a table, in one parameter. */
export function table(rows: readonly object[], nameAndColumns: string): Sql {
  return sql`json_to_recordset(${JSON.stringify(rows)}::json) AS ${raw(nameAndColumns)}`;
}

/** SQL for the time that is so many milliseconds after 1970. */
export function timeOf(ms: number | Sql): Sql {
  return sql`to_timestamp(${ms}::float8 / 1000)::timestamptz(3)`;
}

/** SQL for the milliseconds since 1970 of a column or an expression. */
export function msOf(time: string | Sql): Sql {
  return sql`(extract(epoch FROM ${typeof time === 'string' ? raw(time) : time}) * 1000)::bigint`;
}

/** With no list, it holds for every vehicle. */
export function isOneOf(vehicleIds: string[] | undefined, column = 'vehicle_id'): Sql {
  return vehicleIds ? sql`${raw(column)} = ANY(${vehicleIds}::text[])` : sql`true`;
}
