import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import type {
  ExpectedStop,
  Hold,
  HoldReason,
  Instruction,
  Purpose,
  RouteStop,
} from '../../../dispatch/outputs';
import type { LoadedLeg } from '../../../model/scenario';
import { enumOf } from '../kit/enums';
import { LegEnum } from '../scenarios/work-types';

const HoldReasonEnum = enumOf<HoldReason>('HoldReason', 'Why a permission ends where it does.', {
  oncoming: 'Another vehicle comes the other way through a single lane first.',
  junction: 'Another vehicle takes the junction first.',
  following: 'Another vehicle goes ahead on the same road.',
  full: 'The next place to stand, or the next segment, is full.',
  reserved: 'The road is kept for a vehicle that may be on it.',
  closed: 'The segment is closed.',
  narrowed: 'The segment is narrowed to one lane.',
  notDue: 'The trip may not start yet.',
  held: 'A controller holds this vehicle.',
  allStopped: 'A controller has stopped every vehicle.',
  outOfService: 'The vehicle is out of service.',
  trouble: 'The vehicle is silent, in error or out of place.',
  noWay: 'There is no way on as things stand.',
  blocked: 'A vehicle stands in the way.',
  alone: 'It, or another vehicle, shares a road with nobody.',
  after: 'Other work must be over first.',
  activity: 'An activity needs the road.',
  offDuty: 'The vehicle has a break.',
  evacuation: 'There is an evacuation.',
});

const PurposeEnum = enumOf<Purpose>('Purpose', 'What a vehicle drives for.', {
  work: 'A trip.',
  wayOut: "It goes to its trip's end with the work undone, or was found with no trip.",
  guided: 'A controller gave it a way.',
  recall: 'A controller called it back.',
  evacuation: 'There is an evacuation.',
});

@ObjectType('Hold', { description: 'What a vehicle will wait for at the end of its permission.' })
class HoldType implements Hold {
  @Field(() => HoldReasonEnum, { description: 'The kind of reason.' })
  reason!: HoldReason;

  @Field(() => String, { description: 'The reason in words, for the driver.' })
  message!: string;

  @Field(() => ID, { description: 'The node that it may not reach, or may not leave.' })
  node!: string;

  @Field(() => ID, { nullable: true, description: 'The vehicle that goes first, or stands in the way.' })
  waitsFor?: string;

  @Field(() => ID, { nullable: true, description: 'The activity that has to be over first.' })
  activityId?: string;

  @Field(() => Float, {
    nullable: true,
    description: 'How long it is expected to stand: 0 if the way should clear in time, null if nobody knows.',
  })
  expectedWaitSeconds?: number;

  @Field(() => Float, {
    nullable: true,
    description: "When the way is expected to clear, from the shift's start.",
  })
  expectedEndSeconds?: number;
}

@ObjectType('ExpectedStop', { description: 'A place ahead where a vehicle will stand.' })
class ExpectedStopType implements ExpectedStop {
  @Field(() => Int, { description: 'Its index in the route.' })
  index!: number;

  @Field(() => ID, { description: 'The node.' })
  node!: string;

  @Field(() => Float, { description: "The expected arrival, from the shift's start." })
  arriveSeconds!: number;

  @Field(() => Float, { description: "The expected departure, from the shift's start." })
  departSeconds!: number;
}

@ObjectType('RouteStop', { description: "A trip's stop, with its place in the route." })
class RouteStopType implements RouteStop {
  @Field(() => Int, { description: 'Its index in the route.' })
  index!: number;

  @Field(() => ID, { description: 'The node.' })
  node!: string;

  @Field(() => Int, { description: 'The planned time there.' })
  dwellSeconds!: number;

  @Field(() => Boolean, { description: 'Whether the vehicle drives on with a load.' })
  leavesLoaded!: boolean;

  @Field(() => Int, { nullable: true, description: "It departs no sooner, from the shift's start." })
  notBeforeSeconds?: number;

