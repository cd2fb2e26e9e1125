// Writes a network's fixes, one batch after another, and keeps the present of its vehicles.
import type { Absorbed, KeptFix, VehicleMemory } from '../../tracking/absorb';
import { plainFix, type TrackedFix } from '../../tracking/fix';
import type { MsSpan } from '../../tracking/spans';
import { NOTIFY_SQL, Topic } from '../events';
import { notFound } from '../rows';
import { asJson } from '../shifts/shifts';
import type { Database, Store } from '../store';
import { columnTable, type Column } from './column-table';
import type { PositionRow } from './positions';
import { isOneOf, msOf, raw, selectRows, sql, timeOf, type Sql } from './sql';
import { insertTrackChanges } from './tracks';

/** `offline` is a device's own goodbye; `lost` is a link that broke. */
export type Connection = 'online' | 'offline' | 'lost';

export interface Condition {
  vehicleId: string;
  /** What the vehicle says keeps it from driving. */
  error?: string;
  connection?: Connection;
}

export interface TrackedVehicle extends Condition {
  memory: VehicleMemory;
  errorAtMs?: number;
}

/** What one batch changed. It takes the feed from `afterSequence` to `sequence`. */
export interface FeedEvent {
  afterSequence: number;
  sequence: number;
  /** Those that moved their vehicles, in order. */
  fixes: TrackedFix[];
  conditions: Condition[];
}

/** Keyed by the network's id. */
export const feedAdvanced = new Topic<FeedEvent>('positions');

/**
 * Until the transaction ends, no one else stores fixes for the network. Gives its last sequence number. Whoever changes
 * its vehicles' present must call this, as it also changes the feed's stamp.
 */
export async function lockFeed(database: Database, networkId: string): Promise<number> {
  const [feed] = await selectRows<{ sequence: number }>(
    database,
    sql`INSERT INTO position_feeds SELECT id, 0 FROM networks WHERE id = ${networkId} FOR KEY SHARE
      ON CONFLICT (network_id) DO UPDATE SET sequence = position_feeds.sequence RETURNING sequence`,
  );
  if (!feed) throw notFound('network', networkId);
  return feed.sequence;
}

export async function readSequence({ prisma }: Database, networkId: string): Promise<number> {
  const feed = await prisma.positionFeed.findUnique({ where: { networkId }, select: { sequence: true } });
  return Number(feed?.sequence ?? 0);
}

/** The vehicles, and the feed's sequence number and stamp when they were so. The stamp changes with each write or lock. */
export async function readPresent(
  database: Database,
  networkId: string,
  vehicleIds?: string[],
): Promise<{ sequence: number; stamp?: string; vehicles: TrackedVehicle[] }> {
  const rows = await selectRows<TrackedVehicle & { sequence: number; stamp: string }>(
    database,
    sql`SELECT sequence, position_feeds.xmin::text AS stamp,
        vehicle_id AS "vehicleId", memory, error, ${msOf('error_at')} AS "errorAtMs", connection
      FROM tracked_vehicles JOIN position_feeds USING (network_id)
      WHERE network_id = ${networkId} AND ${isOneOf(vehicleIds)}`,
  );
  return {
    sequence: rows[0]?.sequence ?? 0,
    stamp: rows.at(0)?.stamp,
    vehicles: rows.map(({ vehicleId, memory, error, errorAtMs, connection }) => ({
      vehicleId,
      memory,
      error,
      errorAtMs,
      connection,
    })),
  };
}

export interface FeedBatch {
  sequence: number;
  fixes: KeptFix[];
  steps: Absorbed['steps'];
  vehicles: TrackedVehicle[];
  affected: MsSpan[];
}

/** More than a link and a queue add. */
const DELAYED_MS = 5000;

const partsOf = ({ place }: KeptFix): Partial<PositionRow> | undefined => place;

const FIX_COLUMNS: Record<string, Column<KeptFix>> = {
  vehicle_id: ['text', (fix) => fix.vehicleId],
  at_ms: ['float8', (fix) => fix.atMs],
  fingerprint: ['float8', (fix) => fix.fingerprint],
  sequence: ['float8', (fix) => fix.sequence],
  late: ['bool', (fix) => fix.late],
  match: ['text', (fix) => fix.match],
  node: ['text', (fix) => partsOf(fix)?.node],
  from_node: ['text', (fix) => partsOf(fix)?.from],
  to_node: ['text', (fix) => partsOf(fix)?.to],
  offset_meters: ['float8', (fix) => partsOf(fix)?.offsetMeters],
  x: ['float8', (fix) => fix.point?.x],
  y: ['float8', (fix) => fix.point?.y],
  z: ['float8', (fix) => fix.point?.z],
  accuracy_meters: ['float8', (fix) => fix.accuracyMeters],
  source: ['text', (fix) => fix.source],
};

const STEP_COLUMNS: Record<string, Column<FeedBatch['steps'][number]>> = {
  vehicle_id: ['text', ({ fix }) => fix.vehicleId],
  at_ms: ['float8', ({ fix }) => fix.atMs],
  sequence: ['float8', ({ fix }) => fix.sequence],
  step: ['text', ({ step }) => step && JSON.stringify(step)],
};

