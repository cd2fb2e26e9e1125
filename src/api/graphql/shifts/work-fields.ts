// The state of a shift's work.
import { Ctx, Field, FieldResolver, Float, ID, Int, ObjectType, Resolver, Root } from 'type-graphql';
import type { ActivityPhase, ActivityState, DemandState, EvacuationState } from '../../../dispatch/outputs';
import type { SegmentEnds, VehicleKind } from '../../../model/scenario';
import { openTripsOf, type OpenShiftTrip } from '../../../services/shifts/open-trips';
import type { StoredShift } from '../../../store/shifts/shifts';
import type { Context } from '../kit/context';
import { enumOf } from '../kit/enums';
import { SegmentEndsType } from '../networks/layout-types';
import { ShiftType } from './shift-type';
import { VehicleKindEnum } from './work-inputs';

@ObjectType('OpenTrip', { description: 'A trip of a shift that is not yet done.' })
class OpenTripType implements OpenShiftTrip {
  @Field(() => ID, { description: 'The trip.' })
  tripId!: string;

  @Field(() => ID, { description: 'The vehicle that has it now.' })
  vehicleId!: string;

  @Field(() => ID, { nullable: true, description: 'The demand that it was made for.' })
  demandId?: string;

  @Field(() => ID, { description: 'Where it starts.' })
  from!: string;

  @Field(() => [ID], { description: 'Where it calls.' })
  stops!: string[];

  @Field(() => ID, { description: 'Where it ends.' })
  to!: string;

  @Field(() => Boolean, { description: 'Whether the schedule that the shift started on lacks it.' })
  isAdded!: boolean;

  @Field(() => Boolean, { description: 'Whether its vehicle has set out.' })
  hasBegun!: boolean;

  @Field(() => Int, {
    nullable: true,
    description: 'When it began, or is expected to. Null if nobody knows.',
  })
  startSeconds?: number;
}

const ActivityPhaseEnum = enumOf<ActivityPhase>('ActivityPhase', 'How far an activity has come.', {
  waiting: 'It is not yet due, or waits for other work.',
  clearing: 'Only vehicles in its zone hold it up.',
  ready: 'It can be started.',
  running: 'It has been started, and its roads are closed.',
  over: 'It has been ended.',
});

@ObjectType('ShiftActivity', { description: "An activity in a shift. Times count from the shift's start." })
class ShiftActivityType implements ActivityState {
  @Field(() => ID, { name: 'activityId', description: 'The activity.' })
  id!: string;

  @Field(() => ActivityPhaseEnum, { description: 'How far it has come.' })
  state!: ActivityPhase;

  @Field(() => [SegmentEndsType], { description: 'Its zone.' })
  closes!: SegmentEnds[];

  @Field(() => Int, { description: 'How long it is planned to take.' })
  durationSeconds!: number;

  @Field(() => Int, { nullable: true, description: 'Its start, where the scenario fixes that.' })
  fixedStartSeconds?: number;

  @Field(() => Float, { nullable: true, description: 'When it is expected to start.' })
  expectedStartSeconds?: number;

  @Field(() => Float, { nullable: true, description: 'When it was started.' })
  startedSeconds?: number;

  @Field(() => Float, { nullable: true, description: 'When it was ended.' })
  endedSeconds?: number;

  @Field(() => [ID], { description: 'The vehicles that were last seen in its zone.' })
  inside!: string[];

  @Field(() => [ID], {
    description: 'Those that may be in it: they were let in, or nobody knows where they are.',
  })
  unaccountedFor!: string[];

  @Field(() => [ID], { description: 'The ids in its `after` that are not over.' })
  waitsFor!: string[];

  @Field(() => String, {
    nullable: true,
    description: "The reason given for starting it against Adit's advice.",
  })
  overruled?: string;
}

@ObjectType('ShiftDemand', { description: 'A demand in a shift.' })
class ShiftDemandType implements DemandState {
  @Field(() => ID, { name: 'demandId', description: 'The demand.' })
  id!: string;

  @Field(() => ID, { description: 'Where its vehicles load or unload.' })
  site!: string;

  @Field(() => VehicleKindEnum, { description: 'The kind of vehicle that serves it.' })
  kind!: VehicleKind;

  @Field(() => Float, { description: 'How much it is to move.' })
  quantity!: number;

  @Field(() => Float, { description: 'How much the trips that have left its site could carry.' })
  carried!: number;

  @Field(() => Float, { description: 'That, and the trips still to come.' })
  planned!: number;

  @Field(() => Boolean, { description: 'Whether a controller has closed it.' })
  closed!: boolean;
}

@ObjectType('Evacuee', { description: 'A vehicle that has to come out.' })
class EvacueeType {
  @Field(() => ID, { description: 'The vehicle.' })
  vehicleId!: string;

  @Field(() => Boolean, { description: 'Whether it has been seen to be out, or at a refuge.' })
  out!: boolean;

  @Field(() => ID, { nullable: true, description: 'Where it goes.' })
  to?: string;

  @Field(() => Float, { nullable: true, description: "When it is expected there. Null if it can't move." })
  expectedOutSeconds?: number;
}

@ObjectType('Evacuation', { description: "An evacuation in force. Times count from the shift's start." })
class EvacuationType implements EvacuationState {
  @Field(() => Float, { description: 'When it was ordered.' })
  sinceSeconds!: number;

  @Field(() => String, { nullable: true, description: 'Why.' })
  reason?: string;

  @Field(() => [SegmentEndsType], { nullable: true, description: 'What is evacuated. Null for everything.' })
  zone?: SegmentEnds[];

  @Field(() => [ID], { description: 'Where vehicles go.' })
  refuges!: string[];

  @Field(() => ID, { nullable: true, description: 'The one vehicle that may still be sent in.' })
  rescueVehicleId?: string;

  @Field(() => [EvacueeType], { description: 'Those that had to come out.' })
  vehicles!: EvacueeType[];

  @Field(() => Float, { nullable: true, description: 'When the last will be out. Null if nobody knows.' })
  expectedEndSeconds?: number;
}

@Resolver(() => ShiftType)
export class WorkFieldsResolver {
  @FieldResolver(() => [OpenTripType], {
    description: "The trips that are not yet done, in each vehicle's order.",
  })
  openTrips(@Root() shift: StoredShift, @Ctx() { deps }: Context): Promise<OpenShiftTrip[]> {
    return openTripsOf(deps.store, shift);
  }

  @FieldResolver(() => [ShiftActivityType], { description: 'Its activities.' })
  activities(@Root() shift: StoredShift): ActivityState[] {
    return shift.situation.activities;
  }

  @FieldResolver(() => [ShiftDemandType], { description: 'Its demands, with those that were added.' })
  demands(@Root() shift: StoredShift): DemandState[] {
    return shift.situation.demands;
  }

  @FieldResolver(() => EvacuationType, { nullable: true, description: 'Null while there is none.' })
  evacuation(@Root() shift: StoredShift): EvacuationState | undefined {
    return shift.situation.evacuation;
  }

  @FieldResolver(() => Boolean, {
    description: 'False while work is blocked. `expectedEndSeconds` then leaves that work out.',
  })
  isEndKnown(@Root() shift: StoredShift): boolean {
    return shift.situation.isEndKnown;
  }
}
