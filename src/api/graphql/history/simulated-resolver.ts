import {
  Arg,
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
} from 'type-graphql';
import {
  removeSimulatedHistory,
  simulatedHistories,
  simulateHistory,
  type SimulatedHistory,
} from '../../../services/shifts/simulated-history';
import type { RecordedConflict } from '../../../store/telemetry/conflicts';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { Payload } from '../kit/payload';
import { ConflictType } from './conflict-types';

@ObjectType('SimulatedHistory', { description: "The part of a network's history that is made up." })
class SimulatedHistoryType implements SimulatedHistory {
  @Field(() => Date, { description: 'The start of its first shift.' })
  since!: Date;

  @Field(() => Date, { description: 'The end of its last.' })
  until!: Date;
}

@InputType({ description: 'A week to make up.' })
class SimulateHistoryInput {
  @Field(() => ID, { description: 'The schedule that is driven each day.' })
  scheduleId!: string;
}

@InputType({ description: 'A made-up week to remove.' })
class RemoveSimulatedHistoryInput {
  @Field(() => ID, { description: 'The network.' })
  networkId!: string;
}

@ObjectType({ description: 'The outcome of making up a week, or of removing it.' })
class SimulatedHistoryPayload extends Payload {
  @Field(() => SimulatedHistoryType, { nullable: true, description: 'What the network has afterwards.' })
  simulatedHistory?: SimulatedHistory;
}

@Resolver(() => ConflictType)
export class SimulatedHistoryResolver {
  @Allow('viewer')
  @Query(() => SimulatedHistoryType, {
    nullable: true,
    description: 'Null where all of the history is real.',
  })
  simulatedHistory(
    @Arg('networkId', () => ID, { description: 'The network.' }) networkId: string,
    @Ctx() { load }: Context,
  ): Promise<SimulatedHistory | undefined> {
    return load(simulatedHistories, networkId);
  }

  @FieldResolver(() => Boolean, { description: 'Whether it lies in a week that `simulateHistory` made up.' })
  async isSimulated(
    @Root() { networkId, atMs }: RecordedConflict,
    @Ctx() { load }: Context,
  ): Promise<boolean> {
    const history = await load(simulatedHistories, networkId);
    return history !== undefined && history.since.getTime() <= atMs && atMs <= history.until.getTime();
  }

  @Allow('controller')
  @Mutation(() => SimulatedHistoryPayload, {
    description:
      'Fills the past week with simulated shifts, positions and conflicts. That week must have no real ones.',
  })
  async simulateHistory(
    @Arg('input', () => SimulateHistoryInput, { description: 'The schedule.' })
    { scheduleId }: SimulateHistoryInput,
    @Ctx() { deps }: Context,
  ): Promise<SimulatedHistoryPayload> {
    return { simulatedHistory: await simulateHistory(deps, scheduleId) };
  }

  @Allow('controller')
  @Mutation(() => SimulatedHistoryPayload, {
    description: 'Removes what `simulateHistory` made, and nothing else.',
  })
  async removeSimulatedHistory(
    @Arg('input', () => RemoveSimulatedHistoryInput, { description: 'The network.' })
    { networkId }: RemoveSimulatedHistoryInput,
    @Ctx() { deps }: Context,
  ): Promise<SimulatedHistoryPayload> {
    await removeSimulatedHistory(deps, networkId);
    return {};
  }
}
