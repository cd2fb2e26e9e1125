// One server at a time dispatches a shift. It holds a lease, which runs out even if the server is only paused, and a
// fencing token, which every write must show. Only the database's clock is read, so servers' clocks may differ.
import type { Database, Transaction } from '../store';

/** With the time between looks for free shifts, this sets how soon another server takes over. */
export const LEASE_SECONDS = 3;

export interface Lease {
  shiftId: string;
  fencingToken: number;
}

export class LeaseLostError extends Error {}

/** Takes the active shifts whose leases have run out, but for those that the caller holds. */
export function claimFreeShifts({ prisma }: Database, heldShiftIds: string[]): Promise<Lease[]> {
  return prisma.$queryRaw`
    UPDATE shift_dispatches
    SET fencing_token = fencing_token + 1, lease_until = now() + make_interval(secs => ${LEASE_SECONDS})
    WHERE shift_id IN (
      SELECT shift_id FROM shift_dispatches JOIN shifts ON shifts.id = shift_id
      WHERE status = 'ACTIVE' AND lease_until <= now() AND shift_id <> ALL (${heldShiftIds}::text[])
      FOR UPDATE OF shift_dispatches SKIP LOCKED)
    RETURNING shift_id AS "shiftId", fencing_token AS "fencingToken"`;
}

/** With 0 seconds, gives the lease up. Says whether it was still the caller's. */
export async function setLease({ prisma }: Database, lease: Lease, seconds: number): Promise<boolean> {
  const count = await prisma.$executeRaw`
    UPDATE shift_dispatches SET lease_until = now() + make_interval(secs => ${seconds})
    WHERE shift_id = ${lease.shiftId} AND fencing_token = ${lease.fencingToken}`;
  return count > 0;
}

/** Renews the lease, and keeps it from changing hands until the transaction ends. */
export async function fence(transaction: Transaction, lease: Lease): Promise<void> {
  // A server that is paused in mid-transaction would otherwise keep the row locked, and the shift with it.
  await transaction.prisma.$executeRaw`
    SELECT set_config('idle_in_transaction_session_timeout', ${`${LEASE_SECONDS}s`}, true)`;
  if (!(await setLease(transaction, lease, LEASE_SECONDS)))
    throw new LeaseLostError('The shift has changed hands.');
}

/** Whoever dispatches the shift can write no more. */
export async function revokeLease({ prisma }: Transaction, shiftId: string): Promise<void> {
  await prisma.shiftDispatch.updateMany({ where: { shiftId }, data: { fencingToken: { increment: 1 } } });
}

export interface ActiveShift {
  shiftId: string;
  networkId: string;
  startsAt: Date;
  isDispatched: boolean;
}

/** The real ones. A shift that is only starting or changing hands counts as dispatched. */
export function readActiveShifts({ prisma }: Database): Promise<ActiveShift[]> {
  return prisma.$queryRaw`
    SELECT id AS "shiftId", network_id AS "networkId", starts_at AS "startsAt",
      greatest(lease_until, created_at) > now() - make_interval(secs => ${LEASE_SECONDS}) AS "isDispatched"
    FROM shifts JOIN shift_dispatches ON shift_id = id WHERE status = 'ACTIVE' AND rehearsal_speed IS NULL`;
}
