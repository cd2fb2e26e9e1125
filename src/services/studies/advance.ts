// Moves a stored study on. Each function needs the study's lock, or a study that nobody else can see yet.
import { callOffJobs, enqueueJob } from '../../store/background-jobs';
import type { RunStatus } from '../../store/generated/client';
import type { Transaction } from '../../store/store';
import {
  deleteStepsBut,
  insertSteps,
  loadOutcomes,
  updateStudy,
  type StoredStudy,
} from '../../store/studies';
import { findingsOf } from '../../studies/findings';
import { Survey } from '../../studies/survey';

/** Its job's id is the study's id, a slash, and the step's key. */
export const STEP_TASK = 'study_step';

/** Queues the steps that can now be done, and stores what is known. With no step left, the study is over. */
export async function advance(transaction: Transaction, study: StoredStudy): Promise<StoredStudy> {
  const outcomes = await loadOutcomes(transaction, study.id);
  const survey = new Survey(study.design, outcomes);
  if (survey.wanted.length === 0) return end(transaction, study, 'SUCCEEDED');
  const fresh = survey.wanted.filter(({ key }) => !outcomes.has(key));
  await insertSteps(transaction, study.id, fresh);
  // Other background jobs have priority 0, as somebody is waiting for a plan's.
  for (const { key, rank } of fresh) await enqueueJob(transaction, STEP_TASK, `${study.id}/${key}`, 1 + rank);
  return updateStudy(transaction, study.id, { findings: findingsOf(survey) });
}

/** It keeps the options that it has, with their plans. */
export async function end(
  transaction: Transaction,
  { id, design }: StoredStudy,
  status: RunStatus,
  failure?: string,
): Promise<StoredStudy> {
  const findings = findingsOf(new Survey(design, await loadOutcomes(transaction, id)), { wasStopped: true });
  await callOffJobs(transaction, STEP_TASK, `${id}/`);
  await deleteStepsBut(
    transaction,
    id,
    findings.options.map(({ planKey }) => planKey),
  );
  return updateStudy(transaction, id, { status, findings, failure, finishedAt: new Date() });
}
