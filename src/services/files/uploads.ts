import { InputError, type Fault } from '../../model/fault';
import type { Scenario } from '../../model/scenario';
import { loadNetwork, networkContentOf } from '../../store/networks';
import { notFound } from '../../store/rows';
import { currentScenarioVersions } from '../../store/scenarios';
import type { Dependencies } from '../dependencies';
import type { EditOutcome } from '../scenarios/edit';
import { saveScenario } from '../scenarios/scenarios';
import { shiftEffectsOf } from '../scenarios/shift-effects';
import { previewUpdate, updateScenario, type ScenarioUpdate } from '../scenarios/update-scenario';
import { checkAuthorship } from '../scenarios/versions';
import type { Preview, Upload } from './tasks';

/** What files are read onto: a scenario, which they update; a network, which gets a new one; or nothing. */
export interface UploadTarget extends Omit<ScenarioUpdate, 'scenarioId' | 'renames'> {
  ontoScenarioId?: string | null;
  networkId?: string | null;
}

interface Base {
  onto?: object;
  update?: ScenarioUpdate;
  /** What storing the files' scenario would do beside that. */
  foresee: (scenario: Scenario) => Promise<EditOutcome & { warnings?: Fault[] }>;
}

const NO_EFFECTS: EditOutcome = { shiftEffects: [], leftBehind: [] };

async function baseOf(
  deps: Dependencies,
  { ontoScenarioId: scenarioId, networkId, ...rest }: UploadTarget,
): Promise<Base> {
  const { store } = deps;
  if (scenarioId != null) {
    const stored = (await currentScenarioVersions(store, [scenarioId])).get(scenarioId);
    if (!stored) throw notFound('scenario', scenarioId, 'ontoScenarioId');
    if (stored.networkId !== (networkId ?? stored.networkId))
      throw InputError.of('INVALID_VALUE', 'The scenario belongs to another network.', ['networkId']);
    // Reading takes a while, and an edit that is made meanwhile must not be overwritten.
    const update = { ...rest, scenarioId, expectedVersion: rest.expectedVersion ?? stored.version };
    return { onto: stored.scenario, update, foresee: (scenario) => previewUpdate(deps, update, scenario) };
  }
  if (networkId == null) return { foresee: () => Promise.resolve(NO_EFFECTS) };
  const network = await loadNetwork(store, networkId);
  return {
    onto: networkContentOf(network),
    async foresee(scenario) {
      const draft = { network, base: network, content: networkContentOf(scenario), renames: [] };
      return { ...NO_EFFECTS, shiftEffects: await shiftEffectsOf(store, draft) };
    },
  };
}

export async function previewFiles(
  deps: Dependencies,
  upload: Upload,
  target: UploadTarget,
): Promise<Preview & EditOutcome> {
  const { onto, foresee } = await baseOf(deps, target);
  const preview = await deps.fileThread.run('preview', { upload: { ...upload, onto }, limits: deps.limits });
  if (!preview.scenario) return { ...preview, ...NO_EFFECTS };
  const { shiftEffects, leftBehind, warnings = [] } = await foresee(preview.scenario);
  return { ...preview, shiftEffects, leftBehind, warnings: [...preview.warnings, ...warnings] };
}

export async function importFiles(
  deps: Dependencies,
  upload: Upload,
  given: UploadTarget,
): Promise<EditOutcome & Pick<Preview, 'warnings' | 'units'> & { scenarioId: string }> {
  const target = { ...given, note: given.note ?? namesOf(upload) };
  checkAuthorship(target);
  const { onto, update, foresee } = await baseOf(deps, target);
  const order = { upload: { ...upload, onto }, limits: deps.limits };
  const { scenario, ...told } = await deps.fileThread.run('import', order);
  if (update)
    return { ...(await updateScenario(deps, update, scenario)), scenarioId: update.scenarioId, ...told };
  return { ...(await foresee(scenario)), scenarioId: await saveScenario(deps, scenario, target), ...told };
}

function namesOf({ files }: Upload): string {
  const names = files.map(({ name }) => name).join(', ');
  // Cut first, as that may leave half of a character.
  return names.slice(0, 200).replace(/[\p{Cc}\p{Cs}]/gu, '');
}
