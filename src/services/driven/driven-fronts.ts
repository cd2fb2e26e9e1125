// A run's plans as they are driven. It takes minutes of a worker's time, so it is done only once somebody asks.
import { enqueueJob } from '../../store/background-jobs';
import { loadScenarioVersion } from '../../store/scenarios';
import { inFrontOrder, loadSchedules } from '../../store/schedules';
import type { Prisma } from '../../store/generated/client';
import type { Store } from '../../store/store';
import { DEFAULT_SHIFTS, type DrivenShift } from '../../studies/drive';
import {
  describeFrontDriving,
  drivenFrontOf,
  LEAST_FRONT_SHIFTS,
  type DrivenFront,
} from '../../studies/front';
import { driveRound } from '../../threads/drive-front';
import type { Core } from '../core';
import type { BackgroundTask } from '../runs/background';
import { findRun, loadRun, optionsOf, runChanged, UNFINISHED, type Run } from '../runs/runs';
import { watchState } from '../watch';

export const DRIVE_FRONT = 'drive_front';
/** A large site gets fewer shifts, so that it doesn't keep a worker from all else. */
const MOST_SECONDS = 300;

export interface RunAsDriven {
  /** Its front, in the order of `driven`. */
  front: Run['schedules'];
  driven?: DrivenFront;
  method: string;
  isFinal: boolean;
  failure?: string;
}

/** What is known so far. The first call for a run that has ended queues the work. */
export async function runAsDriven({ store }: Core, runId: string): Promise<RunAsDriven> {
  const run = await loadRun(store, runId);
  const { scenario } = await loadScenarioVersion(store, run.scenarioVersionId);
  const known = { front: inFrontOrder(run.schedules), method: describeFrontDriving(scenario) };
  if (UNFINISHED.includes(run.status)) return { ...known, isFinal: false };
  if (run.schedules.length === 0) return { ...known, isFinal: true };
  const row = await store.prisma.drivenFront.findUnique({ where: { runId } });
  if (row) {
    const { isFinal, failure } = row;
    return { ...known, driven: drivenFrontOf(roundsOf(row)), isFinal, failure: failure ?? undefined };
  }
  await store.transaction(async (transaction) => {
    const { count } = await transaction.prisma.drivenFront.createMany({
      data: [{ runId }],
      skipDuplicates: true,
    });
    if (count > 0) await enqueueJob(transaction, DRIVE_FRONT, runId);
  });
  return { ...known, isFinal: false };
}

export function watchRunAsDriven(core: Core, runId: string): Promise<AsyncIterableIterator<RunAsDriven>> {
  const { events } = core.store;
  return watchState(events, {
    listen: (wake) => events.subscribe(runChanged, runId, wake),
    read: () => runAsDriven(core, runId),
    versionOf: ({ driven, isFinal }) => [driven?.plans[0].shifts, isFinal].join(),
    isFinal: ({ isFinal }) => isFinal,
  });
}

/** Each round is stored as it ends, so a worker that takes over goes on from there. */
export const driveFrontTask: BackgroundTask = {
  async run({ core: { store }, threads, signal }, runId) {
    const run = await findRun(store, runId);
    const row = await store.prisma.drivenFront.findUnique({ where: { runId } });
    if (!run || !row || row.isFinal) return;
    const { scenario } = await loadScenarioVersion(store, run.scenarioVersionId);
    const ids = inFrontOrder(run.schedules).map(({ id }) => id);
    const stored = await loadSchedules(store, ids);
    const task = {
      scenario,
      plans: ids.map((id) => stored.get(id)!.schedule),
      seed: optionsOf(run).seed,
      lanes: 1,
    };
    const rounds = roundsOf(row);
    const deadlineMs = performance.now() + 1000 * MOST_SECONDS;
    for (let isFinal = false; !isFinal;) {
      rounds.push(await driveRound(threads, { ...task, shift: rounds.length }, signal));
      isFinal = rounds.length >= (performance.now() < deadlineMs ? DEFAULT_SHIFTS : LEAST_FRONT_SHIFTS);
      if (!(await change(store, runId, { rounds: rounds as unknown as Prisma.InputJsonArray, isFinal })))
        return;
    }
  },

  async giveUp({ store }, runId, failure) {
    await change(store, runId, { failure, isFinal: true });
  },
};

function roundsOf({ rounds }: { rounds: Prisma.JsonValue }): DrivenShift[][] {
  return rounds as unknown as DrivenShift[][];
}

/** False where the run was removed, or another worker has finished. */
function change(
  store: Store,
  runId: string,
  data: Prisma.DrivenFrontUpdateManyMutationInput,
): Promise<boolean> {
  return store.transaction(async ({ prisma, publish }) => {
    const { count } = await prisma.drivenFront.updateMany({ where: { runId, isFinal: false }, data });
    publish(runChanged, runId, undefined);
    return count > 0;
  });
}
