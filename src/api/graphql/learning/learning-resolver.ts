import { Arg, Ctx, Field, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import { acceptLearning, learnNetwork } from '../../../services/learning/learning';
import { networksById } from '../../../store/networks';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { EditPayload } from '../networks/change-types';
import { NetworkType } from '../networks/network-type';
import { AcceptLearnedTimesInput, LearnedTimesInput, LearnedTimesType } from './learning-types';

@ObjectType({ description: 'The outcome of accepting learned times.' })
class AcceptLearnedTimesPayload extends EditPayload {
  @Field(() => NetworkType, { nullable: true, description: 'The network afterwards.' })
  network?: NetworkType;
}

@Resolver()
export class LearningResolver {
  @Allow('viewer')
  @Query(() => LearnedTimesType, {
    description:
      "Driving times and dwells as a network's latest shifts show them, without the time spent held.",
  })
  learnedTimes(
    @Arg('input', () => LearnedTimesInput, { description: 'The history.' }) input: LearnedTimesInput,
    @Ctx() { deps }: Context,
  ): Promise<LearnedTimesType> {
    return learnNetwork(deps, input);
  }

  @Allow('controller')
  @Mutation(() => AcceptLearnedTimesPayload, {
    description:
      "Writes `learnedTimes` into a new version of the network, beside the set values. The scenarios on the network's current version move to it.",
  })
  async acceptLearnedTimes(
    @Arg('input', () => AcceptLearnedTimesInput, { description: 'The history.' })
    input: AcceptLearnedTimesInput,
    @Ctx() { deps, load, caller }: Context,
  ): Promise<AcceptLearnedTimesPayload> {
    const outcome = await acceptLearning(deps, input, caller.name);
    return { ...outcome, network: await load(networksById, input.networkId) };
  }
}
