import {
  Arg,
  Ctx,
  Field,
  FieldResolver,
  ID,
  InputType,
  Mutation,
  ObjectType,
  Resolver,
  Root,
} from 'type-graphql';
import { pickSchedule } from '../../../services/scenarios/scenarios';
import { pickedScheduleIds } from '../../../store/scenarios';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { Payload } from '../kit/payload';
import { scenariosById, ScenarioType } from '../scenarios/scenario-type';
import { schedulesById } from './schedule-resolver';
import { ScheduleType } from './schedule-types';

@InputType({ description: 'The schedule that is to be driven.' })
class PickScheduleInput {
  @Field(() => ID, { description: 'The scenario.' })
  scenarioId!: string;

  @Field(() => ID, { nullable: true, description: 'One of its schedules, or null for none.' })
  scheduleId?: string | null;
}

@ObjectType({ description: 'The outcome of picking a schedule.' })
class PickSchedulePayload extends Payload {
  @Field(() => ScenarioType, { nullable: true, description: 'The scenario.' })
  scenario?: ScenarioType;
}

@Resolver(() => ScenarioType)
export class PickResolver {
  @FieldResolver(() => ScheduleType, {
    nullable: true,
    description: 'The schedule that was picked last, for any of its versions. See its `outdated`.',
  })
  async pickedSchedule(
    @Root() { id }: { id: string },
    @Ctx() { load }: Context,
  ): Promise<ScheduleType | undefined> {
    const scheduleId = await load(pickedScheduleIds, id);
    return scheduleId ? load(schedulesById, scheduleId) : undefined;
  }

  @Allow('controller')
  @Mutation(() => PickSchedulePayload, {
    description: 'Remembers a schedule as the one to drive, for everyone.',
  })
  async pickSchedule(
    @Arg('input', () => PickScheduleInput, { description: 'The schedule.' })
    { scenarioId, scheduleId }: PickScheduleInput,
    @Ctx() { deps, load }: Context,
  ): Promise<PickSchedulePayload> {
    await pickSchedule(deps, scenarioId, scheduleId ?? null);
    return { scenario: await load(scenariosById, scenarioId) };
  }
}
