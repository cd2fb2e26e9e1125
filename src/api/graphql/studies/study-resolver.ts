import {
  Arg,
  Args,
  Ctx,
  Field,
  FieldResolver,
  ID,
  InputType,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
  Subscription,
  type SubscribeResolverData,
} from 'type-graphql';
import { outdatedReasons } from '../../../services/scenarios/outdated';
import {
  cancelStudy,
  plannedOf,
  scenarioOf,
  startStudy,
  watchStudy,
} from '../../../services/studies/studies';
import { findStudy, listStudies, type StoredStudy } from '../../../store/studies';
import { Allow } from '../kit/allow';
import { PageArgs, pageOf, type Page } from '../kit/connection';
import type { Context } from '../kit/context';
import { Payload } from '../kit/payload';
import { OUTDATED, scenarioAt, ScenarioType } from '../scenarios/scenario-type';
import { StudyOptionType } from './option-types';
import { StartStudyInput } from './study-inputs';
import { StudyConnection, StudyType, studyView } from './study-type';

type StudyRoot = Pick<StudyType, 'scenarioVersionId'>;
type OptionRoot = Pick<StudyOptionType, 'studyId' | 'finding'>;

@InputType({ description: 'A study to cancel.' })
class CancelStudyInput {
  @Field(() => ID, { description: 'The study.' })
  studyId!: string;
}

@ObjectType({ description: 'The outcome of starting a study.' })
class StartStudyPayload extends Payload {
  @Field(() => StudyType, { nullable: true, description: 'The new study, queued.' })
  study?: StudyType;
}

@ObjectType({ description: 'The outcome of cancelling a study.' })
class CancelStudyPayload extends Payload {
  @Field(() => StudyType, { nullable: true, description: 'The study, with the options that it had.' })
  study?: StudyType;
}

@Resolver(() => StudyType)
class StudyResolver {
  @Allow('viewer')
  @Query(() => StudyType, { nullable: true, description: 'A study by its id.' })
  async study(
    @Arg('id', () => ID, { description: 'Its id.' }) id: string,
    @Ctx() { deps }: Context,
  ): Promise<StudyType | undefined> {
    const study = await findStudy(deps.store, id);
    return study && studyView(study);
  }

  @Allow('viewer')
  @Query(() => StudyConnection, { description: "The studies of all of a scenario's versions, newest first." })
  studies(
    @Arg('scenarioId', () => ID, { description: 'The scenario.' }) scenarioId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { deps: { store, limits } }: Context,
  ): Promise<Page<StudyType>> {
    return pageOf(limits, page, listStudies(store, scenarioId), studyView);
  }

  @FieldResolver(() => ScenarioType, { description: 'The version of the scenario that it is of.' })
  scenario(@Root() { scenarioVersionId }: StudyRoot, @Ctx() context: Context): Promise<ScenarioType> {
    return scenarioAt(context, scenarioVersionId);
  }

  @FieldResolver(() => [String], { description: OUTDATED })
  async outdated(@Root() { scenarioVersionId }: StudyRoot, @Ctx() { load }: Context): Promise<string[]> {
    return (await load(outdatedReasons, scenarioVersionId)) ?? [];
  }

  @Allow('controller')
  @Mutation(() => StartStudyPayload, {
    description: 'Queues a study, which changes nothing of the site. Follow it with `studyUpdated`.',
  })
  async startStudy(
    @Arg('input', () => StartStudyInput, { description: 'What to compare.' })
    { scenarioId, ...request }: StartStudyInput,
    @Ctx() { deps }: Context,
  ): Promise<StartStudyPayload> {
    return { study: studyView(await startStudy(deps, scenarioId, request)) };
  }

  @Allow('controller')
  @Mutation(() => CancelStudyPayload, { description: 'Stops a study. It keeps the options that it has.' })
  async cancelStudy(
    @Arg('input', () => CancelStudyInput, { description: 'The study.' }) { studyId }: CancelStudyInput,
    @Ctx() { deps }: Context,
  ): Promise<CancelStudyPayload> {
    return { study: studyView(await cancelStudy(deps, studyId)) };
  }

  @Allow('viewer')
  @Subscription(() => StudyType, {
    description:
      'The study as it is now, then as its options and its progress change. Completes when it ends.',
    subscribe: ({ args, context }: SubscribeResolverData<unknown, { studyId: string }, Context>) =>
      watchStudy(context.deps, args.studyId),
  })
  studyUpdated(
    @Arg('studyId', () => ID, { description: 'The study.' }) _studyId: string,
    @Root() study: StoredStudy,
  ): StudyType {
    return studyView(study);
  }
}

@Resolver(() => StudyOptionType)
class StudyOptionResolver {
  @FieldResolver(() => String, { description: 'The whole changed scenario, as the JSON of a scenario file.' })
  async scenarioContent(@Root() { studyId, finding }: OptionRoot, @Ctx() { deps }: Context): Promise<string> {
    return JSON.stringify(await scenarioOf(deps, studyId, finding), null, 2);
  }

  @FieldResolver(() => String, { description: 'Its plan, as the JSON of a schedule file.' })
  async planContent(@Root() { studyId, finding }: OptionRoot, @Ctx() { deps }: Context): Promise<string> {
    return JSON.stringify((await plannedOf(deps, studyId, finding)).plan);
  }
}

export const STUDY_RESOLVERS = [StudyResolver, StudyOptionResolver] as const;
