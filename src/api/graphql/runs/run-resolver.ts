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
import { groupBy } from '../../../model/collections';
import { cancelRun, findRun, watchRun, WITH_FRONT, type Run } from '../../../services/runs/runs';
import type { RunStatus } from '../../../store/generated/client';
import type { Database } from '../../../store/store';
import { Allow } from '../kit/allow';
import { PageArgs, pageOf, pageOfNewest, type Page } from '../kit/connection';
import type { Context } from '../kit/context';
import { Payload } from '../kit/payload';
import { scenarioAt, ScenarioType } from '../scenarios/scenario-type';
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
    const where = { status: status ?? undefined };
    return pageOfNewest(
      limits,
      page,
      async (query) =>
        (
          await store.prisma.run.findMany({
            ...query,
            where: { ...query.where, ...where },
            include: WITH_FRONT,
          })
        ).map(runView),
      () => store.prisma.run.count({ where }),
    );
  }

  @FieldResolver(() => ScenarioType, { description: 'The version of the scenario that it plans for.' })
  scenario(
    @Root() { scenarioVersionId }: { scenarioVersionId: string },
    @Ctx() context: Context,
  ): Promise<ScenarioType> {
    return scenarioAt(context, scenarioVersionId);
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

async function runsOfScenarios(
  { prisma }: Database,
  ids: readonly string[],
): Promise<Map<string, { id: string }[]>> {
  const runs = await prisma.run.findMany({
    where: { scenarioVersion: { scenarioId: { in: [...ids] } } },
    orderBy: { id: 'desc' },
    select: { id: true, scenarioVersion: { select: { scenarioId: true } } },
  });
  return groupBy(runs, (run) => run.scenarioVersion.scenarioId);
}

async function runsById({ prisma }: Database, ids: readonly string[]): Promise<Map<string, RunType>> {
  const runs = await prisma.run.findMany({ where: { id: { in: [...ids] } }, include: WITH_FRONT });
  return new Map(runs.map((run) => [run.id, runView(run)]));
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
    const entries = (await load(runsOfScenarios, id)) ?? [];
    return pageOf<RunType>(deps.limits, page, {
      async read(take, after) {
        const onPage = entries.filter((entry) => after === undefined || entry.id < after).slice(0, take);
        const runs = await Promise.all(onPage.map((entry) => load(runsById, entry.id)));
        return runs.filter((run) => run !== undefined);
      },
      keyOf: (run) => run.id,
      count: () => entries.length,
    });
  }
}
