import { Arg, Args, Ctx, Field, FieldResolver, Int, ObjectType, Resolver, Root } from 'type-graphql';
import { changesOf } from '../../../services/scenarios/version-changes';
import type { NetworkVersion } from '../../../store/generated/client';
import {
  listNetworkVersions,
  networkVersionAt,
  renamesOf,
  type NetworkRename,
} from '../../../store/network-versions';
import { loadNetworkVersions } from '../../../store/networks';
import { notFound } from '../../../store/rows';
import { connectionOf, PageArgs, pageOf, type Page } from '../kit/connection';
import type { Context } from '../kit/context';
import { ChangeType, changeView, RenameType } from './change-types';
import { NetworkContentType } from './layout-types';
import { NetworkType } from './network-type';

@ObjectType('NetworkVersion', { description: "A network's roads and fleet at one time. It never changes." })
class NetworkVersionType extends NetworkContentType {
  @Field(() => Int, { description: 'Counts from 1.' })
  number!: number;

  @Field(() => Date, { description: 'When it was made.' })
  createdAt!: Date;

  @Field(() => String, {
    nullable: true,
    description: 'The name of the key that made it. Null for an example, and for what release 0.1.0 stored.',
  })
  author?: string | null;

  @Field(() => String, { nullable: true, description: 'What its author said of it.' })
  note?: string | null;

  @Field(() => [RenameType], { description: 'What got a new id in it.' })
  renames!: NetworkRename[];

  row!: NetworkVersion;
}

const NetworkVersionConnection = connectionOf('NetworkVersion', () => NetworkVersionType);

async function versionView({ load }: Context, row: NetworkVersion): Promise<NetworkVersionType> {
  const content = await load(loadNetworkVersions, row.id);
  if (!content) throw notFound('network', row.networkId);
  return { ...row, ...content, renames: renamesOf(row), row };
}

@Resolver(() => NetworkVersionType)
export class NetworkVersionResolver {
  @FieldResolver(() => [ChangeType], {
    complexity: 1000,
    description: 'What differs from the version before. Empty for the first.',
  })
  async changes(
    @Root() { row }: Pick<NetworkVersionType, 'row'>,
    @Ctx() { deps }: Context,
  ): Promise<ChangeType[]> {
    return (await changesOf(deps.store, row)).map(changeView);
  }
}

@Resolver(() => NetworkType)
export class NetworkVersionsResolver {
  @FieldResolver(() => NetworkVersionConnection, {
    description:
      'The versions that it has had, newest first. One that only an outdated scenario has is left out.',
  })
  async versions(
    @Root() { id }: { id: string },
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() context: Context,
  ): Promise<Page<NetworkVersionType>> {
    const { store, limits } = context.deps;
    return pageOf(limits, page, await listNetworkVersions(store, id), (row) => versionView(context, row));
  }

  @FieldResolver(() => NetworkVersionType, {
    description:
      'The version on which the positions and conflicts of a moment are judged: that of the real shift that ran then, or else the one that was current.',
  })
  async versionAt(
    @Root() { id }: { id: string },
    @Arg('at', () => Date, { description: 'The moment.' }) at: Date,
    @Ctx() context: Context,
  ): Promise<NetworkVersionType> {
    const row = await networkVersionAt(context.deps.store, id, at.getTime());
    if (!row) throw notFound('network', id);
    return versionView(context, row);
  }
}
