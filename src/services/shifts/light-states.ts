import { isOutage } from '../../store/pool';
import type { Dependencies } from '../dependencies';
import { watchActiveShift } from './active-shift';
import { dateAt } from './clock';
import { lightKeyOf, lightPlacesOf, type LightPlace } from './lights';

export interface LightState extends LightPlace {
  isGreen: boolean;
  /** How long a green lasts from now, unless another message comes. 0 for a red, which lasts. */
  validForSeconds: number;
  vehicleIds: string[];
}

/** Every light, then those that change. A green is sent again each time that it is renewed. */
export async function watchLights(
  deps: Dependencies,
  networkId: string,
): Promise<AsyncIterableIterator<LightState[]>> {
  const places = await placesIfKnown(deps, networkId);
  const sent = new Map<string, LightPlace & { untilSeconds?: number }>(
    places.map((place) => [lightKeyOf(place), place]),
  );
  let isFirst = true;

  return watchActiveShift(deps, networkId, (shift) => {
    const mayBeGreen = shift?.status === 'ACTIVE' && !shift.situation.allStopped;
    const greens = new Map(
      (mayBeGreen ? (shift.situation.greens ?? []) : []).map((green) => [lightKeyOf(green), green]),
    );
    const changed = [...new Map([...sent, ...greens])].flatMap(([key, { node, toward }]): LightState[] => {
      const { untilSeconds, vehicleIds = [] } = greens.get(key) ?? {};
      if (!isFirst && untilSeconds === sent.get(key)?.untilSeconds) return [];
      sent.set(key, { node, toward, untilSeconds });
      const leftMs =
        shift && untilSeconds !== undefined ? dateAt(shift, untilSeconds).getTime() - Date.now() : 0;
      return [{ node, toward, isGreen: leftMs > 0, validForSeconds: Math.max(0, leftMs) / 1000, vehicleIds }];
    });
    const hasNews = isFirst || changed.length > 0;
    isFirst = false;
    return hasNews ? [changed] : [];
  });
}

/** Without Postgres it may not know them. A light that is not told is red. */
async function placesIfKnown({ store, telemetry }: Dependencies, networkId: string): Promise<LightPlace[]> {
  try {
    return lightPlacesOf(
      (await (await telemetry.networks.get(networkId)).atlasAt(store, Date.now())).network,
    );
  } catch (error) {
    if (!isOutage(error)) throw error;
    return [];
  }
}
