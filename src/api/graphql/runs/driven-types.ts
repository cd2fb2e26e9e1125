import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import type { RunAsDriven } from '../../../services/driven/driven-fronts';

@ObjectType('DrivenPlan', { description: "A plan's promise, beside what became of it in simulated shifts." })
export class DrivenPlanType {
  @Field(() => ID, { description: "The schedule, which is on the run's front." })
  scheduleId!: string;

  @Field(() => Int, { description: 'Its own makespan.' })
  promisedSeconds!: number;

  @Field(() => Float, { description: 'Half of the shifts are over by then.' })
  medianSeconds!: number;

  @Field(() => Float, { description: 'Nine shifts in ten are over by then.' })
  p90Seconds!: number;

  @Field(() => Float, { description: 'The median sum of overruns of deadlines.' })
  medianLateSeconds!: number;

  @Field(() => Int, {
    description: 'Shifts that ended with work not done. Each counts as the longest of all.',
  })
  unfinishedShifts!: number;
}

@ObjectType('DrivenFront', { description: "A run's plans, each driven through the same shifts with delays." })
export class DrivenFrontType {
  @Field(() => [DrivenPlanType], {
    description: 'In the order of the front. Empty until the run has ended, and three shifts are driven.',
  })
  plans!: DrivenPlanType[];

  @Field(() => ID, {
    nullable: true,
    description: 'The plan with the fewest conflicts among those driven within 0.5% of the best.',
  })
  recommendedScheduleId?: string;

  @Field(() => Int, {
    description: 'How many shifts the figures rest on: 20 in the end, or fewer on a large site.',
  })
  shifts!: number;

  @Field(() => String, { description: 'The policy and the delays, in words.' })
  method!: string;

  @Field(() => Boolean, { description: 'Whether it will change no more.' })
  isFinal!: boolean;

  @Field(() => String, { nullable: true, description: 'Why driving was given up.' })
  failure?: string;
}

export function drivenFrontView({ front, driven, ...rest }: RunAsDriven): DrivenFrontType {
  const plans = (driven?.plans ?? []).map((plan, at) => ({
    ...plan,
    scheduleId: front[at].id,
    promisedSeconds: front[at].makespanSeconds,
  }));
  return {
    ...rest,
    plans,
    recommendedScheduleId: driven && front[driven.recommendedIndex].id,
    shifts: driven?.plans[0].shifts ?? 0,
  };
}
