import { InputError, type Fault } from '../../model/fault';
import type { Scenario } from '../../model/scenario';
import { idShape, parseShape, record } from '../../model/shape';
import {
  loadNetwork,
  lockNetwork,
  networkChanged,
  networkContentOf,
  type NetworkContent,
} from '../../store/networks';
import { notFound } from '../../store/rows';
import { currentScenarioVersions, type ScenarioVersion } from '../../store/scenarios';
import type { Database } from '../../store/store';
import { keyRevoked } from '../access/keys';
import type { Core } from '../dependencies';
import type { Limits } from '../limits';
import { cancelRunsOf } from '../runs/runs';
import { checkScenario } from './read-scenario';
import { addScenarioVersion, networkVersionFor } from './versions';

/** Each part is written as in a scenario file, and takes the place of the present one. Null clears an optional part. */
export type NetworkChanges = Partial<Record<keyof NetworkContent, unknown>> & { name?: string | null };

/** The scenarios that are on the network's current version move with it. If that would break one, nothing is changed. */
export function updateNetwork(
  { store, limits }: Core,
  id: string,
  changesTo: (current: NetworkContent) => NetworkChanges,
): Promise<void> {
  return store.transaction(async (transaction) => {
    await lockNetwork(transaction, id);
    const current = await loadNetwork(transaction, id);
    const { name, ...changes } = changesTo(current);
    const given = Object.entries(changes).filter(([, part]) => part !== undefined);
    const content = networkContentOf(
      checkScenario(limits, { ...networkContentOf(current), ...Object.fromEntries(given) }),
    );
    const versionId = await networkVersionFor(transaction, id, current.versionId, content);
    for (const before of await scenariosOn(transaction, id, current.versionId))
      await addScenarioVersion(transaction, before, versionId, moved(limits, before.scenario, content));
    await transaction.prisma.network.update({
      where: { id },
      data: parseShape(record({ name: idShape.optional() }), { name }),
    });
    transaction.publish(networkChanged, id, undefined);
  });
}

/** Oldest first, so that the scenario whose rules the network goes by is still the latest afterwards. */
async function scenariosOn(
  database: Database,
  networkId: string,
  versionId: string,
): Promise<ScenarioVersion[]> {
  const rows = await database.prisma.scenario.findMany({
    where: { networkId },
    orderBy: { updatedAt: 'asc' },
  });
  const versions = await currentScenarioVersions(
    database,
    rows.map(({ id }) => id),
  );
  return rows
    .flatMap(({ id }) => versions.get(id) ?? [])
    .filter(({ networkVersionId }) => networkVersionId === versionId);
}

function moved(limits: Limits, { name, rules, trips, demands }: Scenario, content: NetworkContent): Scenario {
  try {
    return checkScenario(limits, { name, rules, trips, demands, ...content });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const blame = ({ message }: Fault): string => `This would break the scenario "${name}". ${message}`;
    throw new InputError(
      error.faults.map((fault) => ({ ...fault, code: 'BREAKS_SCENARIO', message: blame(fault) })),
    );
  }
}

/** Adds the vehicle, or replaces the one with its id. */
export function saveVehicle(core: Core, networkId: string, vehicle: { id: string }): Promise<void> {
  return updateNetwork(core, networkId, ({ vehicles }) => ({
    vehicles: vehicles.some(({ id }) => id === vehicle.id)
      ? vehicles.map((other) => (other.id === vehicle.id ? vehicle : other))
      : [...vehicles, vehicle],
  }));
}

export function removeVehicle(core: Core, networkId: string, vehicleId: string): Promise<void> {
  return updateNetwork(core, networkId, ({ vehicles }) => {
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
