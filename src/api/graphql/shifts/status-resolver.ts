import {
  Arg,
  Field,
  ID,
  Int,
  ObjectType,
  Resolver,
  Root,
  Subscription,
  type SubscribeResolverData,
} from 'type-graphql';
import { requireScope } from '../../../services/access/caller';
import type { DispatchState, DispatchStatus } from '../../../services/shifts/dispatch-status';
import { watchDispatchStatus } from '../../../services/shifts/instructions';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { enumOf } from '../kit/enums';

const DispatchStateEnum = enumOf<DispatchState>('DispatchState', 'Whether instructions are up to date.', {
  dispatching: 'A shift is being dispatched.',
  noShift: 'All is well, and no shift is active.',
  noDispatcher: 'A shift is active, but no server dispatches it. Instructions stand still.',
  noDatabase:
    "This server can't reach the database. Instructions stand still, but for a stop of all vehicles.",
});

@ObjectType('DispatchStatus', { description: "A sign of life from a network's dispatch." })
class DispatchStatusType implements DispatchStatus {
  @Field(() => ID, { description: 'The network.' })
  networkId!: string;

  @Field(() => DispatchStateEnum, { description: 'Whether instructions are up to date.' })
  state!: DispatchState;

  @Field(() => ID, { nullable: true, description: 'The active real shift, if there is one.' })
  shiftId!: string | null;

  @Field(() => Date, {
    nullable: true,
    description: "That shift's second 0, from which instructions count their times.",
  })
  startsAt!: Date | null;

  @Field(() => Boolean, { description: 'Whether a controller has stopped every vehicle.' })
  allStopped!: boolean;

  @Field(() => Date, { description: "The server's clock." })
  at!: Date;

  @Field(() => Int, { description: 'A cab that hears no other status for this long is out of touch.' })
  validForSeconds!: number;
}

@Resolver()
export class StatusResolver {
  @Allow('viewer', 'device')
  @Subscription(() => DispatchStatusType, {
    description: 'Whether a network is being dispatched, and in which shift: on each change, and every 3 s.',
    subscribe({
      args,
      context: { deps, caller },
    }: SubscribeResolverData<unknown, { networkId: string }, Context>) {
      requireScope(caller, { networkId: args.networkId });
      return watchDispatchStatus(deps, args.networkId);
    },
  })
  dispatchStatus(
    @Arg('networkId', () => ID, { description: 'The network.' }) _networkId: string,
    @Root() status: DispatchStatus,
  ): DispatchStatusType {
    return status;
  }
}
