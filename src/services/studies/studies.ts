import { readJson } from '../../formats/json';
import { InputError } from '../../model/fault';
import type { Scenario } from '../../model/scenario';
import { lockNetwork } from '../../store/networks';
import { notFound } from '../../store/rows';
import { currentScenarioVersion } from '../../store/scenarios';
import {
  findPlanned,
  insertStudy,
  loadInputs,
  loadStudy,
  lockStudy,
  studyChanged,
  type StoredStudy,
} from '../../store/studies';
import { designStudy } from '../../studies/design';
import type { Finding } from '../../studies/findings';
import { parseStudyOptions, STUDY_LIMITS, type StudyQuestion } from '../../studies/options';
import { scenarioOfOption } from '../../studies/perform';
import type { Planned } from '../../studies/steps';
import type { Core } from '../core';
import { limitError } from '../limits';
import { UNFINISHED } from '../runs/runs';
import { readScenarioAside, type Checker } from '../scenarios/check-aside';
import { watchState } from '../watch';
import { advance, end } from './advance';

export interface StudyRequest extends Omit<StudyQuestion, 'copies' | 'disturbances' | 'threads'> {
  /** The JSON of a disturbances file. */
  disturbances?: string;
  /** Each as the JSON of a scenario file. */
  copies?: { label?: string; content: string }[];
}

/** Queues a study of the scenario as it is now. Nothing of the site is changed. */
export async function startStudy(
  deps: Core & Checker,
  scenarioId: string,
  request: StudyRequest,
): Promise<StoredStudy> {
  const { store, limits } = deps;
  const { scenario, versionId, networkId } = await currentScenarioVersion(store, scenarioId);
  const settings = parseStudyOptions(scenario, {
    ...request,
    copies: await readCopies(deps, request),
    disturbances:
      request.disturbances == null
        ? undefined
        : readJson(request.disturbances, (document) => document as object, 'disturbances'),
  });
  if ((settings.timeLimitSeconds ?? 0) > limits.runSeconds) {
    const what = `A study can't take ${settings.timeLimitSeconds} seconds.`;
    throw limitError(limits, 'runSeconds', what, ['timeLimitSeconds']);
  }
  // Nobody knows how many workers there will be, so a time limit is one that a single worker keeps.
  const design = designStudy(settings, 1);
  return store.transaction(async (transaction) => {
    const { prisma } = transaction;
    await lockNetwork(transaction, networkId);
    await prisma.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('adit study queue'))`;
    if ((await prisma.study.count({ where: { status: { in: UNFINISHED } } })) >= limits.queuedRuns)
      throw limitError(
        limits,
        'queuedRuns',
        'Too many studies are under way. Cancel one, or try again later.',
      );
    const findings = { options: [], omitted: [], progress: 0 };
    const study = await insertStudy(
      transaction,
      { scenarioVersionId: versionId, design, findings },
      settings.inputs,
    );
    return advance(transaction, study);
  });
}

async function readCopies(checker: Checker, request: StudyRequest): Promise<StudyQuestion['copies']> {
  const copies = request.copies ?? [];
  if (copies.length > STUDY_LIMITS.entries)
    throw InputError.of('TOO_LARGE', `A study takes at most ${STUDY_LIMITS.entries} copies.`, ['copies']);
  const read: StudyQuestion['copies'] = [];
  for (const [at, { label, content }] of copies.entries()) {
    const scenario = await readScenarioAside(checker, content).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.faults.map((fault) => ({ ...fault, path: ['copies', at, ...fault.path] })));
    });
    read.push({ label, scenario });
  }
  return read;
}

export function cancelStudy({ store }: Core, id: string): Promise<StoredStudy> {
  return store.transaction(async (transaction) => {
    const study = await lockStudy(transaction, id);
    if (!study) throw notFound('study', id);
    if (UNFINISHED.includes(study.status)) return end(transaction, study, 'CANCELLED');
    if (study.status === 'CANCELLED') return study;
    throw InputError.of('STUDY_ENDED', `The study has already ${study.status.toLowerCase()}.`, ['studyId']);
  });
}

export function watchStudy({ store }: Core, id: string): Promise<AsyncIterableIterator<StoredStudy>> {
  return watchState(store.events, {
    listen: (wake) => store.events.subscribe(studyChanged, id, wake),
    read: () => loadStudy(store, id),
    versionOf: ({ status, findings }) => JSON.stringify([status, findings]),
    isFinal: ({ status }) => !UNFINISHED.includes(status),
  });
}

export async function plannedOf({ store }: Core, studyId: string, { planKey }: Finding): Promise<Planned> {
  const planned = await findPlanned(store, studyId, planKey);
  if (!planned) throw notFound('study', studyId);
  return planned;
}

export async function scenarioOf(core: Core, studyId: string, option: Finding): Promise<Scenario> {
  return scenarioOfOption(
    await loadInputs(core.store, studyId),
    option.change,
    await plannedOf(core, studyId, option),
  );
}
