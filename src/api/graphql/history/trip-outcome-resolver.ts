import { Arg, Ctx, Field, ID, Int, ObjectType, Query, Resolver } from 'type-graphql';
import {
  tripOutcomesOf,
  type TripOutcome,
  type TripStatus,
  type TripTimes,
} from '../../../services/telemetry/trip-outcomes';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { enumOf } from '../kit/enums';

const TripStatusEnum = enumOf<TripStatus>('TripStatus', 'What has become of a trip.', {
  planned: 'It has not begun.',
  underWay: 'It has begun.',
  done: 'It made all its stops, and came to its end.',
  cancelled: 'It was cancelled, though its vehicle may have driven some of it.',
  unfinished: 'The shift ended first, or its vehicle came back with stops left out.',
});

@ObjectType('TripTimes', {
  description: "A trip's times. Its start and end are counted from the start of the shift.",
})
class TripTimesType implements TripTimes {
  @Field(() => Int, { description: 'When it sets out.' })
  startSeconds!: number;

  @Field(() => Int, { nullable: true, description: 'When it ends. Null unless it is done.' })
  endSeconds?: number;

  @Field(() => Int, { nullable: true, description: 'From its start to its end, without the turnaround.' })
  cycleSeconds?: number;

  @Field(() => Int, {
    description: 'Time so far beyond driving at its speed and its dwells: at stop lines, bays and stops.',
  })
  waitingSeconds!: number;
}

@ObjectType('TripOutcome', { description: 'A trip as planned and as driven.' })
class TripOutcomeType implements TripOutcome {
  @Field(() => ID, { description: 'The trip.' })
  tripId!: string;

  @Field(() => ID, { description: 'The vehicle that drove it, or else the one that was planned to.' })
  vehicleId!: string;

  @Field(() => TripStatusEnum, { description: 'What has become of it.' })
  status!: TripStatus;

  @Field(() => ID, { description: 'Where it starts.' })
  from!: string;

  @Field(() => [ID], { description: 'Where it calls.' })
  stops!: string[];

  @Field(() => ID, { description: 'Where it ends.' })
  to!: string;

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
    description: 'How much later than planned it ended; below 0 if earlier. Null unless it is done.',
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
