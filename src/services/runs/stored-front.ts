import type { Schedule } from '../../model/schedule';
import type { FrontPoint } from '../../planning/plan';
import { insertSchedule } from '../../store/schedules';
import type { Transaction } from '../../store/store';
import type { Run } from './runs';

/** The id of each schedule on the front, by its list of trips, which the planner hands back as the same object. */
export type StoredFront = Map<Schedule['trips'], string>;

/** A schedule that stays on the front keeps its id, and one that leaves it stays stored. */
export async function replaceFront(
  transaction: Transaction,
  { id: runId, scenarioVersionId }: Pick<Run, 'id' | 'scenarioVersionId'>,
  before: StoredFront,
  front: readonly FrontPoint[],
): Promise<StoredFront> {
  const after: StoredFront = new Map();
  for (const point of front) {
    const id =
      before.get(point.trips) ??
      (await insertSchedule(transaction, { scenarioVersionId, runId }, point, point));
    after.set(point.trips, id);
  }
  await transaction.prisma.$executeRaw`
    UPDATE schedules SET on_front = NOT on_front WHERE run_id = ${runId} AND on_front <> (id = ANY(${[...after.values()]}))`;
  return after;
}
