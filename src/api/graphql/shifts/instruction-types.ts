import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import type { ExpectedStop, Hold, HoldReason, Instruction } from '../../../dispatch/outputs';
import type { Leg } from '../../../model/scenario';
import { enumOf } from '../kit/enums';
import { LegEnum } from '../scenarios/scenario-type';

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
});

@ObjectType('Hold', { description: 'What a vehicle will wait for at the end of its permission.' })
class HoldType implements Hold {
  @Field(() => HoldReasonEnum, { description: 'The kind of reason.' })
  reason!: HoldReason;

  @Field(() => String, { description: 'The reason in words, for the driver.' })
  message!: string;

  @Field(() => ID, { description: 'The node that it may not reach, or may not leave.' })
  node!: string;

  @Field(() => ID, { nullable: true, description: 'The vehicle that goes first.' })
  waitsFor?: string;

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

  @Field(() => [ID], { description: 'The nodes of the whole trip.' })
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

  @Field(() => [ExpectedStopType], { description: "The bays, the site and the trip's end that lie ahead." })
  nextStops!: ExpectedStop[];

  @Field(() => Int, {
    nullable: true,
    description: 'Where in `route` it loads or unloads. Null if it only drives back.',
  })
  siteIndex?: number;

  @Field(() => Int, { description: 'The planned time at the site.' })
  dwellSeconds!: number;

  @Field(() => LegEnum, { description: 'The leg on which it is loaded.' })
  loadedLeg!: Leg;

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
}
