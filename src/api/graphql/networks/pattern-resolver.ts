import {
  Arg,
  Ctx,
  Field,
  FieldResolver,
  ID,
  InputType,
  Mutation,
  ObjectType,
  Resolver,
  Root,
} from 'type-graphql';
import {
  MOST_PATTERN_CHARACTERS,
  MOST_PATTERNS,
  removeRoundPattern,
  roundPatternsOf,
  saveRoundPattern,
} from '../../../services/scenarios/round-patterns';
import { networksById } from '../../../store/networks';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { Payload } from '../kit/payload';
import { NetworkType } from './network-type';

@ObjectType('RoundPattern', { description: 'The work of one round at a face, saved to be added again.' })
class RoundPatternType {
  @Field(() => String, { description: 'Unique within its network.' })
  name!: string;

  @Field(() => String, { description: 'JSON text, as the dashboard writes it.' })
  content!: string;
}

@InputType({ description: 'A pattern to remove.' })
class RemoveRoundPatternInput {
  @Field(() => ID, { description: 'The network.' })
  networkId!: string;

  @Field(() => String, { description: 'The name of the pattern.' })
  name!: string;
}

@InputType({ description: 'A pattern to add, or to put in the place of the one with its name.' })
class SaveRoundPatternInput extends RemoveRoundPatternInput {
  @Field(() => String, { description: `JSON text of at most ${MOST_PATTERN_CHARACTERS} characters.` })
  content!: string;
}

@ObjectType({ description: "The outcome of a change to a network's patterns." })
class RoundPatternPayload extends Payload {
  @Field(() => NetworkType, { nullable: true, description: 'The network.' })
  network?: NetworkType;
}

@Resolver(() => NetworkType)
export class RoundPatternResolver {
  @FieldResolver(() => [RoundPatternType], {
    description: `Its saved rounds by name: ${MOST_PATTERNS} at most.`,
  })
  roundPatterns(@Root() { id }: { id: string }, @Ctx() { deps }: Context): Promise<RoundPatternType[]> {
    return roundPatternsOf(deps.store, id);
  }

  @Allow('controller')
  @Mutation(() => RoundPatternPayload, { description: 'Saves the work of a round under a name.' })
  async saveRoundPattern(
    @Arg('input', () => SaveRoundPatternInput, { description: 'The pattern.' }) input: SaveRoundPatternInput,
    @Ctx() { deps, load }: Context,
  ): Promise<RoundPatternPayload> {
    await saveRoundPattern(deps, input);
    return { network: await load(networksById, input.networkId) };
  }

  @Allow('controller')
  @Mutation(() => RoundPatternPayload, { description: 'Removes a saved round. The work made from it stays.' })
  async removeRoundPattern(
    @Arg('input', () => RemoveRoundPatternInput, { description: 'The pattern.' })
    { networkId, name }: RemoveRoundPatternInput,
    @Ctx() { deps, load }: Context,
  ): Promise<RoundPatternPayload> {
    await removeRoundPattern(deps, networkId, name);
    return { network: await load(networksById, networkId) };
  }
}
