import { parsePlanOptions } from '../../planning/options';
import type { PlanOptions } from '../../planning/plan';
import type { Prisma } from '../../store/generated/client';
import { lockNetwork } from '../../store/networks';
import { enqueueRun } from '../../store/run-queue';
import { currentScenarioVersion } from '../../store/scenarios';
import type { Core } from '../core';
import { limitError } from '../limits';
import { WITH_FRONT, type Run, type RunOptions } from './runs';

/** Queues a run for the scenario as it is now. */
export function startRun({ store, limits }: Core, scenarioId: string, given: PlanOptions): Promise<Run> {
  return store.transaction(async (transaction) => {
    const { prisma } = transaction;
    await lockNetwork(transaction, (await currentScenarioVersion(transaction, scenarioId)).networkId);
    const { scenario, versionId } = await currentScenarioVersion(transaction, scenarioId);
    const { objective, seed, timeLimitSeconds } = parsePlanOptions(scenario, given);
    if ((given.timeLimitSeconds ?? 0) > limits.runSeconds)
      throw limitError(limits, 'runSeconds', `A run can't take ${timeLimitSeconds} seconds.`, [
        'timeLimitSeconds',
      ]);

    // Runs for other networks wait here too, or two could each take the last place.
    await prisma.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('adit run queue'))`;
    if ((await prisma.run.count({ where: { status: 'QUEUED' } })) >= limits.queuedRuns)
      throw limitError(limits, 'queuedRuns', 'Too many runs are waiting. Cancel one, or try again later.');

    const options: RunOptions = {
      ...given,
      solver: given.solver ?? 'fast',
      objective,
      seed,
      timeLimitSeconds: Math.min(timeLimitSeconds, limits.runSeconds),
    };
    const run = await prisma.run.create({
      data: { scenarioVersionId: versionId, options: options as unknown as Prisma.InputJsonObject },
      include: WITH_FRONT,
    });
    await enqueueRun(transaction, run.id);
    return run;
  });
}
