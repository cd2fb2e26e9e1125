// Every edit of a stored network or scenario is first worked out, which a preview shows, and then stored.
import { withRenames } from '../../model/edits/rename';
import { InputError, type Fault } from '../../model/fault';
import type { Scenario } from '../../model/scenario';
import type { NetworkRename } from '../../store/network-versions';
import { lockNetwork, networkChanged, ownPartOf, type NetworkContent } from '../../store/networks';
import { scenarioVersionsOn, type ScenarioVersion } from '../../store/scenarios';
import { ACTIVE_AND_REAL } from '../../store/shifts/shifts';
import type { Database } from '../../store/store';
import type { Core } from '../core';
import { checkScenarioAside, type Checker } from './check-aside';
import { carryRenames } from './renames';
import { shiftEffectsOf } from './shift-effects';
import {
  addScenarioVersion,
  changesNetwork,
  checkAuthorship,
  networkVersionFor,
  type Authorship,
  type NetworkDraft,
} from './versions';

export interface Edit extends NetworkDraft {
  /** The network's new name. */
  name?: string;
  /** In the order in which they are stored: the network goes by the rules of the last. */
  scenarios: { before: ScenarioVersion; after: Scenario }[];
  /** Why other scenarios can't move with the network. */
  leftBehind: Fault[];
}

export interface EditOutcome {
  shiftEffects: string[];
  leftBehind: Fault[];
}

export async function outcomeOf(database: Database, edit: Edit): Promise<EditOutcome> {
  return { shiftEffects: await shiftEffectsOf(database, edit), leftBehind: edit.leftBehind };
}

/** Working an edit out can take long, so that is done before the lock, and again if someone else's came between. */
export async function storeEdit(
  { store }: Core,
  networkId: string,
  authorship: Authorship,
  workOut: () => Promise<Edit>,
): Promise<EditOutcome> {
  checkAuthorship(authorship);
  for (;;) {
    const stamp = await stampOf(store, networkId);
    const edit = await workOut();
    const outcome = await outcomeOf(store, edit);
    const isStored = await store.transaction(async (transaction) => {
      await lockNetwork(transaction, networkId);
      if ((await stampOf(transaction, networkId)) !== stamp) return false;
      const versionId = await networkVersionFor(transaction, edit, authorship);
      for (const { before, after } of edit.scenarios)
        await addScenarioVersion(transaction, before, versionId, after);
      if (edit.renames.length > 0 && changesNetwork(edit))
        await carryRenames(transaction, networkId, edit.renames);
      await transaction.prisma.network.update({ where: { id: networkId }, data: { name: edit.name } });
      transaction.publish(networkChanged, networkId, undefined);
      return true;
    });
    if (isStored) return outcome;
  }
}

/** Changes whenever anything does that an edit was worked out from. */
async function stampOf({ prisma }: Database, id: string): Promise<string> {
  const select = {
    currentVersion: true,
    scenarios: {
      where: { removedAt: null },
      orderBy: { id: 'asc' },
      select: { id: true, currentVersion: true },
    },
    shifts: { where: ACTIVE_AND_REAL, select: { id: true } },
  } as const;
  return JSON.stringify(await prisma.network.findUnique({ where: { id }, select }));
}

/** The scenarios on the network's current version, as they would be on the draft. */
export async function moveScenarios(
  deps: Core & Checker,
  { network, content, renames }: NetworkDraft,
  exceptId?: string,
): Promise<Pick<Edit, 'scenarios' | 'leftBehind'>> {
  const moves: Pick<Edit, 'scenarios' | 'leftBehind'> = { scenarios: [], leftBehind: [] };
  for (const before of await scenarioVersionsOn(deps.store, network.versionId)) {
    if (before.scenarioId === exceptId) continue;
    try {
      moves.scenarios.push({ before, after: await movedTo(deps, before.scenario, content, [renames]) });
    } catch (error) {
      if (!(error instanceof InputError) || error.faults[0].code === 'LIMIT_EXCEEDED') throw error;
      for (const fault of error.faults) {
        const message = `This would break the scenario "${before.scenario.name}". ${fault.message}`;
        moves.leftBehind.push({ ...fault, code: 'BREAKS_SCENARIO', message });
      }
    }
  }
  return moves;
}

/** `renamesByEdit` are those between the scenario's network and `content`, oldest first. */
export function movedTo(
  checker: Checker,
  scenario: Scenario,
  content: NetworkContent,
  renamesByEdit: NetworkRename[][],
): Promise<Scenario> {
  const renamed = renamesByEdit.reduce((older, renames) => withRenames(older, renames), scenario);
  return checkScenarioAside(checker, { ...ownPartOf(renamed), ...content });
}
