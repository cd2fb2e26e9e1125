import {
  Arg,
  Field,
  Float,
  ID,
  ObjectType,
  Resolver,
  Root,
  Subscription,
  type SubscribeResolverData,
} from 'type-graphql';
import { requireScope } from '../../../services/access/caller';
import { watchLights, type LightState } from '../../../services/shifts/light-states';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';

@ObjectType('Light', { description: 'A traffic light at one end of a single lane.' })
class LightType implements LightState {
  @Field(() => ID, { description: 'The node where it stands.' })
  node!: string;

  @Field(() => ID, { description: 'The next node of the way in that it guards.' })
  toward!: string;

  @Field(() => Boolean, { description: 'Whether vehicles may enter.' })
  isGreen!: boolean;

  @Field(() => Float, {
    description: 'The light must go red by itself after this long, unless another green comes. 0 for a red.',
  })
  validForSeconds!: number;

  @Field(() => [ID], { description: 'The vehicles that a green is meant for.' })
  vehicleIds!: string[];
}

@Resolver()
export class LightResolver {
  @Allow('viewer', 'device')
  @Subscription(() => [LightType], {
    description:
      "All of a network's lights, then those that change and the greens that are renewed. It goes on from shift to shift.",
    subscribe({
      args,
      context: { deps, caller },
    }: SubscribeResolverData<unknown, { networkId: string }, Context>) {
      requireScope(caller, { networkId: args.networkId });
      return watchLights(deps, args.networkId);
    },
  })
  lightsUpdated(
    @Arg('networkId', () => ID, { description: 'The network.' }) _networkId: string,
    @Root() lights: LightState[],
  ): LightType[] {
    return lights;
  }
}
