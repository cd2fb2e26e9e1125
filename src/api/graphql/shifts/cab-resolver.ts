// What a driver or a foreman does. A device's key may, so the answers hold nothing of the shift.
import { Arg, Ctx, Field, ID, InputType, Int, Mutation, ObjectType, Resolver } from 'type-graphql';
import type { VehicleKind } from '../../../model/scenario';
import { callVehicle, confirmStopped, reportTap, takeBackTap } from '../../../services/shifts/cab-actions';
import { REPORTERS } from '../../telemetry/access';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { Payload } from '../kit/payload';
import { withoutNulls } from './perform';
import { VehicleKindEnum } from './work-inputs';

@InputType({ description: 'A vehicle of a network.' })
class TakeBackTapInput {
  @Field(() => ID, { description: 'The network.' })
  networkId!: string;

  @Field(() => ID, { description: 'The vehicle.' })
  vehicleId!: string;
}

@InputType({
  description: "A driver's word on where the vehicle is now: at a node, or at a segment's stop line.",
})
class ReportTapInput extends TakeBackTapInput {
  @Field(() => ID, { nullable: true, description: 'The node that it has reached.' })
  node?: string | null;

  @Field(() => ID, { nullable: true, description: 'The end of its segment that lies behind it.' })
  from?: string | null;

  @Field(() => ID, { nullable: true, description: 'The end whose stop line it is at.' })
  to?: string | null;
}

@InputType({ description: 'A vehicle that stands. With no place, it stands within its present permission.' })
class ConfirmStoppedInput extends ReportTapInput {}

@InputType({ description: 'A call for a vehicle, to a network or to one shift.' })
class CallVehicleInput {
  @Field(() => ID, { nullable: true, description: 'The network whose active shift is meant.' })
  networkId?: string | null;

  @Field(() => ID, { nullable: true, description: 'The shift, in place of `networkId`.' })
  shiftId?: string | null;

  @Field(() => ID, { description: 'The node to come to.' })
  site!: string;

  @Field(() => VehicleKindEnum, { nullable: true, description: 'The kind of vehicle.' })
  kind?: VehicleKind | null;

  @Field(() => Int, { nullable: true, description: 'How long it is needed there; 0 by default.' })
  dwellSeconds?: number | null;

  @Field(() => ID, { nullable: true, description: 'Where it goes afterwards.' })
  to?: string | null;

  @Field(() => String, { nullable: true, description: 'What for.' })
  reason?: string | null;
}

@ObjectType({ description: "The outcome of a driver's tap." })
class TapPayload extends Payload {}

@ObjectType({ description: 'The outcome of a call.' })
class CallVehiclePayload extends Payload {
  @Field(() => ID, { nullable: true, description: 'The trip that was made for it.' })
  tripId?: string;

  @Field(() => ID, { nullable: true, description: 'The vehicle that Adit picked.' })
  vehicleId?: string;
}

@Resolver()
export class CabResolver {
  @Allow(...REPORTERS)
  @Mutation(() => TapPayload, {
    description:
      "Stores a tap, dated by the server's clock. It frees road after a few seconds. Sending it again is safe.",
  })
  async reportTap(
    @Arg('input', () => ReportTapInput, { description: 'The vehicle and its place.' }) input: ReportTapInput,
    @Ctx() { deps, caller }: Context,
  ): Promise<TapPayload> {
    await reportTap(deps, caller, withoutNulls(input));
    return {};
  }

  @Allow(...REPORTERS)
  @Mutation(() => TapPayload, {
    description:
      "Strikes a vehicle's last tap from the record, and puts the vehicle back on the road before that place.",
  })
  async takeBackTap(
    @Arg('input', () => TakeBackTapInput, { description: 'The vehicle.' }) input: TakeBackTapInput,
    @Ctx() { deps, caller }: Context,
  ): Promise<TapPayload> {
    await takeBackTap(deps, caller, input);
    return {};
  }

  @Allow(...REPORTERS)
  @Mutation(() => TapPayload, {
    description: 'Says that a vehicle stands, which frees road that was withdrawn from it.',
  })
  async confirmStopped(
    @Arg('input', () => ConfirmStoppedInput, { description: 'The vehicle.' }) input: ConfirmStoppedInput,
    @Ctx() { deps, caller }: Context,
  ): Promise<TapPayload> {
    await confirmStopped(deps, caller, withoutNulls(input));
    return {};
  }

  @Allow(...REPORTERS)
  @Mutation(() => CallVehiclePayload, {
    description: 'Calls a vehicle to a place. Adit picks one, and makes its trip.',
  })
  callVehicle(
    @Arg('input', () => CallVehicleInput, { description: 'Where, and what kind.' }) input: CallVehicleInput,
    @Ctx() { deps, caller }: Context,
  ): Promise<CallVehiclePayload> {
    return callVehicle(deps, caller, withoutNulls(input));
  }
}
