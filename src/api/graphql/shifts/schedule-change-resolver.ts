import {
  Args,
  ArgsType,
  Field,
  ID,
  Int,
  ObjectType,
  Resolver,
  Root,
  Subscription,
  type SubscribeResolverData,
} from 'type-graphql';
import { watchSchedule, type ScheduleChange } from '../../../services/shifts/schedule-changes';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { ScheduledTripType } from '../schedules/schedule-types';
import { tripViewsOf } from '../schedules/schedule-view';
import { withoutNulls } from './perform';

@ArgsType()
class FollowScheduleArgs {
  @Field(() => ID, { description: 'The shift.' })
  shiftId!: string;

  @Field(() => [ID], {
    nullable: true,
    description: "Only these vehicles' trips. One that goes to another vehicle is removed.",
  })
  vehicleIds?: string[] | null;

  @Field(() => Int, {
    nullable: true,
    description: 'The revision that you hold. The first message then has only what changed since.',
  })
  afterRevision?: number | null;

  @Field(() => Boolean, {
    nullable: true,
    description: 'A trip of which only the times have changed then comes in `retimings`, and not in `trips`.',
  })
  withRetimings?: boolean | null;
}

@ObjectType('Retiming', { description: 'New times for a trip that you hold, on the same route.' })
class RetimingType {
  @Field(() => ID, { description: 'The trip.' })
  tripId!: string;

  @Field(() => [Int], {
    description:
      "Pairs of an index into the trip's times (arrive, depart, arrive, …), and the seconds to add to each time from there up to the next pair.",
  })
  moves!: number[];
}

@ObjectType('ScheduleChange', { description: "News of a shift's schedule. Keep its trips by their ids." })
class ScheduleChangeType {
  @Field(() => Int, { description: 'The revision that you hold once it is applied. Some may be skipped.' })
  revision!: number;

  @Field(() => Boolean, { description: 'Whether `trips` are all, to take the place of what you hold.' })
  isWhole!: boolean;

  @Field(() => [ScheduledTripType], {
    description: 'Those that are new, or differ in their times, route or vehicle.',
  })
  trips!: ScheduledTripType[];

  @Field(() => [ID], { description: 'Those that have left the schedule.' })
  removedTripIds!: string[];

  @Field(() => [RetimingType], { description: 'Empty unless `withRetimings` is set.' })
  retimings!: RetimingType[];
}

@Resolver()
export class ScheduleChangeResolver {
  @Allow('viewer')
  @Subscription(() => ScheduleChangeType, {
    description:
      "A shift's whole schedule once, then only the trips that change. Completes when the shift ends.",
    subscribe: ({ args, context }: SubscribeResolverData<unknown, FollowScheduleArgs, Context>) =>
      watchSchedule(context.deps, withoutNulls(args)),
  })
  scheduleUpdated(
    @Args(() => FollowScheduleArgs) _args: FollowScheduleArgs,
    @Root() { scenario, changedTrips, ...change }: ScheduleChange,
  ): ScheduleChangeType {
    return { ...change, trips: tripViewsOf({ scenario, schedule: { trips: changedTrips } }) };
  }
}
