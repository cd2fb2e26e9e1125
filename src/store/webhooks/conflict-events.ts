import type { Transaction } from '../store';
import { queueEvents } from './queue';

/** For observed conflicts that have just been stored. Those of a simulated week are told to nobody. */
export async function queueConflictEvents(
  transaction: Transaction,
  networkId: string,
  ids: string[],
): Promise<void> {
  if (ids.length === 0) return;
  const { prisma } = transaction;
  if ((await prisma.webhook.count({ where: { networkId } })) === 0) return;
  const { _min, _max } = await prisma.shift.aggregate({
    where: { networkId, simulated: true },
    _min: { startsAt: true },
    _max: { endedAt: true },
  });
  const simulated = _min.startsAt && _max.endedAt ? [{ at: { gte: _min.startsAt, lte: _max.endedAt } }] : [];
  const rows = await prisma.conflict.findMany({
    where: { id: { in: ids.map(BigInt) }, NOT: simulated },
    orderBy: { at: 'asc' },
  });
  await queueEvents(
    transaction,
    networkId,
    rows.map(({ id, at, shiftId, kind, node, from, to, vehicleIds }) => ({
      type: 'conflict.observed',
      at,
      data: { conflictId: String(id), shiftId, kind, node, from, to, vehicleIds },
    })),
  );
}
