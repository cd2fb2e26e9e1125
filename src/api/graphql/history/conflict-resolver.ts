import {
  Arg,
  Args,
  Ctx,
  FieldResolver,
  Query,
  Resolver,
  Root,
  Subscription,
  type SubscribeResolverData,
} from 'type-graphql';
import { describeConflict } from '../../../model/words';
import {
  completeFilter,
  groupConflicts,
  hotSpots,
  watchConflicts,
  type ConflictChanges,
  type HotSpot,
} from '../../../services/telemetry/conflict-history';
import type { ConflictGrouping } from '../../../store/telemetry/conflict-counts';
import { countAllConflicts, readConflicts } from '../../../store/telemetry/conflict-queries';
import type { RecordedConflict } from '../../../store/telemetry/conflicts';
import { Allow } from '../kit/allow';
import { PageArgs, pageOf, type Page } from '../kit/connection';
import type { Context } from '../kit/context';
import { readTimeKey, timeKeyOf } from '../kit/time-cursor';
import { ConflictFilterInput, filterOf } from './conflict-filter';
import {
  ConflictChangesType,
  ConflictConnection,
  ConflictGroupingEnum,
  ConflictGroupType,
  ConflictType,
  HotSpotType,
} from './conflict-types';

const FilterArg = (): ParameterDecorator =>
  Arg('filter', () => ConflictFilterInput, { description: 'Which conflicts.' }) as ParameterDecorator;

@Resolver(() => ConflictType)
export class ConflictResolver {
  @Allow('viewer')
  @Query(() => ConflictConnection, { description: 'The conflict history, earliest first.' })
  async conflicts(
    @FilterArg() input: ConflictFilterInput,
    @Arg('newestFirst', () => Boolean, { nullable: true, description: 'Turns the order round.' })
    newestFirst: boolean | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { deps }: Context,
  ): Promise<Page<RecordedConflict>> {
    const { store, limits } = deps;
    const filter = await completeFilter(deps, filterOf(input));
    const readBy = (isFalling: boolean) => (limit: number, key?: string) => {
      const after = key === undefined ? undefined : readTimeKey(key);
      return readConflicts(store, filter, {
        limit,
        newestFirst: isFalling,
        after: after && { ...after, id: after.tieBreak },
      });
    };
    return pageOf<RecordedConflict>(limits, page, {
      read: readBy(newestFirst === true),
      readBack: readBy(newestFirst !== true),
      keyOf: ({ atMs, id }) => timeKeyOf(atMs, id),
      count: () => countAllConflicts(store, filter),
    });
  }

  @Allow('viewer')
  @Query(() => [ConflictGroupType], {
    description:
      'Counts conflicts by any of their traits. Groups come in order of time, then the largest first; empty ones are left out.',
  })
  async conflictGroups(
    @FilterArg() filter: ConflictFilterInput,
    @Arg('by', () => [ConflictGroupingEnum], { description: 'One group for each combination of these.' })
    by: ConflictGrouping[],
    @Arg('timeZone', () => String, {
      nullable: true,
      description: "An IANA name, for hours and days. By default the network's, or else UTC.",
    })
    timeZone: string | null,
    @Ctx() { deps }: Context,
  ): Promise<ConflictGroupType[]> {
    const groups = await groupConflicts(deps, filterOf(filter), by, timeZone ?? undefined);
    return groups.map(({ from, to, startMs, ...rest }) => ({
      ...rest,
      segment: from === undefined || to === undefined ? undefined : { from, to },
      startsAt: startMs === undefined ? undefined : new Date(startMs),
    }));
  }

  @Allow('viewer')
  @Query(() => [HotSpotType], { description: 'Every node with conflicts, the one with the most first.' })
  hotSpots(@FilterArg() filter: ConflictFilterInput, @Ctx() { deps }: Context): Promise<HotSpot[]> {
    return hotSpots(deps, filterOf(filter));
  }

  @Allow('viewer')
  @Subscription(() => ConflictChangesType, {
    description: 'The latest conflicts, and then each one that is recorded, corrected or withdrawn.',
    subscribe: ({
      args,
      context,
    }: SubscribeResolverData<unknown, { filter: ConflictFilterInput }, Context>) =>
      watchConflicts(context.deps, filterOf(args.filter)),
  })
  conflictsUpdated(
    @FilterArg() _filter: ConflictFilterInput,
    @Root() changes: ConflictChanges,
  ): ConflictChanges {
    return changes;
  }

  @FieldResolver(() => Date, { description: 'When the later vehicle is at the node.' })
  at(@Root() { atMs }: { atMs: number }): Date {
    return new Date(atMs);
  }

  @FieldResolver(() => String, { description: 'Who and where, in words.' })
  description(@Root() conflict: RecordedConflict): string {
    return describeConflict(conflict);
  }
}
