import { Field, Float, ID, InputType, Int, ObjectType } from 'type-graphql';
import type { Command } from '../../../dispatch/inputs';
import type { Leg } from '../../../model/scenario';
import type { ShiftAction } from '../../../store/generated/client';
import { connectionOf } from '../kit/connection';
import { enumOf } from '../kit/enums';
import { LegEnum } from '../scenarios/scenario-type';
import { ShiftPayload } from './shift-type';

const ActionKindEnum = enumOf<Command['type']>('ActionKind', 'What a controller did.', {
  close: 'Closed a segment.',
  narrow: 'Narrowed a segment.',
  limitSpeed: 'Limited the speed on a segment.',
  reopen: 'Reopened a segment.',
  takeOutOfService: 'Took a vehicle out of service.',
  returnToService: 'Returned a vehicle to service.',
  hold: 'Held a vehicle.',
  release: 'Released a vehicle.',
  addTrip: 'Added a trip.',
  cancelTrip: 'Cancelled a trip.',
  stopAll: 'Stopped every vehicle.',
  resumeAll: 'Let the vehicles go on.',
});

@ObjectType('Action', { description: 'Something that a controller did during a shift.' })
export class ActionType {
  @Field(() => ID, { description: 'Its id.' })
  id!: string;

  @Field(() => ActionKindEnum, { description: 'What was done.' })
  kind!: Command['type'];

  @Field(() => Date, { description: 'When it was asked for.' })
  at!: Date;

  @Field(() => Float, { description: "When it took effect, from the shift's start." })
  atSeconds!: number;

  @Field(() => String, { description: "The name of the controller's key." })
  actor!: string;

  @Field(() => String, { nullable: true, description: 'Why, as the controller put it.' })
  reason?: string;

  @Field(() => ID, { nullable: true, description: 'One end of the segment that it is about.' })
  from?: string;

  @Field(() => ID, { nullable: true, description: 'The other end.' })
  to?: string;

  @Field(() => ID, { nullable: true, description: 'The vehicle that it is about.' })
  vehicleId?: string;

  @Field(() => ID, { nullable: true, description: 'The trip that it is about.' })
  tripId?: string;
}

export const ActionConnection = connectionOf('Action', () => ActionType);

export function actionView({ id, actor, createdAt, atSeconds, ...row }: ShiftAction): ActionType {
  const command = row.command as unknown as Command;
  const added = command.type === 'addTrip' && { tripId: command.trip.id, vehicleId: command.trip.vehicle };
  return { ...command, ...added, id, actor, kind: command.type, at: createdAt, atSeconds: atSeconds! };
}

@ObjectType({ description: "The outcome of a controller's action." })
export class ActionPayload extends ShiftPayload {
  @Field(() => ActionType, {
    nullable: true,
    description:
      'The record of it. Null after `stopAllVehicles` means that the stop is sent, but not yet stored.',
  })
  action?: ActionType;
}

@InputType({ description: 'An action on a whole shift.' })
export class ShiftActionInput {
  @Field(() => ID, { description: 'The shift.' })
  shiftId!: string;

  @Field(() => String, { nullable: true, description: 'Why. Drivers and other controllers see it.' })
  reason?: string | null;
}

@InputType({ description: 'An action on a vehicle.' })
export class VehicleActionInput extends ShiftActionInput {
  @Field(() => ID, { description: 'The vehicle.' })
  vehicleId!: string;
}

@InputType({ description: 'An action on a segment, in both directions.' })
export class SegmentActionInput extends ShiftActionInput {
  @Field(() => ID, { description: 'One end of the segment.' })
  from!: string;

  @Field(() => ID, { description: 'The other end.' })
  to!: string;
}

@InputType({
  description:
    'A restriction of a segment. It starts at once, and with no end given lasts until the segment is reopened.',
})
export class RestrictSegmentInput extends SegmentActionInput {
  @Field(() => Date, { nullable: true, description: "Its end, by the shift's clock." })
  until?: Date | null;

  @Field(() => Float, { nullable: true, description: 'Its length, in place of `until`.' })
  forSeconds?: number | null;
}

@InputType({ description: 'A speed limit on a segment.' })
export class LimitSpeedInput extends RestrictSegmentInput {
  @Field(() => Float, { description: 'The limit.' })
  speedLimitKph!: number;
}

@InputType({ description: 'A trip to cancel.' })
export class CancelTripInput extends ShiftActionInput {
  @Field(() => ID, { description: 'The trip.' })
  tripId!: string;
}

@InputType({ description: "A trip to add after its vehicle's other trips." })
export class AddTripInput extends VehicleActionInput {
  @Field(() => ID, { nullable: true, description: 'An id for it. By default one is made.' })
  tripId?: string | null;

  @Field(() => ID, { description: 'Where it loads or unloads.' })
  site!: string;

  @Field(() => ID, { nullable: true, description: "Where it starts; the vehicle's home by default." })
  from?: string | null;

  @Field(() => ID, { nullable: true, description: 'Where it ends; `from` by default.' })
  to?: string | null;

  @Field(() => Int, { nullable: true, description: 'The time at the site; 0 by default.' })
  dwellSeconds?: number | null;

  @Field(() => Int, { nullable: true, description: "The earliest start, from the shift's start." })
  earliestStartSeconds?: number | null;

  @Field(() => Int, { nullable: true, description: 'The time in the yard afterwards; 0 by default.' })
  turnaroundSeconds?: number | null;

  @Field(() => LegEnum, {
    nullable: true,
    description: 'The leg on which it is loaded; `RETURN` by default.',
  })
  loadedLeg?: Leg | null;
}
