import { notFound } from '../../store/rows';
import { alertOf, updateShift, type StoredAlert } from '../../store/shifts/shifts';
import type { Core } from '../core';

/** The first acknowledgement stands. */
export function acknowledgeAlert({ store }: Core, id: string, actor: string): Promise<StoredAlert> {
  return store.transaction(async (transaction) => {
    const { alert: alerts } = transaction.prisma;
    const alert = await alerts.findUnique({ where: { id } });
    if (!alert) throw notFound('alert', id);
    // The shift's row is locked before the alert's, as in the dispatcher's writes.
    await updateShift(transaction, alert.shiftId);
    await alerts.updateMany({
      where: { id, acknowledgedAt: null },
      data: { acknowledgedAt: new Date(), acknowledgedBy: actor },
    });
    return alertOf(await alerts.findUniqueOrThrow({ where: { id } }));
  });
}
