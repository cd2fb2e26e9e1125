import { sql } from './database';

/** Every row of every table, with the partition that holds it, and every constraint and sequence. */
export async function contentsOf(url) {
  const tables = await sql(
    url,
    "SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename <> '_prisma_migrations'",
  );
  const selects = tables.map(
    ({ tablename }) => `SELECT '${tablename} ' || one::text AS line FROM ONLY "${tablename}" AS one`,
  );
  const rows = await sql(
    url,
    [
      "SELECT 'table ' || tablename AS line FROM pg_tables WHERE schemaname = 'public'",
      "SELECT concat_ws(' ', conrelid::regclass, conname, pg_get_constraintdef(oid)) FROM pg_constraint WHERE connamespace = 'public'::regnamespace",
      "SELECT concat_ws(' ', sequencename, last_value) FROM pg_sequences WHERE schemaname = 'public'",
      ...selects,
    ].join(' UNION ALL '),
  );
  return rows.map(({ line }) => line).sort();
}
