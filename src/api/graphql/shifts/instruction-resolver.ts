import { Arg, ID, Resolver, Root, Subscription, type SubscribeResolverData } from 'type-graphql';
import type { Instruction } from '../../../dispatch/outputs';
import { requireScope, AccessError } from '../../../services/access/caller';
import {
  watchInstructions,
  watchShiftInstructions,
  type InstructionNews,
} from '../../../services/shifts/instructions';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { InstructionType, InstructionUpdateType } from './instruction-types';

type Request<Args> = SubscribeResolverData<unknown, Args & { vehicleId?: string | null }, Context>;

const VEHICLE_ARG = {
  nullable: true,
  description: "Only this vehicle's. By default, all that the key may read.",
};

@Resolver()
export class InstructionResolver {
  @Allow('viewer', 'device')
  @Subscription(() => InstructionType, {
    description: 'The current instructions of a shift, then each new one. Completes when the shift ends.',
    async subscribe({ args, context: { deps, caller } }: Request<{ shiftId: string }>) {
      const { networkId, rehearsalSpeed } = await deps.shiftStates.current(args.shiftId);
      const vehicleId = args.vehicleId ?? caller.vehicleId;
      requireScope(caller, { networkId, vehicleId });
      if (caller.role === 'device' && rehearsalSpeed !== null) {
        throw new AccessError('FORBIDDEN', "A device's key may not read the instructions of a rehearsal.");
      }
      return watchShiftInstructions(deps, args.shiftId, vehicleId);
    },
  })
  instructions(
    @Arg('shiftId', () => ID, { description: 'The shift.' }) _shiftId: string,
    @Arg('vehicleId', () => ID, VEHICLE_ARG) _vehicleId: string | null,
    @Root() instruction: Instruction,
  ): InstructionType {
    return instruction;
  }

  @Allow('viewer', 'device')
  @Subscription(() => InstructionUpdateType, {
    description:
      "As `instructions`, for whichever real shift of a network is active. It goes on from shift to shift, so it suits a cab's display.",
    subscribe({ args, context: { deps, caller } }: Request<{ networkId: string }>) {
      const scope = { networkId: args.networkId, vehicleId: args.vehicleId ?? caller.vehicleId };
      requireScope(caller, scope);
      return watchInstructions(deps, scope);
    },
  })
  networkInstructions(
    @Arg('networkId', () => ID, { description: 'The network.' }) _networkId: string,
    @Arg('vehicleId', () => ID, VEHICLE_ARG) _vehicleId: string | null,
    @Root() update: InstructionNews,
  ): InstructionUpdateType {
    return update;
  }
}