const VEHICLE_COLUMNS: Record<string, Column<TrackedVehicle>> = {
  vehicle_id: ['text', (vehicle) => vehicle.vehicleId],
  memory: ['text', (vehicle) => JSON.stringify(vehicle.memory)],
  error: ['text', (vehicle) => vehicle.error],
  connection: ['text', (vehicle) => vehicle.connection],
  error_at_ms: ['float8', (vehicle) => vehicle.errorAtMs],
};

/** Lock the feed first. */
export async function writeBatch({ prisma }: Database, networkId: string, batch: FeedBatch): Promise<void> {
  await prisma.$executeRaw`${writesOf(networkId, batch, sql`true`)} SELECT FROM feed`;
}

/** Commits the batch and its notice, and gives the feed's new stamp; or does nothing, if its stamp is not `stamp`. */
export async function writeBatchIfUntouched(
  { pool, events }: Store,
  networkId: string,
  { batch, notice, stamp }: { batch: FeedBatch; notice?: FeedEvent; stamp: string },
): Promise<string | undefined> {
  const pieces = notice
    ? events.piecesOf([{ topic: feedAdvanced.name, key: networkId, payload: notice }])
    : [];
  const { text, values } = sql`${writesOf(networkId, batch, sql`xmin::text = ${stamp}`)},
    notice AS (SELECT ${pieces}::text[] AS pieces FROM feed)
    SELECT stamp, (${raw(NOTIFY_SQL.replace('$1', '(SELECT pieces FROM notice)'))}) FROM feed`;
  // With a name, each connection plans it only once.
  const { rows } = await pool.query<{ stamp: string }>({ name: 'write batch', text, values });
  return rows.at(0)?.stamp;
}

/**
 * One statement, as each round trip holds up the next batch. It locks the network first, as its removal does. That lock
 * is also what keeps fixes from outliving their network: a foreign key would be checked once for each.
 */
function writesOf(networkId: string, batch: FeedBatch, isUntouched: Sql): Sql {
  return sql`
    WITH feed AS (
      UPDATE position_feeds SET sequence = ${batch.sequence}
      WHERE network_id = (SELECT id FROM networks WHERE id = ${networkId} FOR KEY SHARE) AND ${isUntouched}
      RETURNING xmin::text AS stamp
    ), fixes AS (
      INSERT INTO positions
        (network_id, vehicle_id, at, fingerprint, sequence, late, match, node, from_node, to_node, offset_meters, x, y,
          z, accuracy_meters, source, delayed)
      SELECT ${networkId}, vehicle_id, ${timeOf(raw('at_ms'))}, fingerprint, sequence, late, match::match, node, from_node,
        to_node, offset_meters, x, y, z, accuracy_meters, source::fix_source, at_ms < ${Date.now() - DELAYED_MS}::float8
      FROM feed, ${columnTable(batch.fixes, 'fix', FIX_COLUMNS)}
    ), steps AS (
      SELECT vehicle_id, ${timeOf(raw('at_ms'))} AS at, sequence::bigint, step::jsonb
      FROM feed, ${columnTable(batch.steps, 'given', STEP_COLUMNS)}
    ), added_steps AS (
      INSERT INTO track_steps (network_id, vehicle_id, at, sequence, step)
      SELECT ${networkId}, * FROM steps WHERE step IS NOT NULL
      ON CONFLICT (network_id, vehicle_id, at, sequence) DO UPDATE SET step = excluded.step
    ), removed_steps AS (
      DELETE FROM track_steps AS old USING steps
      WHERE steps.step IS NULL
        AND (network_id, old.vehicle_id, old.at, old.sequence) = (${networkId}, steps.vehicle_id, steps.at, steps.sequence)
    ), vehicles AS (
      INSERT INTO tracked_vehicles (network_id, vehicle_id, memory, error, connection, error_at)
      SELECT ${networkId}, vehicle_id, memory::jsonb, error, connection::connection, ${timeOf(raw('error_at_ms'))}
      FROM feed, ${columnTable(batch.vehicles, 'vehicle', VEHICLE_COLUMNS)}
      ON CONFLICT (network_id, vehicle_id)
      DO UPDATE SET memory = excluded.memory, error = excluded.error, connection = excluded.connection,
        error_at = excluded.error_at
    ), changes AS (${insertTrackChanges(networkId, batch.affected)}, feed)`;
}

/** Removes a vehicle's last fixes as if they had never come. `before` is its last one that stays. Lock the feed first. */
export async function strikeFixes(
  { prisma }: Database,
  networkId: string,
  struck: KeptFix[],
  before?: KeptFix,
): Promise<void> {
  const { vehicleId } = struck[0];
  const at = { in: struck.map(({ atMs }) => new Date(atMs)) };
  const where = { networkId, vehicleId, at, sequence: { in: struck.map(({ sequence }) => sequence) } };
  await prisma.position.deleteMany({ where });
  await prisma.trackStep.deleteMany({ where });
  const latest = before && plainFix(before);
  const memory: VehicleMemory = {
    latest,
    sighted: latest,
    bearing: before?.place && { place: before.place },
  };
  await prisma.trackedVehicle.updateMany({
    where: { networkId, vehicleId },
    data: { memory: asJson(memory) },
  });
  await prisma.$executeRaw(
    insertTrackChanges(networkId, [{ sinceMs: (before ?? struck.at(-1)!).atMs, untilMs: Date.now() }]),
  );
}
