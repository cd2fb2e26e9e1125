// What a controller does to vehicles.
import { Arg, Ctx, Field, Float, ID, InputType, Mutation, Resolver } from 'type-graphql';
import type { SegmentEnds } from '../../../model/scenario';
import { placeOf, recordByHand } from '../../../services/shifts/by-hand';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { SegmentEndsInput } from '../networks/layout-types';
import { ActionPayload, ShiftActionInput, VehicleActionInput } from './action-types';
import { INPUT, perform, withoutNulls } from './perform';

@InputType({
  description: 'Where a vehicle is: at a node, or on a segment. A name that the shift lacks is a visitor.',
})
class PlaceVehicleInput extends VehicleActionInput {
  @Field(() => ID, { nullable: true, description: 'The node.' })
  node?: string | null;

  @Field(() => ID, { nullable: true, description: 'The end of its segment that lies behind it.' })
  from?: string | null;

  @Field(() => ID, { nullable: true, description: 'The end that it faces.' })
  to?: string | null;

  @Field(() => Float, { nullable: true, description: 'How far its front is from `from`; 0 by default.' })
  offsetMeters?: number | null;
}

@InputType({ description: 'A way to give a vehicle.' })
class GuideVehicleInput extends VehicleActionInput {
  @Field(() => ID, { nullable: true, description: 'Where to; out by default.' })
  to?: string | null;
}

@InputType({ description: 'An evacuation: of everyone, to the portals, by default.' })
class EvacuateInput extends ShiftActionInput {
  @Field(() => [SegmentEndsInput], { nullable: true, description: 'Only these segments.' })
  zone?: SegmentEnds[] | null;

  @Field(() => [ID], { nullable: true, description: 'The nodes to go to, in place of the portals.' })
  refuges?: string[] | null;

  @Field(() => ID, { nullable: true, description: 'The one vehicle that may still be sent in.' })
  rescueVehicleId?: string | null;
}

@Resolver()
export class VehicleResolver {
  @Allow('controller')
  @Mutation(() => ActionPayload, {
    description: 'Takes a vehicle out of service. Its trips go to others of its kind.',
  })
  takeOutOfService(
    @Arg('input', () => VehicleActionInput, INPUT) input: VehicleActionInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'takeOutOfService', vehicleId: input.vehicleId }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Returns a vehicle to service.' })
  returnToService(
    @Arg('input', () => VehicleActionInput, INPUT) input: VehicleActionInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'returnToService', vehicleId: input.vehicleId }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Holds a vehicle until it is released.' })
  holdVehicle(
    @Arg('input', () => VehicleActionInput, INPUT) input: VehicleActionInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'hold', vehicleId: input.vehicleId }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Lets a held vehicle go on.' })
  releaseVehicle(
    @Arg('input', () => VehicleActionInput, INPUT) input: VehicleActionInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'release', vehicleId: input.vehicleId }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Brings a vehicle back from wherever it is.' })
  recallVehicle(
    @Arg('input', () => VehicleActionInput, INPUT) input: VehicleActionInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'recall', vehicleId: input.vehicleId }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Says where a vehicle is. That overrules its fixes so far.' })
  async placeVehicle(
    @Arg('input', () => PlaceVehicleInput, INPUT) input: PlaceVehicleInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    const [{ vehicleId, shiftId }, place] = [input, placeOf(withoutNulls(input))];
    const payload = await perform(context, input, () => ({ type: 'placeVehicle', vehicleId, place }));
    await recordByHand(context.deps, shiftId, vehicleId, place);
    return payload;
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, {
    description: 'Says that a vehicle is out of the tunnel, and frees the road that it held.',
  })
  async clearVehicle(
    @Arg('input', () => VehicleActionInput, INPUT) input: VehicleActionInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    const payload = await perform(context, input, () => ({
      type: 'clearVehicle',
      vehicleId: input.vehicleId,
    }));
    await recordByHand(context.deps, input.shiftId, input.vehicleId, 'yard');
    return payload;
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, {
    description: 'Gives a vehicle with no trip, such as a visitor, a way in or out.',
  })
  guideVehicle(
    @Arg('input', () => GuideVehicleInput, INPUT) input: GuideVehicleInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({
      type: 'guideVehicle',
      vehicleId: input.vehicleId,
      to: input.to ?? undefined,
    }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, {
    description: 'Sends vehicles out, people first, and lets none in until `endEvacuation`.',
  })
  evacuate(
    @Arg('input', () => EvacuateInput, INPUT) input: EvacuateInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    const { zone, refuges, rescueVehicleId } = withoutNulls(input);
    return perform(context, input, () => ({ type: 'evacuate', zone, refuges, rescueVehicleId }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Lets work go on after an evacuation.' })
  endEvacuation(
    @Arg('input', () => ShiftActionInput, INPUT) input: ShiftActionInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'endEvacuation' }));
  }
}
