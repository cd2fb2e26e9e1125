// Reads stored fixes.
import type { KeptFix } from '../../tracking/absorb';
import { COARSEST_METERS, compareFixes, type FixSource, type Match } from '../../tracking/fix';
import type { MsSpan } from '../../tracking/spans';
import type { Database } from '../store';
import { isOneOf, msOf, raw, selectRows, sql, table, timeOf, type Sql } from './sql';

export interface PositionRow {
  vehicleId: string;
  atMs: number;
  fingerprint: number;
  sequence: number;
  late: boolean;
  match: Match;
  node?: string;
  from?: string;
  to?: string;
  offsetMeters?: number;
  x?: number;
  y?: number;
  z?: number;
  accuracyMeters?: number;
  source?: FixSource;
}

function fixOf({ node, from, to, offsetMeters = 0, x, y, z, ...rest }: PositionRow): KeptFix {
  const onSegment = from !== undefined && to !== undefined ? { from, to, offsetMeters } : undefined;
  const point = x !== undefined && y !== undefined ? { x, y, ...(z !== undefined && { z }) } : undefined;
  return { ...rest, place: node !== undefined ? { node } : onSegment, point };
}

/** `source` names its rows of `positions` as `fix`. */
async function selectFixes(database: Database, source: Sql): Promise<KeptFix[]> {
  const rows = await selectRows<PositionRow>(
    database,
    sql`SELECT fix.vehicle_id AS "vehicleId", ${msOf('fix.at')} AS "atMs", fingerprint, fix.sequence, late, match, node,
        from_node AS "from", to_node AS "to", offset_meters AS "offsetMeters", x, y, z,
        accuracy_meters AS "accuracyMeters", source
      FROM ${source}`,
  );
  return rows.map(fixOf);
}

const IS_SIGHTING = raw(
  `match IN ('stated', 'measured') AND coalesce(accuracy_meters, 0) <= ${COARSEST_METERS}`,
);
const EARLIEST_FIRST = raw('ORDER BY at, sequence');
const LATEST_FIRST = raw('ORDER BY at DESC, sequence DESC');

/** For each span: all of the vehicle's fixes in it, and its nearest sighting on either side. */
export function readNeighbours(
  database: Database,
  networkId: string,
  spans: (MsSpan & { vehicleId: string })[],
): Promise<KeptFix[]> {
  const own = sql`SELECT * FROM positions WHERE network_id = ${networkId} AND vehicle_id = span."vehicleId"`;
  const [since, until] = [timeOf(raw('span."sinceMs"')), timeOf(raw('span."untilMs"'))];
  return selectFixes(
    database,
    sql`${table(spans, 'span("vehicleId" text, "sinceMs" bigint, "untilMs" bigint)')}, LATERAL (
      (${own} AND at < ${since} AND ${IS_SIGHTING} ${LATEST_FIRST} LIMIT 1) UNION ALL
      (${own} AND at BETWEEN ${since} AND ${until}) UNION ALL
      (${own} AND at > ${until} AND ${IS_SIGHTING} ${EARLIEST_FIRST} LIMIT 1)) AS fix`,
  );
}

/** The fixes that moved their vehicles, in the order stored: those after a sequence number, and not before a time. */
export function readMoves(
  database: Database,
  networkId: string,
  {
    afterSequence,
    untilSequence,
    sinceMs = 0,
  }: { afterSequence: number; untilSequence: number; sinceMs?: number },
): Promise<KeptFix[]> {
  return selectFixes(
    database,
    sql`positions AS fix WHERE network_id = ${networkId} AND sequence > ${afterSequence} AND sequence <= ${untilSequence}
      AND at >= ${timeOf(sinceMs)} AND NOT late ORDER BY sequence`,
  );
}

/** Those with a fix in the span that a dispatcher was not told of: a late one, or one after `heardSequence`. */
export async function vehiclesWithUnheardFixes(
  database: Database,
  networkId: string,
  { sinceMs, untilMs }: MsSpan,
  heardSequence?: number,
): Promise<string[]> {
  const rows = await selectRows<{ id: string }>(
    database,
    sql`SELECT vehicle_id AS id FROM tracked_vehicles AS vehicle WHERE network_id = ${networkId} AND EXISTS (
      SELECT FROM positions WHERE network_id = ${networkId} AND vehicle_id = vehicle.vehicle_id
        AND at BETWEEN ${timeOf(sinceMs)} AND ${timeOf(untilMs)} AND (late OR sequence > ${heardSequence ?? null}::bigint))`,
  );
  return rows.map(({ id }) => id);
}

/** Latest first. */
export function readLastFixes(
  database: Database,
  networkId: string,
  vehicleId: string,
  count: number,
): Promise<KeptFix[]> {
  return selectFixes(
    database,
    sql`positions AS fix WHERE network_id = ${networkId} AND vehicle_id = ${vehicleId} ${LATEST_FIRST} LIMIT ${count}`,
  );
}

/** The least sequence number of a fix at or after a time. */
export async function firstSequenceSince(
  database: Database,
  networkId: string,
  sinceMs: number,
): Promise<number | undefined> {
  const [{ sequence }] = await selectRows<{ sequence?: number }>(
    database,
    sql`SELECT min(first.sequence) AS sequence FROM tracked_vehicles AS vehicle, LATERAL (
        SELECT sequence FROM positions
        WHERE network_id = ${networkId} AND vehicle_id = vehicle.vehicle_id AND at >= ${timeOf(sinceMs)} AND NOT late
        ${EARLIEST_FIRST} LIMIT 1) AS first
      WHERE network_id = ${networkId}`,
  );
  return sequence;
}

