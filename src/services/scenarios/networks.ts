import { InputError, type Fault } from '../../model/fault';
import type { Scenario } from '../../model/scenario';
import { idShape, parseShape, record } from '../../model/shape';
import {
  loadNetwork,
  lockNetwork,
  networkChanged,
  networkContentOf,
  ownPartOf,
  type CurrentNetwork,
  type NetworkContent,
} from '../../store/networks';
import { notFound } from '../../store/rows';
import { currentScenarioVersions, type ScenarioVersion } from '../../store/scenarios';
import type { Database } from '../../store/store';
import { keyRevoked } from '../access/keys';
import type { Core } from '../core';
import { cancelRunsOf } from '../runs/runs';
import { checkScenarioAside, type Checker } from './check-aside';
import { addScenarioVersion, networkVersionFor } from './versions';

/** Each part is written as in a scenario file, and takes the place of the present one. Null clears an optional part. */
export type NetworkChanges = Partial<Record<keyof NetworkContent, unknown>> & { name?: string | null };

/** The scenarios that are on the network's current version move with it. If that would break one, nothing is changed. */
export async function updateNetwork(
  deps: Core & Checker,
  id: string,
  changesTo: (current: NetworkContent) => NetworkChanges,
): Promise<void> {
  // The checks can take long, so they are made before the lock, and made again if someone else's edit came between.
  const before = await stateOf(deps.store, id);
  const { name, ...changes } = changesTo(before.network);
  const renaming = parseShape(record({ name: idShape.optional() }), { name });
  const given = Object.fromEntries(Object.entries(changes).filter(([, part]) => part !== undefined));
  const content = networkContentOf(
    await checkScenarioAside(deps, { ...networkContentOf(before.network), ...given }),
  );
  const moved: Scenario[] = [];
  for (const { scenario } of before.scenarios) moved.push(await movedTo(deps, scenario, content));

  const isStored = await deps.store.transaction(async (transaction) => {
    await lockNetwork(transaction, id);
    if (versionsIn(await stateOf(transaction, id)) !== versionsIn(before)) return false;
    const versionId = await networkVersionFor(transaction, id, before.network.versionId, content);
    for (const [at, version] of before.scenarios.entries())
      await addScenarioVersion(transaction, version, versionId, moved[at]);
    await transaction.prisma.network.update({ where: { id }, data: renaming });
    transaction.publish(networkChanged, id, undefined);
    return true;
  });
  if (!isStored) await updateNetwork(deps, id, changesTo);
}

interface NetworkState {
  network: CurrentNetwork;
  /** Those on its current version. Oldest first, so that the one whose rules it goes by is still the latest afterwards. */
  scenarios: ScenarioVersion[];
}

async function stateOf(database: Database, networkId: string): Promise<NetworkState> {
  const network = await loadNetwork(database, networkId);
  const rows = await database.prisma.scenario.findMany({
    where: { networkId },
    orderBy: [{ updatedAt: 'asc' }, { id: 'asc' }],
  });
  const versions = await currentScenarioVersions(
    database,
    rows.map(({ id }) => id),
  );
  const scenarios = rows.flatMap(({ id }) => versions.get(id) ?? []);
  return {
    network,
    scenarios: scenarios.filter(({ networkVersionId }) => networkVersionId === network.versionId),
  };
}

function versionsIn({ network, scenarios }: NetworkState): string {
  return [network, ...scenarios].map(({ versionId }) => versionId).join();
}

async function movedTo(checker: Checker, scenario: Scenario, content: NetworkContent): Promise<Scenario> {
  try {
    return await checkScenarioAside(checker, { ...ownPartOf(scenario), ...content });
  } catch (error) {
    if (!(error instanceof InputError) || error.faults[0].code === 'LIMIT_EXCEEDED') throw error;
    const blame = ({ message }: Fault): string =>
      `This would break the scenario "${scenario.name}". ${message}`;
    throw new InputError(
      error.faults.map((fault) => ({ ...fault, code: 'BREAKS_SCENARIO', message: blame(fault) })),
    );
  }
}

/** Adds the vehicle, or replaces the one with its id. */
export function saveVehicle(deps: Core & Checker, networkId: string, vehicle: { id: string }): Promise<void> {
  return updateNetwork(deps, networkId, ({ vehicles }) => ({
    vehicles: vehicles.some(({ id }) => id === vehicle.id)
      ? vehicles.map((other) => (other.id === vehicle.id ? vehicle : other))
      : [...vehicles, vehicle],
  }));
}

export function removeVehicle(deps: Core & Checker, networkId: string, vehicleId: string): Promise<void> {
  return updateNetwork(deps, networkId, ({ vehicles }) => {
    if (!vehicles.some(({ id }) => id === vehicleId)) throw notFound('vehicle', vehicleId);
    return { vehicles: vehicles.filter(({ id }) => id !== vehicleId) };
  });
}

/** Deletes the network with all that belongs to it: scenarios, runs, shifts, history and its devices' keys. */
export function removeNetwork({ store }: Core, id: string): Promise<void> {
  return store.transaction(async (transaction) => {
    const { prisma, publish } = transaction;
    await lockNetwork(transaction, id);
    if (await prisma.shift.findFirst({ where: { networkId: id, status: 'ACTIVE' } }))
      throw InputError.of('IN_USE', 'The network has an active shift. End it first.', ['networkId']);
    await cancelRunsOf(transaction, { scenarioVersion: { scenario: { networkId: id } } });
    for (const key of await prisma.apiKey.findMany({ where: { networkId: id } }))
      publish(keyRevoked, key.id, undefined);
    await prisma.network.delete({ where: { id } });
    publish(networkChanged, id, undefined);
  });
}
