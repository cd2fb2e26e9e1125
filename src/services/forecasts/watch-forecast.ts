import type { Forecast } from '../../analysis/forecast/forecaster';
import { forecastChanged, forecastsByShift } from '../../store/forecasts/forecasts';
import { loadShift, shiftsChanged } from '../../store/shifts/shifts';
import type { Core } from '../core';
import { watch } from '../watch';

/** The latest forecast, if there is one yet, and then each new one. It ends with the shift. */
export async function watchForecast(
  { store }: Core,
  shiftId: string,
): Promise<AsyncIterableIterator<Forecast>> {
  const { events } = store;
  const { networkId } = await loadShift(store, shiftId);
  let isOver = false;
  return watch(events, {
    listen: (wake) => [
      events.subscribe(forecastChanged, shiftId, wake),
      events.subscribe(shiftsChanged, networkId, wake),
    ],
    isOver: () => isOver,
    async read() {
      const forecasts = await forecastsByShift(store, [shiftId]);
      isOver = forecasts.size === 0 && (await loadShift(store, shiftId)).status !== 'ACTIVE';
      return [...forecasts.values()];
    },
  });
}
