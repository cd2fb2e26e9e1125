import { Arg, Ctx, Field, ID, Int, ObjectType, Query, Resolver } from 'type-graphql';
import { tripOutcomesOf } from '../../../services/telemetry/trip-outcomes';
import type { TripOutcome, TripTimes } from '../../../tracking/trip-outcomes';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';

@ObjectType('TripTimes', {
  description: "A trip's times. Its start and end are counted from the start of the shift.",
})
class TripTimesType implements TripTimes {
  @Field(() => Int, { description: 'When it leaves the yard.' })
  startSeconds!: number;

  @Field(() => Int, { nullable: true, description: 'When it ends. Null until it has.' })
  endSeconds?: number;

  @Field(() => Int, { nullable: true, description: 'From its start to its end, without the turnaround.' })
  cycleSeconds?: number;

  @Field(() => Int, {
    description: 'Time so far beyond driving at its speed and the dwell: at stop lines, bays and the site.',
  })
  waitingSeconds!: number;
}

@ObjectType('TripOutcome', { description: 'A trip as planned and as driven.' })
class TripOutcomeType implements TripOutcome {
  @Field(() => ID, { description: 'The trip.' })
  tripId!: string;

  @Field(() => ID, { description: 'The vehicle that drove it, or else the one that was planned to.' })
  vehicleId!: string;

  @Field(() => TripTimesType, {
    nullable: true,
    description: 'In the schedule that the shift started on. Null for a trip added since.',
  })
  planned?: TripTimes;

  @Field(() => TripTimesType, {
    nullable: true,
    description: 'As positions show it. Null until it has started.',
  })
  actual?: TripTimes;

  @Field(() => Int, {
    nullable: true,
    description: 'How much later than planned it ended; below 0 if earlier. Null until it has.',
  })
  latenessSeconds?: number;
}

@Resolver()
export class TripOutcomeResolver {
  @Allow('viewer')
  @Query(() => [TripOutcomeType], {
    description: 'Plan against actual for each trip of a shift or a rehearsal, in the order of its plan.',
  })
  tripOutcomes(
    @Arg('shiftId', () => ID, { description: 'The shift.' }) shiftId: string,
    @Ctx() { deps }: Context,
  ): Promise<TripOutcome[]> {
    return tripOutcomesOf(deps, shiftId);
  }
}
