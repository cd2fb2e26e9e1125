// The steps of tracks, and the stretches of time in which they have changed.
import type { VehicleMemory } from '../../tracking/absorb';
import { sightingOf, type TrackPoint } from '../../tracking/fix';
import type { MsSpan } from '../../tracking/spans';
import type { Transition } from '../../tracking/steps';
import type { Database } from '../store';
import { isOneOf, msOf, raw, selectRows, sql, table, timeOf, type Sql } from './sql';

export async function networksWithChangedTracks(database: Database): Promise<string[]> {
  const rows = await selectRows<{ id: string }>(
    database,
    sql`SELECT DISTINCT network_id AS id FROM track_changes`,
  );
  return rows.map(({ id }) => id);
}

export function insertTrackChanges(networkId: string, spans: MsSpan[]): Sql {
  return sql`INSERT INTO track_changes (network_id, since, until)
    SELECT ${networkId}, ${timeOf(raw('"sinceMs"'))}, ${timeOf(raw('"untilMs"'))}
    FROM ${table(spans, 'span("sinceMs" bigint, "untilMs" bigint)')}`;
}

export async function addTrackChanges(
  { prisma }: Database,
  networkId: string,
  spans: MsSpan[],
): Promise<void> {
  await prisma.$executeRaw(insertTrackChanges(networkId, spans));
}

/**
 * Call it first in a transaction, which from then on sees the tracks as they were at that moment. Gives nothing while
 * another server is at the network's changes.
 */
export async function takeTrackChanges(database: Database, networkId: string): Promise<MsSpan[]> {
  await database.prisma.$executeRaw`SET TRANSACTION ISOLATION LEVEL REPEATABLE READ`;
  // Before any other lock, or removing the network meanwhile could end in a deadlock.
  await database.prisma.$executeRaw`SELECT FROM networks WHERE id = ${networkId} FOR KEY SHARE`;
  return selectRows<MsSpan>(
    database,
    sql`DELETE FROM track_changes
      WHERE network_id = ${networkId} AND (SELECT pg_try_advisory_xact_lock(hashtextextended(${`tracks ${networkId}`}, 0)))
      RETURNING ${msOf('since')} AS "sinceMs", ${msOf('until')} AS "untilMs"`,
  );
}

/** Whether `takeTrackChanges` failed because another server had just taken the same changes. */
export function lostRace(error: unknown): boolean {
  return error instanceof Error && /40001|could not serialize|write conflict/.test(error.message);
}

export interface StoredTrack {
  vehicleId: string;
  steps: Transition[];
  last: TrackPoint;
}

/** Each vehicle's steps in a span, and enough on either side to tell how it entered and left where it then was. */
export async function readSteps(
  database: Database,
  networkId: string,
  span: MsSpan,
  vehicleIds?: string[],
): Promise<StoredTrack[]> {
  const own = sql`SELECT * FROM track_steps WHERE network_id = ${networkId} AND vehicle_id = vehicle.vehicle_id`;
  const [since, until] = [timeOf(span.sinceMs), timeOf(span.untilMs)];
  const rows = await selectRows<{ vehicleId: string; steps?: Transition[] } & Pick<VehicleMemory, 'sighted'>>(
    database,
    sql`SELECT vehicle_id AS "vehicleId", memory -> 'sighted' AS sighted, (
        SELECT json_agg(step ORDER BY at, sequence) FROM (
          (${own} AND at < ${since} ORDER BY at DESC, sequence DESC LIMIT 2) UNION ALL
          (${own} AND at BETWEEN ${since} AND ${until}) UNION ALL
          (${own} AND at > ${until} ORDER BY at, sequence LIMIT 1)) AS near) AS steps
      FROM tracked_vehicles AS vehicle WHERE network_id = ${networkId} AND ${isOneOf(vehicleIds)}`,
  );
  return rows.flatMap(({ vehicleId, steps, sighted }) => {
    const end = steps?.at(-1)?.after;
    const last = end && end.atMs > span.untilMs ? end : sighted && sightingOf(sighted);
    return steps && last ? [{ vehicleId, steps, last }] : [];
  });
}
