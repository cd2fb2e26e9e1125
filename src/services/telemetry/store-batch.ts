// Stores one batch of checked reports, and tells the feed's followers.
import { groupBy } from '../../model/collections';
import type { Transaction } from '../../store/store';
import {
  feedAdvanced,
  lockFeed,
  readPresent,
  writeBatch,
  type FeedBatch,
  type FeedEvent,
  type Condition,
  type Connection,
  type TrackedVehicle,
} from '../../store/telemetry/feed';
import { readNeighbours } from '../../store/telemetry/positions';
import { readRoutes } from '../../store/telemetry/shift-context';
import {
  absorb,
  type Absorbed,
  type Absorbing,
  type KeptFix,
  type TimedReading,
} from '../../tracking/absorb';
import { plainFix } from '../../tracking/fix';
import type { Atlas } from '../../tracking/atlas';
import { mergeSpans } from '../../tracking/spans';

/** Late fixes this close together have their neighbours read in one go. */
const NEIGHBOURHOOD_MS = 60_000;
/** Every server hears every notification. Of a larger batch they hear only that they missed it, and its followers read it. */
const MOST_FIXES_TOLD = 250;

export interface CheckedReport {
  vehicleId: string;
  atMs: number;
  /** With the roads of its time. */
  fix?: TimedReading & { atlas: Atlas };
  /** Null says that there is none any more. */
  error?: string | null;
  connection?: Connection;
}

export interface FeedPresent {
  sequence: number;
  vehicles: Map<string, TrackedVehicle>;
}

export type RouteOf = (vehicleId: string) => readonly string[] | undefined;

interface BatchDraft {
  batch: FeedBatch;
  /** Absent where the reports change nothing. */
  event?: FeedEvent;
  /** The event as other servers are told it. */
  notice?: FeedEvent;
}

export async function storeBatch(
  transaction: Transaction,
  networkId: string,
  reports: CheckedReport[],
): Promise<void> {
  const vehicleIds = [...new Set(reports.map(({ vehicleId }) => vehicleId))];
  const sequence = await lockFeed(transaction, networkId);
  const { vehicles } = await readPresent(transaction, networkId, vehicleIds);
  const present = { sequence, vehicles: new Map(vehicles.map((one) => [one.vehicleId, one])) };
  const neighbours = await neighboursOf(transaction, networkId, present, reports);
  const needsRoutes = reports.some(({ fix }) => fix);
  const routes = needsRoutes ? await readRoutes(transaction, networkId, vehicleIds) : undefined;
  const { batch, notice } = draftBatch(present, reports, (id) => routes?.get(id), neighbours);
  if (!notice) return;
  await writeBatch(transaction, networkId, batch);
  transaction.publish(feedAdvanced, networkId, notice);
}

function isNotNewer({ vehicles }: FeedPresent, { vehicleId, fix, atMs }: CheckedReport): boolean {
  return fix !== undefined && atMs <= (vehicles.get(vehicleId)?.memory.latest?.atMs ?? -Infinity);
}

export function needsNeighbours(present: FeedPresent, reports: CheckedReport[]): boolean {
  return reports.some((report) => isNotNewer(present, report));
}

