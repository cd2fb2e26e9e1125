import { Arg, Ctx, Field, ID, InputType, Int, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import { InputError, type Fault } from '../../../model/fault';
import { readScenarioAside } from '../../../services/scenarios/check-aside';
import { moveScenario, previewUpdate, updateScenario } from '../../../services/scenarios/update-scenario';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { Payload, UserErrorType } from '../kit/payload';
import {
  ChangeType,
  changeView,
  EditPayload,
  EXPECTED_VERSION,
  LEFT_BEHIND,
  MOVE_OTHERS,
  RenameType,
  SHIFT_EFFECTS,
} from '../networks/change-types';
import { scenariosById, ScenarioType } from './scenario-type';

@InputType({ description: 'A scenario to put in the place of a stored one.' })
class UpdateScenarioInput {
  @Field(() => ID, { description: 'The stored scenario.' })
  scenarioId!: string;

  @Field(() => String, { description: "The whole scenario's JSON." })
  content!: string;

  @Field(() => Int, { nullable: true, description: EXPECTED_VERSION })
  expectedVersion?: number | null;

  @Field(() => [RenameType], { nullable: true, description: 'What has a new id in `content`.' })
  renames?: RenameType[] | null;

  @Field(() => Boolean, { nullable: true, description: MOVE_OTHERS })
  moveOthers?: boolean | null;

  @Field(() => String, { nullable: true, description: "Why, for the list of the network's versions." })
  note?: string | null;
}

@ObjectType({ description: 'The outcome of an update.' })
class UpdateScenarioPayload extends EditPayload {
  @Field(() => ScenarioType, { nullable: true, description: 'The scenario after the change.' })
  scenario?: ScenarioType;

  @Field(() => [UserErrorType], { description: LEFT_BEHIND })
  leftBehind?: Fault[];
}

@ObjectType('ScenarioUpdatePreview', { description: 'What an update of a scenario would do.' })
class UpdatePreviewType {
  @Field(() => [UserErrorType], { description: 'What would stop it. With any, the other lists are empty.' })
  faults: Fault[] = [];

  @Field(() => [UserErrorType], { description: 'What is allowed, but may not be meant.' })
  warnings: Fault[] = [];

  @Field(() => [ChangeType], { description: 'What differs from the stored scenario.' })
  changes: ChangeType[] = [];

  @Field(() => [String], { description: SHIFT_EFFECTS })
  shiftEffects: string[] = [];

  @Field(() => [UserErrorType], { description: LEFT_BEHIND })
  leftBehind: Fault[] = [];
}

@InputType({ description: 'A scenario to bring up to date.' })
class MoveScenarioInput {
  @Field(() => ID, { description: 'The scenario.' })
  scenarioId!: string;
}

@ObjectType({ description: 'The outcome of moving a scenario.' })
class MoveScenarioPayload extends Payload {
  @Field(() => ScenarioType, { nullable: true, description: 'The scenario after the move.' })
  scenario?: ScenarioType;
}

@Resolver()
export class UpdateScenarioResolver {
  @Allow('controller')
  @Query(() => UpdatePreviewType, {
    complexity: 10_000,
    description: 'Checks what `updateScenario` would be given, and stores nothing.',
  })
  async previewScenarioUpdate(
    @Arg('input', () => UpdateScenarioInput, { description: 'The scenario.' }) input: UpdateScenarioInput,
    @Ctx() { deps }: Context,
  ): Promise<UpdatePreviewType> {
    try {
      const preview = await previewUpdate(deps, input, await readScenarioAside(deps, input.content));
      return { ...preview, faults: [], changes: preview.changes.map(changeView) };
    } catch (error) {
      if (error instanceof InputError) return { ...new UpdatePreviewType(), faults: error.faults };
      throw error;
    }
  }

  @Allow('controller')
  @Mutation(() => UpdateScenarioPayload, {
    description:
      'Makes a new version of a scenario, and of its network if the roads or fleet differ. Past schedules stay as they are.',
  })
  async updateScenario(
    @Arg('input', () => UpdateScenarioInput, { description: 'The scenario.' }) input: UpdateScenarioInput,
    @Ctx() { deps, load, caller }: Context,
  ): Promise<UpdateScenarioPayload> {
    const scenario = await readScenarioAside(deps, input.content);
    const outcome = await updateScenario(deps, { ...input, author: caller.name }, scenario);
    return { ...outcome, scenario: await load(scenariosById, input.scenarioId) };
  }

  @Allow('controller')
  @Mutation(() => MoveScenarioPayload, {
    description:
      "Puts a scenario's work on the roads and fleet that its network has now, following what was renamed since.",
  })
  async moveScenario(
    @Arg('input', () => MoveScenarioInput, { description: 'The scenario.' })
    { scenarioId }: MoveScenarioInput,
    @Ctx() { deps, load }: Context,
  ): Promise<MoveScenarioPayload> {
    await moveScenario(deps, scenarioId);
    return { scenario: await load(scenariosById, scenarioId) };
  }
}
