import { createHash } from 'node:crypto';
import type { Schedule } from '../../model/schedule';
import type { FrontPoint } from '../../planning/plan';
import { insertSchedule } from '../../store/schedules';
import type { Transaction } from '../../store/store';
import type { Run } from './runs';

/** The id of each schedule on the front, by its fingerprint. */
export type StoredFront = Map<string, string>;

export function fingerprintOf({ trips }: Schedule): string {
  const plain = trips.map(({ id, vehicle, demand, visits }) => [
    [id, vehicle, demand],
    visits.map(({ node, arrive, depart }) => [node, arrive, depart]),
  ]);
  return createHash('sha256').update(JSON.stringify(plain)).digest('base64');
}

/** A schedule that stays on the front keeps its id, and one that leaves it stays stored. */
export async function replaceFront(
  transaction: Transaction,
  { id: runId, scenarioVersionId }: Pick<Run, 'id' | 'scenarioVersionId'>,
  before: StoredFront,
  front: readonly FrontPoint[],
): Promise<StoredFront> {
  const after: StoredFront = new Map();
  for (const point of front) {
    const fingerprint = fingerprintOf(point);
    const id =
      before.get(fingerprint) ??
      (await insertSchedule(transaction, { scenarioVersionId, runId }, point, point.conflicts));
    after.set(fingerprint, id);
  }
  await transaction.prisma.$executeRaw`
    UPDATE schedules SET on_front = NOT on_front WHERE run_id = ${runId} AND on_front <> (id = ANY(${[...after.values()]}))`;
  return after;
}
