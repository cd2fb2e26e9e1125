import { Arg, Ctx, Field, ID, Int, ObjectType, Query, Resolver } from 'type-graphql';
import { proposeCoverage, type CoverageProposal } from '../../../services/telemetry/coverage';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';

@ObjectType('CoverageProposal', {
  description: 'A segment that seems to have no link. To accept it, set its `noLink`.',
})
class CoverageProposalType implements CoverageProposal {
  @Field(() => ID, { description: "The segment's `from`." })
  from!: string;

  @Field(() => ID, { description: "The segment's `to`." })
  to!: string;

  @Field(() => Int, { description: 'Where the silence usually begins, from `from`.' })
  fromMeters!: number;

  @Field(() => Int, { description: 'Where it usually ends.' })
  toMeters!: number;

  @Field(() => Int, { description: 'How often the segment was driven.' })
  passes!: number;

  @Field(() => Int, { description: 'In how many of those a device fell silent.' })
  silentPasses!: number;

  @Field(() => String, { description: 'The same in words.' })
  message!: string;
}

@Resolver()
export class CoverageResolver {
  @Allow('viewer')
  @Query(() => [CoverageProposalType], {
    description:
      'The segments where devices that report often fall silent, or report only afterwards, and that are not yet marked.',
  })
  coverageProposals(
    @Arg('networkId', () => ID, { description: 'The network.' }) networkId: string,
    @Ctx() { deps }: Context,
  ): Promise<CoverageProposal[]> {
    return proposeCoverage(deps, networkId);
  }
}
