import { Field, ID, Int, ObjectType } from 'type-graphql';
import { indexById } from '../../../model/collections';
import { loadNetworkVersions } from '../../../store/networks';
import type { Database } from '../../../store/store';
import { connectionOf } from '../kit/connection';
import { NetworkContentType } from './layout-types';

@ObjectType('Network', {
  description: 'A work site, with its current roads and fleet. It outlives scenarios and shifts.',
})
export class NetworkType extends NetworkContentType {
  @Field(() => ID, { description: 'Its id.' })
  id!: string;

  @Field(() => String, { description: 'At first, the name of the scenario that it was made for.' })
  name!: string;

  @Field(() => Int, {
    description: 'The number of its current version. Each change to its roads or fleet makes a new one.',
  })
  version!: number;

  @Field(() => Date, { description: 'When it was made.' })
  createdAt!: Date;
}

export const NetworkConnection = connectionOf('Network', () => NetworkType);

/** For `context.load`. */
export async function networksById(
  database: Database,
  ids: readonly string[],
): Promise<Map<string, NetworkType>> {
  const rows = await database.prisma.$queryRaw<
    (Omit<NetworkType, keyof NetworkContentType> & { versionId: string })[]
  >`
    SELECT networks.id, name, number AS version, networks.created_at AS "createdAt", version.id AS "versionId"
    FROM networks JOIN network_versions version ON version.network_id = networks.id AND number = current_version
    WHERE networks.id = ANY(${ids})`;
  const contents = await loadNetworkVersions(
    database,
    rows.map(({ versionId }) => versionId),
  );
  return indexById(
    rows.flatMap((row) => {
      const content = contents.get(row.versionId);
      return content ? { ...row, ...content } : [];
    }),
  );
}
