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
import { runAsDriven, watchRunAsDriven, type RunAsDriven } from '../../../services/driven/driven-fronts';
import {
  cancelRun,
  findRun,
  listRuns,
  runIdsOfScenarios,
  runsById,
  watchRun,
  type Run,
} from '../../../services/runs/runs';
import { outdatedReasons } from '../../../services/scenarios/outdated';
import type { RunStatus } from '../../../store/generated/client';
import { listingOf } from '../../../store/listing';
import { Allow } from '../kit/allow';
import { PageArgs, pageOf, type Page } from '../kit/connection';
import type { Context } from '../kit/context';
import { Payload } from '../kit/payload';
import { OUTDATED, scenarioAt, ScenarioType } from '../scenarios/scenario-type';
import { DrivenFrontType, drivenFrontView } from './driven-types';
import { RunConnection, RunStatusEnum, RunType, runView } from './run-type';

@InputType({ description: 'A run to cancel.' })
class CancelRunInput {
  @Field(() => ID, { description: 'The run.' })
  runId!: string;
}

@ObjectType({ description: 'The outcome of cancelling a run.' })
class CancelRunPayload extends Payload {
  @Field(() => RunType, { nullable: true, description: 'The run, with the front that it had.' })
  run?: RunType;
}

@Resolver(() => RunType)
export class RunResolver {
  @Allow('viewer')
  @Query(() => RunType, { nullable: true, description: 'A run by its id.' })
  async run(
    @Arg('id', () => ID, { description: 'Its id.' }) id: string,
    @Ctx() { deps }: Context,
  ): Promise<RunType | null> {
    const run = await findRun(deps.store, id);
    return run && runView(run);
  }

  @Allow('viewer')
  @Query(() => RunConnection, { description: 'All runs, newest first.' })
  runs(
    @Arg('status', () => RunStatusEnum, { nullable: true, description: 'Only those with this status.' })
    status: RunStatus | null,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { deps: { store, limits } }: Context,
  ): Promise<Page<RunType>> {
    return pageOf(limits, page, listRuns(store, status ?? undefined), runView);
  }

  @FieldResolver(() => ScenarioType, { description: 'The version of the scenario that it plans for.' })
  scenario(
    @Root() { scenarioVersionId }: { scenarioVersionId: string },
    @Ctx() context: Context,
  ): Promise<ScenarioType> {
    return scenarioAt(context, scenarioVersionId);
  }

  @FieldResolver(() => [String], { description: OUTDATED })
  async outdated(
    @Root() { scenarioVersionId }: { scenarioVersionId: string },
    @Ctx() { load }: Context,
  ): Promise<string[]> {
    return (await load(outdatedReasons, scenarioVersionId)) ?? [];
  }

  @FieldResolver(() => DrivenFrontType, {
    complexity: 1000,
    description:
      'Its plans as they are driven. They are driven in the background, once the run has ended and this is asked for.',
  })
  async driven(@Root() { id }: { id: string }, @Ctx() { deps }: Context): Promise<DrivenFrontType> {
    return drivenFrontView(await runAsDriven(deps, id));
  }

  @Allow('viewer')
  @Subscription(() => DrivenFrontType, {
    description: "A run's `driven` as it is now, and then after each shift. Completes when it is final.",
    subscribe: ({ args, context }: SubscribeResolverData<unknown, { runId: string }, Context>) =>
      watchRunAsDriven(context.deps, args.runId),
  })
  runDriven(
    @Arg('runId', () => ID, { description: 'The run.' }) _runId: string,
    @Root() state: RunAsDriven,
  ): DrivenFrontType {
    return drivenFrontView(state);
  }

  @Allow('controller')
  @Mutation(() => CancelRunPayload, { description: 'Stops a queued or running run. It keeps its front.' })
  async cancelRun(
    @Arg('input', () => CancelRunInput, { description: 'The run.' }) { runId }: CancelRunInput,
    @Ctx() { deps }: Context,
  ): Promise<CancelRunPayload> {
    return { run: runView(await cancelRun(deps, runId)) };
  }

  @Allow('viewer')
  @Subscription(() => RunType, {
    description: 'The run as it is now, then each new status and better front. Completes when the run ends.',
    subscribe: ({ args, context }: SubscribeResolverData<unknown, { runId: string }, Context>) =>
      watchRun(context.deps, args.runId),
  })
  runUpdated(@Arg('runId', () => ID, { description: 'The run.' }) _runId: string, @Root() run: Run): RunType {
    return runView(run);
  }
}

@Resolver(() => ScenarioType)
export class ScenarioRunsResolver {
  @Allow('viewer')
  @FieldResolver(() => RunConnection, { description: 'The runs of all its versions, newest first.' })
  async runs(
    @Root() { id }: { id: string },
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { deps, load }: Context,
  ): Promise<Page<RunType>> {
    const entries = (await load(runIdsOfScenarios, id)) ?? [];
    const listing = listingOf(entries, (entry) => entry.id, 'falling');
    return pageOf(deps.limits, page, listing, async (entry) => {
      const run = await load(runsById, entry.id);
      return run && runView(run);
    });
  }
}
