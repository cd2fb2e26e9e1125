// Writes the conflict history.
import type { PredictedConflict } from '../../dispatch/outputs';
import type { Conflict, ConflictKind } from '../../model/conflict';
import { rateConflicts } from '../../model/head-on-risk';
import type { Network } from '../../model/network';
import type { SegmentEnds } from '../../model/scenario';
import type { Movement } from '../../model/schedule';
import { Topic } from '../events';
import type { Transaction } from '../store';
import { queueConflictEvents } from '../webhooks/conflict-events';
import { raw, selectRows, sql, table, timeOf } from './sql';

export const CONFLICT_ORIGINS = ['planned', 'predicted', 'observed'] as const;
export type ConflictOrigin = (typeof CONFLICT_ORIGINS)[number];

export interface RecordedConflict {
  id: string;
  networkId: string;
  shiftId?: string;
  origin: ConflictOrigin;
  kind: ConflictKind;
  atMs: number;
  node: string;
  segment?: SegmentEnds;
  vehicleIds: string[];
  tripIds: string[];
  headOnRisk: boolean;
  /** Of a predicted conflict: whether repair removed it. */
  repaired?: boolean;
}

/** Keyed by the network's id. The changed ones were corrected or withdrawn. */
export const conflictsChanged = new Topic<{ addedIds: string[]; changedIds: string[] }>('conflicts');

export interface ShiftInHistory {
  id: string;
  networkId: string;
  startsAt: Date;
}

/** `conflicts` are those of the movements: the trips of the schedule that the shift starts on. */
export async function recordPlannedConflicts(
  transaction: Transaction,
  shift: ShiftInHistory & { endedAt?: Date },
  {
    network,
    movements,
    conflicts,
  }: { network: Network; movements: readonly Movement[]; conflicts: readonly Conflict[] },
): Promise<void> {
  const rows = rateConflicts(network, movements, conflicts).map((conflict) => inShift(shift, conflict));
  await saveConflicts(transaction, shift.networkId, 'planned', rows);
  // A shift may be started after its first vehicles have left.
  await transaction.prisma.conflict.updateMany({
    where: {
      networkId: shift.networkId,
      origin: 'observed',
      shiftId: null,
      at: { gte: shift.startsAt, lte: shift.endedAt },
    },
    data: { shiftId: shift.id },
  });
}

/** Recording a key again corrects its conflict. */
export async function recordPredictedConflicts(
  transaction: Transaction,
  shift: ShiftInHistory,
  conflicts: readonly PredictedConflict[],
): Promise<void> {
  const latest = new Map(
    conflicts.map((conflict) => [conflict.key, { ...inShift(shift, conflict), repaired: conflict.removed }]),
  );
  await saveConflicts(transaction, shift.networkId, 'predicted', [...latest.values()]);
}

function inShift(shift: ShiftInHistory, conflict: Conflict): ConflictToSave {
  return {
    ...conflict,
    shiftId: shift.id,
    atMs: shift.startsAt.getTime() + Math.round(conflict.atSeconds * 1000),
  };
}

type Detail = Exclude<keyof RecordedConflict, 'networkId' | 'origin'>;
export type ConflictToSave = Pick<RecordedConflict, 'kind' | 'atMs' | 'node' | 'vehicleIds'> &
  Partial<Pick<RecordedConflict, Detail>> & { key?: string };

const GIVEN = `given(id bigint, "shiftId" text, kind conflict_kind, "atMs" bigint, node text, segment json,
  "vehicleIds" text[], "tripIds" text[], "headOnRisk" boolean, key text, repaired boolean)`;
const DETAILS = [
  'shift_id',
  'kind',
  'at',
  'node',
  'from_node',
  'to_node',
  'vehicle_ids',
  'trip_ids',
  'head_on_risk',
  'repaired',
];

/** One with the id, or for a prediction the key, of a stored conflict takes its place. */
export async function saveConflicts(
  transaction: Transaction,
  networkId: string,
  origin: ConflictOrigin,
  conflicts: readonly ConflictToSave[],
): Promise<void> {
  if (conflicts.length === 0) return;
  const detailsOf = (name: string): string => DETAILS.map((column) => `${name}.${column}`).join(', ');
  const saved = await selectRows<{ id: string; isNew: boolean }>(
    transaction,
    sql`INSERT INTO conflicts (id, network_id, origin, key, ${raw(DETAILS.join(', '))})
      SELECT coalesce(id, nextval('conflicts_id_seq')), ${networkId}, ${origin}::conflict_origin, key, "shiftId", kind,
        ${timeOf(raw('"atMs"'))}, node, segment ->> 'from', segment ->> 'to', "vehicleIds", coalesce("tripIds", '{}'),
        coalesce("headOnRisk", false), repaired
      FROM ${table(conflicts, GIVEN)}
      ON CONFLICT ${raw(`(${origin === 'predicted' ? 'shift_id, key' : 'id'})
        DO UPDATE SET (${DETAILS.join(', ')}) = (${detailsOf('excluded')})
        WHERE (${detailsOf('conflicts')}) IS DISTINCT FROM (${detailsOf('excluded')})`)}
      RETURNING id::text, xmax = 0 AS "isNew"`,
  );
  const idsOf = (wanted: boolean): string[] =>
    saved.filter(({ isNew }) => isNew === wanted).map(({ id }) => id);
  if (origin === 'observed') await queueConflictEvents(transaction, networkId, idsOf(true));
  if (saved.length > 0)
    transaction.publish(conflictsChanged, networkId, { addedIds: idsOf(true), changedIds: idsOf(false) });
}

export async function withdrawConflicts(
  transaction: Transaction,
  networkId: string,
  ids: string[],
): Promise<void> {
  if (ids.length === 0) return;
  await transaction.prisma.$executeRaw`DELETE FROM conflicts WHERE id = ANY(${ids}::bigint[])`;
  transaction.publish(conflictsChanged, networkId, { addedIds: [], changedIds: ids });
}
