import {
  Arg,
  Ctx,
  FieldResolver,
  ID,
  Resolver,
  Root,
  Subscription,
  type SubscribeResolverData,
} from 'type-graphql';
import type { Forecast } from '../../../analysis/forecast/forecaster';
import { watchForecast } from '../../../services/forecasts/watch-forecast';
import { forecastsByShift } from '../../../store/forecasts/forecasts';
import type { StoredShift } from '../../../store/shifts/shifts';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { ShiftType } from '../shifts/shift-type';
import { ForecastType } from './forecast-types';

@Resolver(() => ShiftType)
export class ForecastResolver {
  @FieldResolver(() => ForecastType, {
    nullable: true,
    description: 'Its latest forecast. Null for a moment at its start, and after its end.',
  })
  forecast(@Root() { id }: StoredShift, @Ctx() { load }: Context): Promise<Forecast | undefined> {
    return load(forecastsByShift, id);
  }

  @Allow('viewer')
  @Subscription(() => ForecastType, {
    description: "A shift's latest forecast, then each new one. It completes when the shift ends.",
    subscribe: ({ args, context }: SubscribeResolverData<unknown, { shiftId: string }, Context>) =>
      watchForecast(context.deps, args.shiftId),
  })
  forecastUpdated(
    @Arg('shiftId', () => ID, { description: 'The shift.' }) _shiftId: string,
    @Root() forecast: Forecast,
  ): ForecastType {
    return forecast;
  }
}
