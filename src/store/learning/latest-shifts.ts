import { shiftOf, type StoredShift } from '../shifts/shifts';
import type { Database } from '../store';

/** Newest first, each with the number of the network's version that it drove on. */
export async function latestShifts(
  { prisma }: Database,
  networkId: string,
  count: number,
  withSimulated: boolean,
): Promise<{ shift: StoredShift; networkVersion: number }[]> {
  const rows = await prisma.shift.findMany({
    where: { networkId, ...(!withSimulated && { rehearsalSpeed: null, simulated: false }) },
    orderBy: [{ startsAt: 'desc' }, { id: 'desc' }],
    take: count,
    include: {
      schedule: { select: { scenarioVersion: { select: { networkVersion: { select: { number: true } } } } } },
    },
  });
  return rows.map(({ schedule, ...row }) => ({
    shift: shiftOf(row),
    networkVersion: schedule.scenarioVersion.networkVersion.number,
  }));
}
