import { InputError } from '../../model/fault';
import type { Place, SegmentPlace } from '../../model/place';
import { homeOf } from '../../model/trips';
import { loadShift } from '../../store/shifts/shifts';
import type { Dependencies } from '../dependencies';
import { storeWord } from '../telemetry/own-word';

export function placeOf({
  node,
  from,
  to,
  offsetMeters = 0,
}: { node?: string } & Partial<SegmentPlace>): Place {
  if (node !== undefined && (from ?? to) === undefined) return { node };
  if (node === undefined && from !== undefined && to !== undefined) return { from, to, offsetMeters };
  const code = node === undefined ? 'MISSING_FIELD' : 'INVALID_VALUE';
  throw InputError.of(code, 'Give either "node", or both "from" and "to".', ['node']);
}

/** After the dispatcher has taken a person's word, so that the map, history and the next shift agree with it. */
export async function recordByHand(
  { store, telemetry }: Dependencies,
  shiftId: string,
  vehicleId: string,
  where: Place | 'yard',
): Promise<void> {
  const { networkId, rehearsalSpeed, situation } = await loadShift(store, shiftId);
  if (rehearsalSpeed !== null) return;
  const known = await telemetry.networks.get(networkId);
  const atlas = await known.atlasAt(store, Date.now());
  const vehicle = atlas.vehicles.get(vehicleId) ?? known.atlas.vehicles.get(vehicleId);
  // A visitor is the shift's alone.
  if (!vehicle) return;
  const portals = atlas.network.nodes.filter(({ kind }) => kind === 'portal');
  const portal = portals.find(({ id }) => id === homeOf(atlas.network, vehicle)) ?? portals.at(0);
  const place = where === 'yard' ? portal && { node: portal.id } : where;
  // In a shift that is played back, a later date would make all fixes after it late.
  const atMs = Date.now() - Math.round(1000 * (situation.behindSeconds ?? 0));
  if (place)
    await store.transaction((transaction) =>
      storeWord(transaction, { networkId, vehicleId, atlas }, { ...place, byHand: true }, atMs),
    );
}
