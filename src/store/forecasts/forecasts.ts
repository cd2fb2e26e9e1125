import { MEMORY_VERSION, type Forecast, type Memory, type Round } from '../../analysis/forecast/forecaster';
import { Topic } from '../events';
import type { Lease } from '../shifts/lease';
import type { Database, Transaction } from '../store';

/** Keyed by the shift's id. */
export const forecastChanged = new Topic('forecast');

/** It takes no lock that the dispatcher's writes need. A server that has lost the shift writes nothing. */
export async function writeRound(
  { prisma, publish }: Transaction,
  { shiftId, fencingToken }: Lease,
  { forecast, memory }: Round,
): Promise<void> {
  await prisma.$executeRaw`
    INSERT INTO shift_forecasts (shift_id, forecast, memory)
    SELECT shift_id, ${JSON.stringify(forecast)}, ${JSON.stringify(memory)} FROM shift_dispatches
    WHERE shift_id = ${shiftId} AND fencing_token = ${fencingToken}
    ON CONFLICT (shift_id) DO UPDATE SET forecast = excluded.forecast, memory = excluded.memory`;
  publish(forecastChanged, shiftId, undefined);
}

export async function loadRound({ prisma }: Database, shiftId: string): Promise<Round | undefined> {
  const rows = await prisma.$queryRaw<{ forecast: string; memory: string }[]>`
    SELECT forecast, memory FROM shift_forecasts WHERE shift_id = ${shiftId}`;
  return rows
    .map((row) => ({
      forecast: JSON.parse(row.forecast) as Forecast,
      memory: JSON.parse(row.memory) as Memory,
    }))
    .find(({ memory }) => memory.version === MEMORY_VERSION);
}

/** For `context.load`. Only active shifts have one. */
export async function forecastsByShift(
  { prisma }: Database,
  shiftIds: readonly string[],
): Promise<Map<string, Forecast>> {
  const rows = await prisma.$queryRaw<{ id: string; forecast: string }[]>`
    SELECT id, forecast FROM shift_forecasts JOIN shifts ON id = shift_id
    WHERE shift_id = ANY(${shiftIds}) AND status = 'ACTIVE'`;
  return new Map(rows.map(({ id, forecast }) => [id, JSON.parse(forecast) as Forecast]));
}
