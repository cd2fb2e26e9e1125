import type { Transaction } from '../store';
import { queueEvents } from './queue';

/** For observed conflicts that have just been stored. A simulated shift's are told to nobody. */
export async function queueConflictEvents(
  transaction: Transaction,
  networkId: string,
  ids: string[],
): Promise<void> {
  if (ids.length === 0) return;
  const rows = await transaction.prisma.conflict.findMany({
    where: {
      id: { in: ids.map(BigInt) },
      NOT: { shift: { is: { simulated: true } } },
      network: { webhooks: { some: {} } },
    },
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