  @Field(() => Int, { nullable: true, description: "When it should have arrived, from the shift's start." })
  dueSeconds?: number;
}

@ObjectType('SpeedLimit', { description: "A controller's limit on a segment of a route." })
class SpeedLimitType {
  @Field(() => ID, { description: 'One end of the segment.' })
  from!: string;

  @Field(() => ID, { description: 'The other end.' })
  to!: string;

  @Field(() => Float, { description: 'The limit.' })
  speedLimitKph!: number;
}

@ObjectType('Instruction', { description: "A driver's permission to move. Each one replaces the last." })
export class InstructionType implements Instruction {
  @Field(() => ID, { description: 'The vehicle.' })
  vehicleId!: string;

  @Field(() => ID, { description: 'The trip that it drives, or drives next.' })
  tripId!: string;

  @Field(() => [ID], {
    description: 'The nodes of the whole trip, from where the vehicle was when it began.',
  })
  route!: string[];

  @Field(() => Int, {
    description: 'The index in `route` of the last node that it may depart from; -1 to stay in the yard.',
  })
  mayLeave!: number;

  @Field(() => Int, {
    description:
      'The index of the last node that it may arrive at. Where it may leave a node but not reach the next, it waits at the stop line.',
  })
  mayReach!: number;

  @Field(() => Int, { description: 'The index of the last node that it was seen to reach; -1 in the yard.' })
  reachedIndex!: number;

  @Field(() => Boolean, {
    description: 'Whether it was last seen at the end of its permission: WAIT, and not GO.',
  })
  mustWait!: boolean;

  @Field(() => HoldType, { nullable: true, description: 'Null where nothing is in the way.' })
  hold?: Hold;

  @Field(() => [ExpectedStopType], { description: "The bays, the stops and the trip's end that lie ahead." })
  nextStops!: ExpectedStop[];

  @Field(() => [RouteStopType], { description: "All of the trip's stops. A transfer has none." })
  stops!: RouteStop[];

  @Field(() => Boolean, { description: 'Whether it sets out loaded.' })
  startsLoaded!: boolean;

  @Field(() => PurposeEnum, { description: 'What it drives for.' })
  purpose!: Purpose;

  @Field(() => ID, { nullable: true, description: 'The demand that the trip was made for.' })
  demandId?: string;

  @Field(() => Int, { nullable: true, description: "When the job should be over, from the shift's start." })
  dueSeconds?: number;

  @Field(() => Float, { description: 'How far before a node its stop line is.' })
  stopLineMeters!: number;

  @Field(() => Boolean, {
    description: 'Whether road that was withdrawn is reserved until it is known to stand.',
  })
  mustConfirmStop!: boolean;

  @Field(() => Int, {
    nullable: true,
    description: 'Where in `route` its first stop is. Null if it has none.',
  })
  siteIndex?: number;

  @Field(() => Int, { description: 'The planned time at the first stop.' })
  dwellSeconds!: number;

  @Field(() => LegEnum, { description: '`OUTBOUND` if it sets out loaded.' })
  loadedLeg!: LoadedLeg;

  @Field(() => [SpeedLimitType], { description: "Controllers' limits on this route." })
  speedLimits!: Instruction['speedLimits'];
}

@ObjectType('InstructionUpdate', {
  description: "A change in a vehicle's instruction, in whichever shift is active.",
})
export class InstructionUpdateType {
  @Field(() => ID, { description: 'The vehicle.' })
  vehicleId!: string;

  @Field(() => ID, { nullable: true, description: 'The active shift, if there is one.' })
  shiftId?: string;

  @Field(() => InstructionType, {
    nullable: true,
    description: 'Null when the vehicle has none any more, and may not move.',
  })
  instruction?: Instruction;

  @Field(() => [ID], {
    description:
      'The nodes of road that was withdrawn, and is reserved until `confirmStopped` or a fix says where it stands.',
  })
  unconfirmedRoad!: string[];
}
