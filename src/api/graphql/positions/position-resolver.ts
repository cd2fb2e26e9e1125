import {
  Arg,
  Args,
  Ctx,
  ID,
  Mutation,
  Query,
  Resolver,
  Root,
  Subscription,
  type SubscribeResolverData,
} from 'type-graphql';
import { positionOf, type ReportedPosition } from '../../../services/telemetry/position';
import {
  latestPositions,
  positionsAt,
  trackQueryOf,
  watchPositions,
} from '../../../services/telemetry/position-history';
import { refuseLongBatch, reportPositions } from '../../../services/telemetry/report-positions';
import { countTracks, readTracks, readTracksBack } from '../../../store/telemetry/positions';
import { reporterOf, REPORTERS } from '../../telemetry/access';
import { Allow } from '../kit/allow';
import { PageArgs, pageOf, type Page } from '../kit/connection';
import type { Context } from '../kit/context';
import { readTimeKey, timeKeyOf } from '../kit/time-cursor';
import { sentLengthOf } from '../transport/batch-size';
import {
  PositionConnection,
  PositionFilter,
  PositionType,
  ReportPositionsInput,
  ReportPositionsPayload,
} from './position-types';

const NetworkIdArg = (): ParameterDecorator =>
  Arg('networkId', () => ID, { description: 'The network.' }) as ParameterDecorator;

@Resolver()
export class PositionResolver {
  @Allow(...REPORTERS)
  @Mutation(() => ReportPositionsPayload, {
    description: 'Stores fixes. A bad one gets its own user error, and the others are accepted.',
  })
  async reportPositions(
    @Arg('input', () => ReportPositionsInput, { description: 'The fixes.' })
    { networkId, positions }: ReportPositionsInput,
    @Ctx() context: Context,
  ): Promise<ReportPositionsPayload> {
    const { deps, caller } = context;
    refuseLongBatch(sentLengthOf(context, positions));
    return reportPositions(deps.telemetry.ingest, reporterOf(caller, networkId), positions);
  }

  @Allow('viewer')
  @Query(() => [PositionType], { description: 'The latest position of each vehicle that has reported.' })
  positions(@NetworkIdArg() networkId: string, @Ctx() { deps }: Context): Promise<ReportedPosition[]> {
    return latestPositions(deps, networkId);
  }

  @Allow('viewer')
  @Query(() => [PositionType], {
    description:
      'Where each vehicle was at a past moment, interpolated between its fixes. In a long silence it is its last fix, with the time of that.',
  })
  positionsAt(
    @NetworkIdArg() networkId: string,
    @Arg('at', () => Date, { description: 'The moment.' }) at: Date,
    @Ctx() { deps }: Context,
  ): Promise<ReportedPosition[]> {
    return positionsAt(deps, networkId, at.getTime());
  }

  @Allow('viewer')
  @Query(() => PositionConnection, {
    description: "Stored fixes, earliest first: one vehicle's track, or everyone's for replay.",
  })
  async positionHistory(
    @Arg('filter', () => PositionFilter, { description: 'Which fixes.' }) filter: PositionFilter,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { deps }: Context,
  ): Promise<Page<ReportedPosition>> {
    const query = await trackQueryOf(deps, filter);
    const readBy = (read: typeof readTracks) => async (take: number, key?: string) => {
      const beyond = key === undefined ? undefined : readTimeKey(key);
      const fixes = await read(
        deps.store,
        query,
        take,
        beyond && { ...beyond, sequence: Number(beyond.tieBreak) },
      );
      return fixes.map((fix) => ({ ...positionOf(fix), sequence: fix.sequence }));
    };
    return pageOf<ReportedPosition & { sequence: number }>(deps.limits, page, {
      read: readBy(readTracks),
      readBack: readBy(readTracksBack),
      keyOf: ({ at, sequence }) => timeKeyOf(at.getTime(), sequence),
      count: () => countTracks(deps.store, query),
    });
  }

  @Allow('viewer')
  @Subscription(() => [PositionType], {
    description:
      "Each vehicle's latest position, and then those that have changed, at most 40 times a second. Keep them by `vehicleId`.",
    subscribe: ({ args, context }: SubscribeResolverData<unknown, { networkId: string }, Context>) =>
      watchPositions(context.deps, args.networkId),
  })
  positionsUpdated(
    @NetworkIdArg() _networkId: string,
    @Root() positions: ReportedPosition[],
  ): ReportedPosition[] {
    return positions;
  }
}
