import { withRenames } from '../../model/edits/rename';
import { InputError } from '../../model/fault';
import { idShape, parseShape, record } from '../../model/shape';
import type { NetworkRename } from '../../store/network-versions';
import {
  loadNetwork,
  lockNetwork,
  networkChanged,
  networkContentOf,
  type NetworkContent,
} from '../../store/networks';
import { notFound } from '../../store/rows';
import { keyRevoked } from '../access/keys';
import type { Core } from '../core';
import { cancelRunsOf } from '../runs/runs';
import { checkScenarioAside, type Checker } from './check-aside';
import { moveScenarios, storeEdit, type EditOutcome } from './edit';
import { checkRenames, realRenames } from './renames';
import type { Authorship } from './versions';

/** Each part is written as in a scenario file, and takes the place of the present one. Null clears an optional part. */
export type NetworkParts = Partial<Record<keyof NetworkContent, unknown>>;

export interface NetworkUpdate extends Authorship {
  networkId: string;
  name?: string | null;
  renames?: NetworkRename[] | null;
}

/** The scenarios that are on the network's current version move with it. If that would break one, nothing is changed. */
export function updateNetwork(
  deps: Core & Checker,
  update: NetworkUpdate,
  partsFor: (current: NetworkContent) => NetworkParts,
): Promise<EditOutcome> {
  const { name } = parseShape(record({ name: idShape.optional() }), { name: update.name });
  const renames = realRenames(update.renames);
  return storeEdit(deps, update.networkId, update, async () => {
    const network = await loadNetwork(deps.store, update.networkId);
    const given = Object.entries(partsFor(network)).filter(([, part]) => part !== undefined);
    const document = { ...withRenames(networkContentOf(network), renames), ...Object.fromEntries(given) };
    const content = networkContentOf(await checkScenarioAside(deps, document));
    const draft = { network, base: network, content, renames };
    await checkRenames(deps.store, draft);
    const moves = await moveScenarios(deps, draft);
    if (moves.leftBehind.length > 0) throw new InputError(moves.leftBehind);
    return { ...draft, ...moves, name };
  });
}

/** Adds the vehicle, or replaces the one with its id. */
export function saveVehicle(
  deps: Core & Checker,
  update: NetworkUpdate,
  vehicle: { id: string },
): Promise<EditOutcome> {
  return updateNetwork(deps, update, ({ vehicles }) => ({
    vehicles: vehicles.some(({ id }) => id === vehicle.id)
      ? vehicles.map((other) => (other.id === vehicle.id ? vehicle : other))
      : [...vehicles, vehicle],
  }));
}

export function removeVehicle(
  deps: Core & Checker,
  update: NetworkUpdate,
  vehicleId: string,
): Promise<EditOutcome> {
  return updateNetwork(deps, update, ({ vehicles }) => {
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
    // Afterwards, as deleting the network waits for a batch that is being stored.
    await prisma.position.deleteMany({ where: { networkId: id } });
    publish(networkChanged, id, undefined);
  });
}