/** For each vehicle, its last two fixes up to a moment, and its first after it. */
export async function readFixesAround(
  database: Database,
  networkId: string,
  atMs: number,
): Promise<KeptFix[]> {
  const own = sql`SELECT * FROM positions WHERE network_id = ${networkId} AND vehicle_id = vehicle.vehicle_id`;
  const fixes = await selectFixes(
    database,
    sql`tracked_vehicles AS vehicle, LATERAL (
      (${own} AND at <= ${timeOf(atMs)} ${LATEST_FIRST} LIMIT 2) UNION ALL
      (${own} AND at > ${timeOf(atMs)} ${EARLIEST_FIRST} LIMIT 1)) AS fix
      WHERE vehicle.network_id = ${networkId}`,
  );
  return fixes.sort(compareFixes);
}

export interface TrackQuery {
  networkId: string;
  vehicleIds?: string[];
  sinceMs: number;
  /** Not included. */
  untilMs: number;
  /** Keeps only a vehicle's first fix in each interval of this length, counted from 1970. */
  everyMs?: number;
}

export async function countTracks({ prisma }: Database, query: TrackQuery): Promise<number> {
  const { networkId, vehicleIds, sinceMs, untilMs, everyMs } = query;
  const counted = everyMs ? sql`DISTINCT (vehicle_id, ${msOf('at')} / ${everyMs}::bigint)` : raw('*');
  const [{ count }] = await prisma.$queryRaw<{ count: number }[]>`
    SELECT count(${counted})::int FROM positions
    WHERE network_id = ${networkId} AND at >= ${timeOf(sinceMs)} AND at < ${timeOf(untilMs)} AND ${isOneOf(vehicleIds)}`;
  return count;
}

/** Earliest first. */
export function readTracks(
  database: Database,
  query: TrackQuery,
  limit: number,
  after: Pick<KeptFix, 'atMs' | 'sequence'> = { atMs: query.sinceMs, sequence: 0 },
): Promise<KeptFix[]> {
  const { networkId, vehicleIds, sinceMs, untilMs, everyMs } = query;
  // A later page starts at its interval's beginning, so as to pick the same fixes as one long page would.
  const startMs = Math.max(sinceMs, everyMs ? after.atMs - (after.atMs % everyMs) : after.atMs);
  const own = sql`SELECT * FROM positions WHERE network_id = ${networkId} AND vehicle_id = vehicle.vehicle_id
    AND at < ${timeOf(untilMs)}`;
  const first = sql`${own} AND at >= ${timeOf(startMs)}`;
  // Thinning hops along the index from one interval to the next, and never reads the fixes in between.
  const candidates = everyMs
    ? sql`WITH RECURSIVE hop AS ((${first} ${EARLIEST_FIRST} LIMIT 1) UNION ALL
        SELECT next.* FROM hop, LATERAL (
          ${own} AND at >= ${timeOf(sql`(${msOf('hop.at')} / ${everyMs}::bigint + 1) * ${everyMs}::bigint`)}
          ${EARLIEST_FIRST} LIMIT 1) AS next)
      SELECT * FROM hop`
    : sql`${first} ${EARLIEST_FIRST}`;
  return selectFixes(
    database,
    sql`tracked_vehicles AS vehicle, LATERAL (
        SELECT * FROM (${candidates}) AS candidate
        WHERE (at, sequence) > (${timeOf(after.atMs)}, ${after.sequence}::bigint) LIMIT ${limit}) AS fix
      WHERE vehicle.network_id = ${networkId} AND ${isOneOf(vehicleIds, 'vehicle.vehicle_id')}
      ${EARLIEST_FIRST} LIMIT ${limit}`,
  );
}

/** The same fixes as `readTracks`, latest first. */
export function readTracksBack(
  database: Database,
  query: TrackQuery,
  limit: number,
  before: Pick<KeptFix, 'atMs' | 'sequence'> = { atMs: query.untilMs, sequence: 0 },
): Promise<KeptFix[]> {
  const { networkId, vehicleIds, sinceMs, untilMs, everyMs } = query;
  const own = sql`SELECT * FROM positions WHERE network_id = ${networkId} AND vehicle_id = vehicle.vehicle_id
    AND at >= ${timeOf(sinceMs)} AND at < ${timeOf(untilMs)}`;
  const earlier = sql`${own} AND at <= ${timeOf(before.atMs)}
    AND (at, sequence) < (${timeOf(before.atMs)}, ${before.sequence}::bigint) ${LATEST_FIRST}`;
  const intervalOf = (column: string): Sql =>
    timeOf(sql`${msOf(column)} / ${everyMs}::bigint * ${everyMs}::bigint`);
  const firstInIntervalOf = (fixes: Sql): Sql =>
    sql`${own} AND at >= (SELECT ${intervalOf('latest.at')} FROM (${fixes} LIMIT 1) AS latest) ${EARLIEST_FIRST} LIMIT 1`;
  const candidates = everyMs
    ? sql`WITH RECURSIVE hop AS ((${firstInIntervalOf(earlier)}) UNION ALL
        SELECT next.* FROM hop, LATERAL (
          ${firstInIntervalOf(sql`${own} AND at < ${intervalOf('hop.at')} ${LATEST_FIRST}`)}) AS next)
      SELECT * FROM hop`
    : earlier;
  return selectFixes(
    database,
    sql`tracked_vehicles AS vehicle, LATERAL (SELECT * FROM (${candidates}) AS candidate LIMIT ${limit}) AS fix
      WHERE vehicle.network_id = ${networkId} AND ${isOneOf(vehicleIds, 'vehicle.vehicle_id')}
      ${LATEST_FIRST} LIMIT ${limit}`,
  );
}