/** Works out what is to be stored. It changes nothing. */
export function draftBatch(
  { sequence: afterSequence, vehicles }: FeedPresent,
  reports: CheckedReport[],
  routeOf: RouteOf,
  neighbours?: Map<string, KeptFix[]>,
): BatchDraft {
  const batch: FeedBatch = { sequence: afterSequence, fixes: [], steps: [], vehicles: [], affected: [] };
  const nextSequence = (): number => ++batch.sequence;
  const conditions: Condition[] = [];
  for (const [vehicleId, own] of groupBy(reports, ({ vehicleId }) => vehicleId)) {
    const before = vehicles.get(vehicleId) ?? { vehicleId, memory: {} };
    const { memory, fixes, steps, affected } = absorbAcrossVersions(
      {
        vehicleId,
        route: routeOf(vehicleId),
        memory: before.memory,
        neighbours: neighbours?.get(vehicleId) ?? [],
        nextSequence,
      },
      own.map(({ fix }) => fix).filter((fix) => fix !== undefined),
    );
    const { error, errorAtMs, connection } = conditionAfter(before, own, fixes);
    const isNewCondition = error !== before.error || connection !== before.connection;
    if (isNewCondition) conditions.push({ vehicleId, error, connection });
    if (isNewCondition || errorAtMs !== before.errorAtMs || fixes.length > 0)
      batch.vehicles.push({ vehicleId, error, connection, errorAtMs, memory });
    batch.fixes.push(...fixes);
    batch.steps.push(...steps);
    batch.affected.push(...affected);
  }
  if (batch.vehicles.length === 0) return { batch };

  // Followers find out by the numbers that they missed a batch, so one with no fix takes a number too.
  const sequence = batch.fixes.length === 0 ? nextSequence() : batch.sequence;
  batch.affected = mergeSpans(batch.affected);
  const fixes = batch.fixes.filter(({ late }) => !late).map(plainFix);
  const event = { afterSequence, sequence, fixes, conditions };
  // No follower that has yet to hear of the batch is at this number.
  const gap = { afterSequence: sequence, sequence, fixes: [], conditions: [] };
  return { batch, event, notice: fixes.length > MOST_FIXES_TOLD ? gap : event };
}

/** A backlog may reach back over an edit of the network. */
function absorbAcrossVersions(
  context: Omit<Absorbing, 'atlas'>,
  readings: NonNullable<CheckedReport['fix']>[],
): Absorbed {
  const { vehicleId, route, nextSequence } = context;
  const all: Absorbed = { memory: context.memory, fixes: [], steps: [], affected: [] };
  const inOrder = readings.toSorted((a, b) => a.atMs - b.atMs);
  for (let first = 0, end = 0; first < inOrder.length; first = end) {
    const { atlas } = inOrder[first];
    while (inOrder[end]?.atlas === atlas) end++;
    const neighbours = [...context.neighbours, ...all.fixes];
    const part = absorb(
      { atlas, vehicleId, route, memory: all.memory, neighbours, nextSequence },
      inOrder.slice(first, end),
    );
    if (end - first === inOrder.length) return part;
    const redone = new Set(part.steps.map(({ fix }) => fix.sequence));
    all.memory = part.memory;
    all.fixes.push(...part.fixes);
    all.steps = [...all.steps.filter(({ fix }) => !redone.has(fix.sequence)), ...part.steps];
    all.affected.push(...part.affected);
  }
  return all;
}

async function neighboursOf(
  transaction: Transaction,
  networkId: string,
  present: FeedPresent,
  reports: CheckedReport[],
): Promise<Map<string, KeptFix[]>> {
  const notNewer = reports.filter((report) => isNotNewer(present, report));
  const spans = [...groupBy(notNewer, ({ vehicleId }) => vehicleId)].flatMap(([vehicleId, own]) => {
    const moments = own.map(({ atMs }) => ({ sinceMs: atMs, untilMs: atMs }));
    return mergeSpans(moments, NEIGHBOURHOOD_MS).map((span) => ({ ...span, vehicleId }));
  });
  const fixes = spans.length > 0 ? await readNeighbours(transaction, networkId, spans) : [];
  return groupBy(fixes, ({ vehicleId }) => vehicleId);
}

function conditionAfter(
  before: TrackedVehicle,
  reports: CheckedReport[],
  fixes: KeptFix[],
): Omit<TrackedVehicle, 'memory'> {
  let { error, errorAtMs, connection } = before;
  const hasMoved = fixes.some(({ late }) => !late);
  // A connection goes by the order of arrival: a last will carries the time at which it was made, not sent.
  for (const report of reports) {
    // Only a newer word on errors outdates one. A newer position says nothing of them.
    if (report.error !== undefined && report.atMs >= (errorAtMs ?? -Infinity))
      [error, errorAtMs] = [report.error ?? undefined, report.atMs];
    connection = report.connection ?? (connection && report.fix && hasMoved ? 'online' : connection);
  }
  return { vehicleId: before.vehicleId, error, errorAtMs, connection };
}
