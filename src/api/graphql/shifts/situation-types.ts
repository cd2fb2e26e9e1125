import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import type { Instruction, VehicleState, WaitingTrip } from '../../../dispatch/outputs';
import type { Restriction } from '../../../model/restriction';
import { enumOf } from '../kit/enums';
import { InstructionType } from './instruction-types';

@ObjectType('Place', { description: 'Either a node, or a point on a segment with the direction of travel.' })
class PlaceType {
  @Field(() => ID, { nullable: true, description: 'The node.' })
  node?: string;

  @Field(() => ID, { nullable: true, description: 'The end of the segment that lies behind.' })
  from?: string;

  @Field(() => ID, { nullable: true, description: 'The end that lies ahead.' })
  to?: string;

  @Field(() => Float, { nullable: true, description: 'The distance from `from`.' })
  offsetMeters?: number;
}

@ObjectType('ShiftVehicle', { description: 'A vehicle as the dispatcher sees it.' })
export class ShiftVehicleType implements VehicleState {
  @Field(() => ID, { description: 'The vehicle.' })
  vehicleId!: string;

  @Field(() => PlaceType, {
    nullable: true,
    description: 'Its last place on the network, with a trip or without. Null in the yard.',
  })
  place?: VehicleState['place'];

  @Field(() => Float, { nullable: true, description: "The time of its last fix, from the shift's start." })
  lastFixSeconds?: number;

  @Field(() => ID, { nullable: true, description: 'The trip that it drives, or drives next.' })
  tripId?: string;

  @Field(() => Int, {
    nullable: true,
    description: "The last node of that trip's route that it has reached.",
  })
  routeIndex?: number;

  @Field(() => Boolean, { description: 'Whether it carries a load.' })
  loaded!: boolean;

  @Field(() => Float, { description: 'How much later than first planned that trip is expected to end.' })
  latenessSeconds!: number;

  @Field(() => Boolean, { description: 'False once a controller has taken it out of service.' })
  inService!: boolean;

  @Field(() => Boolean, { description: 'Whether a controller holds it.' })
  held!: boolean;

  @Field(() => Float, { description: 'How far it reaches back from `place`.' })
  lengthMeters!: number;

  @Field(() => Float, {
    nullable: true,
    description: 'Where its place is measured: its front may be so much further on.',
  })
  aheadMeters?: number;

  @Field(() => Boolean, {
    description: 'Whether it is known only from its positions, or from being placed by hand.',
  })
  visitor!: boolean;

  @Field(() => Boolean, {
    description: 'Whether road that was withdrawn from it is reserved until it is known to stand.',
  })
  mustConfirmStop!: boolean;

  @Field(() => [ID], {
    description: 'The nodes of that road, from where it was last seen. Empty if there is none.',
  })
  unconfirmedRoad!: string[];

  @Field(() => InstructionType, { nullable: true, description: 'Null when it has no trip left.' })
  instruction?: Instruction;
}

export const RestrictionKindEnum = enumOf<Restriction['type']>(
  'RestrictionKind',
  'What is done to a segment.',
  {
    close: 'No vehicle enters it.',
    narrow: 'It is a single lane.',
    limitSpeed: 'It has a lower speed limit.',
  },
);

@ObjectType('Restriction', { description: 'A passing change to a segment, in both directions.' })
export class RestrictionType {
  @Field(() => RestrictionKindEnum, { name: 'kind', description: 'What is done.' })
  type!: Restriction['type'];

  @Field(() => ID, { description: 'One end of the segment.' })
  from!: string;

  @Field(() => ID, { description: 'The other end.' })
  to!: string;

  @Field(() => Float, { description: "When it began, from the shift's start." })
  sinceSeconds!: number;

  @Field(() => Float, { nullable: true, description: 'When it ends. Null where no end is known.' })
  untilSeconds?: number;

  @Field(() => Float, { nullable: true, description: 'The limit, for `LIMIT_SPEED`.' })
  speedLimitKph?: number;
}

@ObjectType('WaitingTrip', { description: "A trip that can't be done, or finished, as things stand." })
export class WaitingTripType implements WaitingTrip {
  @Field(() => ID, { description: 'The trip.' })
  tripId!: string;

  @Field(() => ID, { description: 'Its vehicle.' })
  vehicleId!: string;

  @Field(() => String, { description: 'What stands in its way.' })
  reason!: string;
}
