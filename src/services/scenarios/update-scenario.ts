import { changesBetween, type Change } from '../../model/edits/changes';
import { InputError, type Fault } from '../../model/fault';
import { compile } from '../../model/problem/problem';
import type { Scenario } from '../../model/scenario';
import { scenarioWarnings } from '../../model/warnings';
import { renamesSince, type NetworkRename } from '../../store/network-versions';
import { loadNetwork, networkContentOf } from '../../store/networks';
import { currentScenarioVersion } from '../../store/scenarios';
import type { Core } from '../core';
import type { Checker } from './check-aside';
import { movedTo, moveScenarios, outcomeOf, storeEdit, type Edit, type EditOutcome } from './edit';
import { checkRenames, realRenames } from './renames';
import { changesNetwork, type Authorship } from './versions';

export interface ScenarioUpdate extends Authorship {
  scenarioId: string;
  /** With this, an edit that someone else made meanwhile is not overwritten. */
  expectedVersion?: number | null;
  renames?: NetworkRename[] | null;
  /** Whether the network's other scenarios move to its new version, where they can. */
  moveOthers?: boolean | null;
}

export interface UpdatePreview extends EditOutcome {
  changes: Change[];
  warnings: Fault[];
}

export async function updateScenario(
  deps: Core & Checker,
  update: ScenarioUpdate,
  scenario: Scenario,
): Promise<EditOutcome> {
  const { networkId } = await currentScenarioVersion(deps.store, update.scenarioId);
  return storeEdit(deps, networkId, update, () => editFor(deps, update, scenario));
}

/** What `updateScenario` would do. It throws what that would. */
export async function previewUpdate(
  deps: Core & Checker,
  update: ScenarioUpdate,
  scenario: Scenario,
): Promise<UpdatePreview> {
  const edit = await editFor(deps, update, scenario);
  const { network, base, renames, scenarios } = edit;
  const message = `This scenario has version ${base.version} of the roads and fleet, and the network is at version ${network.version}. The edit changes this scenario alone.`;
  const outdated = base.version === network.version ? [] : [{ code: 'OUTDATED', message, path: [] }];
  return {
    ...(await outcomeOf(deps.store, edit)),
    changes: changesBetween(scenarios.at(-1)!.before.scenario, scenario, renames),
    warnings: [...outdated, ...scenarioWarnings(compile(scenario))],
  };
}

async function editFor(deps: Core & Checker, update: ScenarioUpdate, after: Scenario): Promise<Edit> {
  const { scenarioId, expectedVersion, moveOthers } = update;
  const before = await currentScenarioVersion(deps.store, scenarioId);
  if (before.version !== (expectedVersion ?? before.version)) {
    const message = `The scenario was changed meanwhile: it is at version ${before.version}, not ${expectedVersion}. Read it again.`;
    throw InputError.of('STALE_VERSION', message, ['expectedVersion']);
  }
  const draft = {
    network: await loadNetwork(deps.store, before.networkId),
    base: { versionId: before.networkVersionId, version: before.networkVersion },
    content: networkContentOf(after),
    renames: realRenames(update.renames),
  };
  await checkRenames(deps.store, draft);
  const { scenarios, leftBehind } =
    moveOthers && changesNetwork(draft)
      ? await moveScenarios(deps, draft, scenarioId)
      : { scenarios: [], leftBehind: [] };
  return { ...draft, scenarios: [...scenarios, { before, after }], leftBehind };
}

/** Puts a scenario's work on the roads and fleet that its network has now. */
export async function moveScenario(deps: Core & Checker, scenarioId: string): Promise<void> {
  const { store } = deps;
  const { networkId } = await currentScenarioVersion(store, scenarioId);
  await storeEdit(deps, networkId, {}, async () => {
    const before = await currentScenarioVersion(store, scenarioId);
    const network = await loadNetwork(store, networkId);
    const content = networkContentOf(network);
    const renamesByEdit = await renamesSince(store, networkId, before.networkVersion);
    const after = await movedTo(deps, before.scenario, content, renamesByEdit);
    return { network, base: network, content, renames: [], scenarios: [{ before, after }], leftBehind: [] };
  });
}
