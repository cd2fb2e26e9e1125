import type { Database } from '../store';

/**
 * The visits in the schedules that starting a shift may have to go through: its own, and that of the network's last real
 * shift, which it may take over from. Nothing where neither the schedule nor the shift before exists.
 */
export async function readStartSize(
  { prisma }: Database,
  { scheduleId, shiftId }: { scheduleId?: string | null; shiftId?: string },
): Promise<{ networkId: string; visits: number } | undefined> {
  const [size] = await prisma.$queryRaw<{ networkId: string; visits: number }[]>`
    SELECT scenario.network_id AS "networkId", (
      SELECT coalesce(sum(cardinality(nodes)), 0)::int FROM scheduled_trips
      WHERE schedule_id IN (schedule.id, (
        SELECT schedule_id FROM shifts WHERE network_id = scenario.network_id AND rehearsal_speed IS NULL AND NOT simulated
        ORDER BY created_at DESC LIMIT 1))) AS visits
    FROM schedules schedule
    JOIN scenario_versions version ON version.id = scenario_version_id
    JOIN scenarios scenario ON scenario.id = version.scenario_id
    WHERE schedule.id = coalesce(${scheduleId ?? null}::text, (SELECT schedule_id FROM shifts WHERE id = ${shiftId ?? null}::text))`;
  return size;
}
