import { Field, Float, ID, InputType, ObjectType } from 'type-graphql';
import type { Command } from '../../../dispatch/inputs';
import type { Restriction } from '../../../model/restriction';
import type { ShiftAction } from '../../../store/generated/client';
import { connectionOf } from '../kit/connection';
import { enumOf } from '../kit/enums';
import { ShiftPayload } from './shift-type';
import { RestrictionKindEnum } from './situation-types';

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
  addVehicle: 'Added a vehicle to the fleet, or changed one.',
  placeVehicle: 'Said where a vehicle is.',
  clearVehicle: 'Said that a vehicle is out of the tunnel.',
  guideVehicle: 'Gave a vehicle a way in or out.',
  confirmStopped: 'Said that a vehicle stands.',
  recall: 'Called a vehicle back.',
  evacuate: 'Ordered an evacuation.',
  endEvacuation: 'Ended it.',
  addDemand: 'Added a demand.',
  resizeDemand: "Changed a demand's quantity.",
  closeDemand: 'Closed a demand.',
  call: 'Called a vehicle to a place.',
  startActivity: 'Started an activity.',
  endActivity: 'Ended an activity.',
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

  @Field(() => ID, { nullable: true, description: 'The demand that it is about.' })
  demandId?: string;

  @Field(() => ID, { nullable: true, description: 'The activity that it is about.' })
  activityId?: string;
}

export const ActionConnection = connectionOf('Action', () => ActionType);

export function actionView({ id, actor, createdAt, atSeconds, ...row }: ShiftAction): ActionType {
  const command = row.command as unknown as Command;
  const record = { id, actor, kind: command.type, at: createdAt, atSeconds: atSeconds! };
  return { ...subjectOf(command), ...record, reason: command.reason };
}

function subjectOf(command: Command): Partial<ActionType> {
  if (command.type === 'addTrip') return { tripId: command.trip.id, vehicleId: command.trip.vehicle };
  if (command.type === 'addDemand') return { demandId: command.demand.id };
  if (command.type === 'addVehicle') return { vehicleId: command.vehicle.id };
  if (command.type === 'call') return { tripId: command.id };
  return 'vehicleId' in command ? { vehicleId: command.vehicleId } : command;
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

@InputType('SegmentInputBase')
abstract class SegmentActionInput extends ShiftActionInput {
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

// Its name in the schema is older than its last field.
@InputType('SegmentActionInput', { description: 'A segment to reopen, in both directions.' })
export class ReopenSegmentInput extends SegmentActionInput {
  @Field(() => [RestrictionKindEnum], { nullable: true, description: 'Ends only these. By default, all.' })
  kinds?: Restriction['type'][] | null;
}
