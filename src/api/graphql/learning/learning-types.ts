import { Field, Float, ID, InputType, Int, ObjectType, Root } from 'type-graphql';
import { LEAST_SAMPLES } from '../../../analysis/learning/estimates';
import type { LearnedDwell, LearnedPace, LearnedRoad } from '../../../analysis/learning/learn';
import { VEHICLE_KIND } from '../../../model/fields/values';
import type { VehicleKind } from '../../../model/scenario';
import {
  MOST_SHIFTS,
  USUAL_SHIFTS,
  type LearningSource,
  type NetworkLearning,
} from '../../../services/learning/learning';
import { choiceType } from '../kit/declared';

@InputType()
abstract class SourceFields implements LearningSource {
  @Field(() => ID, { description: 'The network.' })
  networkId!: string;

  @Field(() => Int, {
    nullable: true,
    description: `How many of its latest shifts to learn from: ${USUAL_SHIFTS} by default, and ${MOST_SHIFTS} at most.`,
  })
  lastShifts?: number | null;

  @Field(() => Boolean, { nullable: true, description: 'Whether rehearsals and a simulated week count too.' })
  withSimulated?: boolean | null;
}

@InputType({ description: 'The history to learn from.' })
export class LearnedTimesInput extends SourceFields {}

@InputType({ description: 'The history whose times are to be accepted.' })
export class AcceptLearnedTimesInput extends SourceFields {}

@ObjectType()
abstract class LearnedType {
  @Field(() => choiceType(VEHICLE_KIND), { description: 'The kind of vehicle.' })
  kind!: VehicleKind;

  @Field(() => Float, { description: 'The mean time of one drive or dwell by the set values.' })
  setSeconds!: number;

  @Field(() => Float, { description: 'The same as plans now take it, with whatever was accepted before.' })
  plannedSeconds!: number;

  @Field(() => Float, { description: 'The same as it was driven.' })
  measuredSeconds!: number;

  @Field(() => Float, { description: 'The standard deviation, as a percentage of the measured mean.' })
  spreadPercent?(@Root() { spread }: LearnedDwell): number {
    return 100 * spread;
  }

  @Field(() => Int, { description: 'How many drives or dwells it rests on.' })
  samples!: number;

  @Field(() => Boolean, {
    description: `Whether it has the ${LEAST_SAMPLES} samples that it needs to be accepted.`,
  })
  isEnough!: boolean;
}

@ObjectType('LearnedPace', {
  description: 'The drives of the vehicles of one kind and set speed, on all roads.',
})
class LearnedPaceType extends LearnedType {
  @Field(() => Boolean, { description: 'Whether they had a load.' })
  loaded!: boolean;

  @Field(() => Float, { description: 'The speed that is set for them.' })
  setSpeedKph!: number;
}

@ObjectType('LearnedRoad', {
  description: 'The drives of one kind of vehicle along a segment, in one direction.',
})
class LearnedRoadType extends LearnedType {
  @Field(() => ID, { description: 'Where they began.' })
  from!: string;

  @Field(() => ID, { description: 'Where they ended.' })
  to!: string;

  @Field(() => Boolean, { description: 'Whether they had a load.' })
  loaded!: boolean;
}

@ObjectType('LearnedDwell', {
  description: 'The stops of one kind of vehicle at a node that have one set dwell.',
})
class LearnedDwellType extends LearnedType {
  @Field(() => ID, { description: 'The node.' })
  node!: string;
}

@ObjectType('LearnedTimes', { description: "What a network's history shows, beside what is set." })
export class LearnedTimesType implements NetworkLearning {
  @Field(() => Int, { description: 'How many shifts were read.' })
  shiftCount!: number;

  @Field(() => [LearnedPaceType], { description: 'They also stand for the roads that have too few samples.' })
  paces!: LearnedPace[];

  @Field(() => [LearnedRoadType], { description: 'By road, direction, kind of vehicle and load.' })
  roads!: LearnedRoad[];

  @Field(() => [LearnedDwellType], { description: 'By place.' })
  dwells!: LearnedDwell[];

  @Field(() => Int, {
    description: 'Drives and dwells left out as held, queuing, broken down or not fully seen.',
  })
  hindered!: number;

  @Field(() => Int, { description: 'Those left out as too far from the rest to believe.' })
  unbelievable!: number;

  @Field(() => Boolean, { description: 'Whether accepting it would change the network.' })
  isNew!: boolean;
}
