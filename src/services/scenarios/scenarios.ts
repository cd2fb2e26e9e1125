import { InputError } from '../../model/fault';
import type { Scenario } from '../../model/scenario';
import {
  insertNetworkVersion,
  loadNetwork,
  lockNetwork,
  networkChanged,
  networkContentOf,
} from '../../store/networks';
import { currentScenarioVersion, insertScenarioVersion } from '../../store/scenarios';
import { loadSchedule } from '../../store/schedules';
import type { Transaction } from '../../store/store';
import type { Core } from '../core';
import { cancelRunsOf } from '../runs/runs';
import { refuseOversize } from './read-scenario';
import { networkVersionFor, type Authorship } from './versions';

export interface Destination extends Authorship {
  /** With none, a network is made for the scenario. */
  networkId?: string | null;
}

/** Gives the new scenario's id. */
export function saveScenario(
  { store, limits }: Core,
  scenario: Scenario,
  destination: Destination = {},
): Promise<string> {
  refuseOversize(limits, scenario);
  return store.transaction((transaction) => insertScenario(transaction, scenario, destination));
}

export async function insertScenario(
  transaction: Transaction,
  scenario: Scenario,
  destination: Destination,
): Promise<string> {
  const { prisma, publish } = transaction;
  const { name } = scenario;
  const { networkId, networkVersionId } = await networkFor(transaction, scenario, destination);
  const { id: scenarioId } = await prisma.scenario.create({ data: { networkId, name, currentVersion: 1 } });
  await insertScenarioVersion(transaction, { scenarioId, number: 1, networkVersionId }, scenario);
  publish(networkChanged, networkId, undefined);
  return scenarioId;
}

async function networkFor(
  transaction: Transaction,
  scenario: Scenario,
  { networkId, author, note }: Destination,
): Promise<{ networkId: string; networkVersionId: string }> {
  const content = networkContentOf(scenario);
  if (networkId == null) {
    const { id } = await transaction.prisma.network.create({
      data: { name: scenario.name, currentVersion: 1 },
    });
    const about = { networkId: id, number: 1, author, note };
    return { networkId: id, networkVersionId: await insertNetworkVersion(transaction, about, content) };
  }
  await lockNetwork(transaction, networkId);
  const network = await loadNetwork(transaction, networkId);
  const draft = { network, base: network, content, renames: [] };
  return { networkId, networkVersionId: await networkVersionFor(transaction, draft, { author, note }) };
}

/** Remembers the schedule that is to be driven, for every screen. With none, it forgets. */
export async function pickSchedule({ store }: Core, id: string, scheduleId: string | null): Promise<void> {
  await currentScenarioVersion(store, id);
  if (scheduleId !== null && (await loadSchedule(store, scheduleId)).scenarioId !== id)
    throw InputError.of('INVALID_VALUE', 'This schedule was planned for another scenario.', ['scheduleId']);
  // Prisma would also move `updatedAt`, and with it the rules that the network goes by.
  await store.prisma.$executeRaw`UPDATE scenarios SET picked_schedule_id = ${scheduleId} WHERE id = ${id}`;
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
