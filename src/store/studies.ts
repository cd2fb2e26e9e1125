// Studies and their steps, with their JSON read as what it is.
import type { Design } from '../studies/design';
import type { StudyFindings } from '../studies/findings';
import type { StepOutcome, Planned, StudyStep, StudyInputs } from '../studies/steps';
import { Topic } from './events';
import type { Prisma, RunStatus } from './generated/client';
import { newestFirst, type Listing } from './listing';
import { notFound } from './rows';
import { loadScenarioVersion } from './scenarios';
import type { Database, Transaction } from './store';

/** Keyed by the study's id. */
export const studyChanged = new Topic('study');

export interface StoredStudy {
  id: string;
  scenarioVersionId: string;
  status: RunStatus;
  design: Design;
  findings: StudyFindings;
  failure: string | null;
  createdAt: Date;
  finishedAt: Date | null;
}

/** The inputs may hold ten scenarios. */
const WITHOUT_INPUTS = { omit: { inputs: true } } as const;

const asJson = (value: object): Prisma.InputJsonObject => value;
const studyOf = (row: object): StoredStudy => row as StoredStudy;

export async function insertStudy(
  { prisma }: Database,
  { scenarioVersionId, design, findings }: Pick<StoredStudy, 'scenarioVersionId' | 'design' | 'findings'>,
  { copies, disturbances, policy, seed }: StudyInputs,
): Promise<StoredStudy> {
  const inputs = asJson({ copies, disturbances, policy, seed });
  const data = { scenarioVersionId, design: asJson(design), findings: asJson(findings), inputs };
  return studyOf(await prisma.study.create({ data, ...WITHOUT_INPUTS }));
}

export async function findStudy({ prisma }: Database, id: string): Promise<StoredStudy | undefined> {
  const row = await prisma.study.findUnique({ where: { id }, ...WITHOUT_INPUTS });
  return row ? studyOf(row) : undefined;
}

export async function loadStudy(database: Database, id: string): Promise<StoredStudy> {
  const study = await findStudy(database, id);
  if (!study) throw notFound('study', id);
  return study;
}

/** Steps that end together are taken in one after the other, so that the last sees them all. */
export async function lockStudy(transaction: Transaction, id: string): Promise<StoredStudy | undefined> {
  await transaction.prisma.$executeRaw`SELECT FROM studies WHERE id = ${id} FOR NO KEY UPDATE`;
  return findStudy(transaction, id);
}

export async function updateStudy(
  { prisma, publish }: Transaction,
  id: string,
  { findings, ...changes }: Partial<Pick<StoredStudy, 'status' | 'findings' | 'failure' | 'finishedAt'>>,
): Promise<StoredStudy> {
  publish(studyChanged, id, undefined);
  const data = { ...changes, findings: findings && asJson(findings) };
  return studyOf(await prisma.study.update({ where: { id }, data, ...WITHOUT_INPUTS }));
}

/** Those of all of a scenario's versions, newest first. */
export function listStudies({ prisma }: Database, scenarioId: string): Listing<StoredStudy> {
  const where = { scenarioVersion: { scenarioId } };
  return newestFirst(
    async (query) =>
      (await prisma.study.findMany({ ...query, where: { ...query.where, ...where }, ...WITHOUT_INPUTS })).map(
        studyOf,
      ),
    () => prisma.study.count({ where }),
  );
}

export async function loadInputs(database: Database, id: string): Promise<StudyInputs> {
  const row = await database.prisma.study.findUnique({
    where: { id },
    select: { inputs: true, scenarioVersionId: true },
  });
  if (!row) throw notFound('study', id);
  const { scenario } = await loadScenarioVersion(database, row.scenarioVersionId);
  return { ...(row.inputs as unknown as StudyInputs), scenario };
}

/** By the key of each step that was ever wanted. One that is not done has no outcome. */
export async function loadOutcomes(
  { prisma }: Database,
  studyId: string,
): Promise<Map<string, StepOutcome | undefined>> {
  const rows = await prisma.studyStep.findMany({ where: { studyId }, select: { key: true, outcome: true } });
  return new Map(rows.map(({ key, outcome }) => [key, (outcome ?? undefined) as StepOutcome | undefined]));
}

export async function insertSteps({ prisma }: Database, studyId: string, steps: StudyStep[]): Promise<void> {
  await prisma.studyStep.createMany({
    data: steps.map((step) => ({ studyId, key: step.key, step: asJson(step) })),
  });
}

export async function findStep(
  { prisma }: Database,
  studyId: string,
  key: string,
): Promise<StudyStep | undefined> {
  const row = await prisma.studyStep.findFirst({ where: { studyId, key }, select: { step: true } });
  return row?.step as StudyStep | undefined;
}

export async function findPlanned(
  { prisma }: Database,
  studyId: string,
  key: string,
): Promise<Planned | undefined> {
  const row = await prisma.studyStep.findFirst({ where: { studyId, key }, select: { planned: true } });
  return (row?.planned ?? undefined) as Planned | undefined;
}

/** The first outcome stands, as later steps may have been built on it. */
export async function storeOutcome(
  { prisma }: Database,
  { studyId, key }: { studyId: string; key: string },
  outcome: StepOutcome,
  planned?: Planned,
): Promise<void> {
  await prisma.$executeRaw`
    UPDATE study_steps SET outcome = ${JSON.stringify(outcome)}::jsonb, planned = ${planned ? JSON.stringify(planned) : null}::json
    WHERE study_id = ${studyId} AND key = ${key} AND outcome IS NULL`;
}

export async function deleteStepsBut({ prisma }: Database, studyId: string, keys: string[]): Promise<void> {
  await prisma.studyStep.deleteMany({ where: { studyId, key: { notIn: keys } } });
}
