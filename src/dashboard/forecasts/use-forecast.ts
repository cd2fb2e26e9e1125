import { graphql, type ResultOf } from '../api/graphql';
import { useSubscription } from '../api/use-subscription';

const FORECAST_UPDATED = graphql(`
  subscription ForecastUpdated($shiftId: ID!) {
    forecastUpdated(shiftId: $shiftId) {
      atSeconds
      jobs {
        kind
        jobId
        blockedBy
        cause
        end {
          earlySeconds
          medianSeconds
          lateSeconds
        }
        deadlines {
          kind
          limitSeconds
          node
          chance
        }
      }
    }
  }
`);

export type ShownForecast = ResultOf<typeof FORECAST_UPDATED>['forecastUpdated'];
export type ShownJob = ShownForecast['jobs'][number];

/** Nothing before the first forecast, and for a shift that is over. */
export function useForecast(shiftId: string, isActive: boolean): ShownForecast | undefined {
  return useSubscription(FORECAST_UPDATED, isActive ? { shiftId } : undefined).data?.forecastUpdated;
}
