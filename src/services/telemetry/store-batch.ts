// Stores one batch of checked reports, and tells the feed's followers.
import { groupBy } from '../../model/collections';
import type { Transaction } from '../../store/store';
import {
  feedAdvanced,
  lockFeed,
  readPresent,
  writeBatch,
  type Batch,
  type Condition,
  type Connection,
  type TrackedVehicle,
} from '../../store/telemetry/feed';
import { readNeighbours } from '../../store/telemetry/positions';
import { readRoutes } from '../../store/telemetry/shift-context';
import { absorb, type KeptFix, type TimedReading } from '../../tracking/absorb';
import { plainFix } from '../../tracking/fix';
import type { Site } from '../../tracking/site';
import { mergeSpans } from '../../tracking/spans';

/** Late fixes this close together have their neighbours read in one go. */
const NEIGHBOURHOOD_MS = 60_000;

export interface CheckedReport {
  vehicleId: string;
  atMs: number;
  fix?: TimedReading;
  /** Null says that there is none any more. */
  error?: string | null;
  connection?: Connection;
}

export async function storeBatch(
  transaction: Transaction,
  networkId: string,
  site: Site,
  reports: CheckedReport[],
): Promise<void> {
  const byVehicle = groupBy(reports, ({ vehicleId }) => vehicleId);
  const vehicleIds = [...byVehicle.keys()];
  const afterSequence = await lockFeed(transaction, networkId);
  const present = await readPresent(transaction, networkId, vehicleIds);
  const known = new Map(present.vehicles.map((vehicle) => [vehicle.vehicleId, vehicle]));
  const neighbours = await neighboursOf(transaction, networkId, present.vehicles, byVehicle);
  const needsRoutes = reports.some(({ fix }) => fix);
  const routes = needsRoutes ? await readRoutes(transaction, networkId, vehicleIds) : undefined;

  const batch: Batch = { sequence: afterSequence, fixes: [], steps: [], vehicles: [], affected: [] };
  const nextSequence = (): number => ++batch.sequence;
  const conditions: Condition[] = [];
  for (const [vehicleId, own] of byVehicle) {
    const before = known.get(vehicleId) ?? { vehicleId, memory: {} };
    const { memory, fixes, steps, affected } = absorb(
      {
        site,
        vehicleId,
        route: routes?.get(vehicleId),
        memory: before.memory,
        neighbours: neighbours.get(vehicleId) ?? [],
        nextSequence,
      },
      own.flatMap(({ fix }) => fix ?? []),
    );
    const condition = conditionAfter(before, own, fixes);
    const isNewCondition = condition.error !== before.error || condition.connection !== before.connection;
    if (isNewCondition) conditions.push(condition);
    if (isNewCondition || fixes.length > 0) batch.vehicles.push({ ...condition, memory });
    batch.fixes.push(...fixes);
    batch.steps.push(...steps);
    batch.affected.push(...mergeSpans(affected));
  }
  if (batch.vehicles.length === 0) return;

  // Followers find out by the numbers that they missed a batch, so one with no fix takes a number too.
  if (batch.fixes.length === 0) nextSequence();
  await writeBatch(transaction, networkId, { ...batch, affected: mergeSpans(batch.affected) });
  const moves = batch.fixes.filter(({ late }) => !late).map(plainFix);
  transaction.publish(feedAdvanced, networkId, {
    afterSequence,
    sequence: batch.sequence,
    fixes: moves,
    conditions,
  });
}

async function neighboursOf(
  transaction: Transaction,
  networkId: string,
  vehicles: TrackedVehicle[],
  reports: Map<string, CheckedReport[]>,
): Promise<Map<string, KeptFix[]>> {
  const spans = vehicles.flatMap(({ vehicleId, memory: { latest } }) => {
    const notNewer =
      reports.get(vehicleId)?.filter(({ fix, atMs }) => fix && latest && atMs <= latest.atMs) ?? [];
    const moments = notNewer.map(({ atMs }) => ({ sinceMs: atMs, untilMs: atMs }));
    return mergeSpans(moments, NEIGHBOURHOOD_MS).map((span) => ({ ...span, vehicleId }));
  });
  const fixes = spans.length > 0 ? await readNeighbours(transaction, networkId, spans) : [];
  return groupBy(fixes, ({ vehicleId }) => vehicleId);
}

function conditionAfter(before: TrackedVehicle, reports: CheckedReport[], fixes: KeptFix[]): Condition {
  let { error, connection } = before;
  const hasMoved = fixes.some(({ late }) => !late);
  // A connection goes by the order of arrival: a last will carries the time at which it was made, not sent.
  for (const report of reports) {
    if (report.error !== undefined && report.atMs >= (before.memory.latest?.atMs ?? -Infinity))
      error = report.error ?? undefined;
    connection = report.connection ?? (connection && report.fix && hasMoved ? 'online' : connection);
  }
  return { vehicleId: before.vehicleId, error, connection };
}
