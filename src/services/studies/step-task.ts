// One step of a study, as a background job.
import type { Transaction } from '../../store/store';
import {
  findPlanned,
  findStep,
  loadInputs,
  loadOutcomes,
  lockStudy,
  storeOutcome,
  studyChanged,
  updateStudy,
  type StoredStudy,
} from '../../store/studies';
import { SHORTEST_SEARCH_SECONDS, SKIPPED, type StepResult, type StepTask } from '../../studies/steps';
import type { Core } from '../core';
import type { BackgroundTask } from '../runs/background';
import { UNFINISHED } from '../runs/runs';
import { advance, end } from './advance';

export const stepTask: BackgroundTask = {
  async run({ core, threads, signal }, jobId) {
    const { studyId, key } = partsOf(jobId);
    const task = await whileUnfinished(core, studyId, async (transaction, study) => {
      if (study.status === 'QUEUED') await updateStudy(transaction, studyId, { status: 'RUNNING' });
      return taskOf(transaction, study, key, core.limits.runSeconds);
    });
    const { outcome, planned }: StepResult = task ? await threads.step(task, signal) : { outcome: SKIPPED };
    await whileUnfinished(core, studyId, async (transaction, study) => {
      await storeOutcome(transaction, { studyId, key }, outcome, planned);
      await advance(transaction, study);
    });
  },

  async giveUp(core, jobId, message) {
    await whileUnfinished(core, partsOf(jobId).studyId, (transaction, study) =>
      end(transaction, study, 'FAILED', `A step of the study failed. ${message}`),
    );
  },
};

function partsOf(jobId: string): { studyId: string; key: string } {
  const [studyId, ...key] = jobId.split('/');
  return { studyId, key: key.join('/') };
}

function whileUnfinished<Result>(
  { store }: Core,
  id: string,
  work: (transaction: Transaction, study: StoredStudy) => Promise<Result>,
): Promise<Result | undefined> {
  return store.transaction(async (transaction) => {
    const study = await lockStudy(transaction, id);
    // It went with its network, which its subscribers have yet to learn.
    if (!study) transaction.publish(studyChanged, id, undefined);
    return study && UNFINISHED.includes(study.status) ? work(transaction, study) : undefined;
  });
}

/** Nothing where the step is done, or is to be skipped. A time limit counts the time of the steps, and no time in the queue. */
async function taskOf(
  transaction: Transaction,
  { id, design }: StoredStudy,
  key: string,
  mostSeconds: number,
): Promise<StepTask | undefined> {
  const outcomes = await loadOutcomes(transaction, id);
  const step = await findStep(transaction, id, key);
  if (!step || outcomes.get(key)) return undefined;
  const { timeLimitSeconds = mostSeconds, planningShare, fullSearch } = design;
  const spentSeconds = [...outcomes.values()].reduce((sum, outcome) => sum + (outcome?.seconds ?? 0), 0);
  const leftSeconds = (step.kind === 'plan' ? planningShare : 1) * timeLimitSeconds - spentSeconds;
  if (leftSeconds <= 0 && step.isOptional) return undefined;
  const seconds = Math.min(fullSearch.seconds ?? Infinity, Math.max(SHORTEST_SEARCH_SECONDS, leftSeconds));
  return {
    step,
    inputs: await loadInputs(transaction, id),
    from: step.from === undefined ? undefined : await findPlanned(transaction, id, step.from),
    fullSearch: { ...fullSearch, seconds },
  };
}
