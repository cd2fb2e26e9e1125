import { InputError } from '../../model/fault';
import type { Scenario } from '../../model/scenario';
import { insertNetworkVersion, loadNetwork, lockNetwork, networkChanged } from '../../store/networks';
import { currentScenarioVersion, insertScenarioVersion } from '../../store/scenarios';
import type { Transaction } from '../../store/store';
import type { Core } from '../core';
import { cancelRunsOf } from '../runs/runs';
import { readScenarioAside, type Checker } from './check-aside';
import { refuseOversize } from './read-scenario';
import { addScenarioVersion, networkVersionFor } from './versions';

/** Gives the new scenario's id. With no `networkId`, a network is made for it. */
export function saveScenario(
  { store, limits }: Core,
  scenario: Scenario,
  networkId?: string,
): Promise<string> {
  refuseOversize(limits, scenario);
  return store.transaction((transaction) => insertScenario(transaction, scenario, networkId));
}

export async function insertScenario(
  transaction: Transaction,
  scenario: Scenario,
  givenNetworkId?: string,
): Promise<string> {
  const { prisma, publish } = transaction;
  const { name } = scenario;
  const networkId = givenNetworkId ?? (await prisma.network.create({ data: { name, currentVersion: 1 } })).id;
  await lockNetwork(transaction, networkId);
  const networkVersionId =
    givenNetworkId === undefined
      ? await insertNetworkVersion(transaction, { networkId, number: 1 }, scenario)
      : await networkVersionFor(
          transaction,
          networkId,
          (await loadNetwork(transaction, networkId)).versionId,
          scenario,
        );
  const { id: scenarioId } = await prisma.scenario.create({ data: { networkId, name, currentVersion: 1 } });
  await insertScenarioVersion(transaction, { scenarioId, number: 1, networkVersionId }, scenario);
  publish(networkChanged, networkId, undefined);
  return scenarioId;
}

/** Replaces a scenario. With `expectedVersion`, an edit that someone else made meanwhile is not overwritten. */
export async function updateScenario(
  deps: Core & Checker,
  scenarioId: string,
  content: string,
  expectedVersion?: number,
): Promise<void> {
  const { networkId } = await currentScenarioVersion(deps.store, scenarioId);
  const scenario = await readScenarioAside(deps, content);
  await deps.store.transaction(async (transaction) => {
    await lockNetwork(transaction, networkId);
    const before = await currentScenarioVersion(transaction, scenarioId);
    if (before.version !== (expectedVersion ?? before.version)) {
      const message = `The scenario was changed meanwhile: it is at version ${before.version}, not ${expectedVersion}. Read it again.`;
      throw InputError.of('STALE_VERSION', message, ['expectedVersion']);
    }
    const networkVersionId = await networkVersionFor(
      transaction,
      networkId,
      before.networkVersionId,
      scenario,
    );
    await addScenarioVersion(transaction, before, networkVersionId, scenario);
    transaction.publish(networkChanged, networkId, undefined);
  });
}

/** Its unfinished runs are cancelled. Its schedules and shifts stay. */
export function removeScenario({ store }: Core, id: string): Promise<void> {
  return store.transaction(async (transaction) => {
    const { networkId } = await currentScenarioVersion(transaction, id);
    await lockNetwork(transaction, networkId);
    await transaction.prisma.scenario.updateMany({ where: { id }, data: { removedAt: new Date() } });
    await cancelRunsOf(transaction, { scenarioVersion: { scenarioId: id } });
    transaction.publish(networkChanged, networkId, undefined);
  });
}
