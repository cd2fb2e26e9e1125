import { Field, Float, ID, InputType, Int } from 'type-graphql';
import { VEHICLE_FIELDS } from '../../../model/fields/vehicles';
import type { VehicleKind } from '../../../model/scenario';
import type { StudyRequest } from '../../../services/studies/studies';
import { DEFAULT_SHIFTS } from '../../../studies/drive';
import { DEFAULT_PAYS_PERCENT, STUDY_LIMITS, type StudyPolicy } from '../../../studies/options';
import { choiceType } from '../kit/declared';
import { enumOf } from '../kit/enums';

const AT_MOST = `At most ${STUDY_LIMITS.entries}.`;

const StudyPolicyEnum = enumOf<StudyPolicy>('StudyPolicy', "How a study's drivers are directed.", {
  'keep-order': "They keep the plan's order of use, and wait a closure out.",
  repair: 'Routes and order change too, as in a live shift. A shift takes far longer to work out.',
});

@InputType({ description: `Sizes of fleet to try, at most ${STUDY_LIMITS.fleetSizes}.` })
class StudyFleetInput {
  @Field(() => choiceType(VEHICLE_FIELDS.kind), {
    description: 'The kind of vehicle whose number is varied.',
  })
  kind!: VehicleKind;

  @Field(() => Int, { description: 'The fewest.' })
  min!: number;

  @Field(() => Int, { description: 'The most.' })
  max!: number;
}

@InputType({ description: 'Lanes to try along the shortest way between two nodes.' })
class StudyLanesInput {
  @Field(() => ID, { description: 'The node at one end.' })
  from!: string;

  @Field(() => ID, { description: 'The node at the other end.' })
  to!: string;

  @Field(() => Int, { description: '1 or 2.' })
  lanes!: 1 | 2;
}

@InputType({ description: 'A speed limit to try, in place of those that there are.' })
class StudySpeedLimitInput {
  @Field(() => Float, { description: 'From 1 to 200.' })
  kph!: number;

  @Field(() => ID, { nullable: true, description: 'One end of the stretch. With no ends, it is all roads.' })
  from?: string;

  @Field(() => ID, { nullable: true, description: 'The other end.' })
  to?: string;
}

@InputType({ description: 'A loading time to try.' })
class StudyLoadingInput {
  @Field(() => Float, { description: "As a percentage of today's, from 1 to 1000." })
  percent!: number;

  @Field(() => ID, { nullable: true, description: 'Where; everywhere by default.' })
  face?: string;
}

@InputType({ description: 'An edited copy of the scenario to try. Only the study keeps it.' })
class StudyCopyInput {
  @Field(() => String, { description: 'Its JSON. `previewFiles` gives that for other files.' })
  content!: string;

  @Field(() => String, { nullable: true, description: 'What to call it; its name by default.' })
  label?: string;
}

@InputType({ description: 'What to compare with a scenario as it is.' })
export class StartStudyInput implements StudyRequest {
  @Field(() => ID, { description: 'The scenario. The study is of the version that it has now.' })
  scenarioId!: string;

  @Field(() => StudyFleetInput, {
    nullable: true,
    description: 'An option for each size, with the same work.',
  })
  fleet?: StudyFleetInput;

  @Field(() => Int, {
    nullable: true,
    description: `Searches for the best places for so many more bays, at most ${STUDY_LIMITS.works}.`,
  })
  bays?: number;

  @Field(() => Int, {
    nullable: true,
    description: `Searches for the best so many single lanes to widen, at most ${STUDY_LIMITS.works}.`,
  })
  widen?: number;

  @Field(() => [StudyLanesInput], { nullable: true, description: `An option for each. ${AT_MOST}` })
  lanes?: StudyLanesInput[];

  @Field(() => [StudySpeedLimitInput], { nullable: true, description: `An option for each. ${AT_MOST}` })
  speedLimits?: StudySpeedLimitInput[];

  @Field(() => [StudyLoadingInput], { nullable: true, description: `An option for each. ${AT_MOST}` })
  loading?: StudyLoadingInput[];

  @Field(() => [StudyCopyInput], { nullable: true, description: `An option for each. ${AT_MOST}` })
  copies?: StudyCopyInput[];

  @Field(() => String, {
    nullable: true,
    description: 'The JSON of a disturbances file. By default the measured spread, or else usual delays.',
  })
  disturbances?: string;

  @Field(() => StudyPolicyEnum, { nullable: true, description: '`KEEP_ORDER` by default.' })
  policy?: StudyPolicy;

  @Field(() => Int, {
    nullable: true,
    description: `How often each option is driven: ${DEFAULT_SHIFTS} by default, ${STUDY_LIMITS.shifts} at most.`,
  })
  shifts?: number;

  @Field(() => Float, {
    nullable: true,
    description: `The share of the shift that one more vehicle must save; ${DEFAULT_PAYS_PERCENT} by default.`,
  })
  paysPercent?: number;

  @Field(() => Float, {
    nullable: true,
    description:
      'For all of its work on one core. More cores and workers finish sooner. By default it goes by the size of the work.',
  })
  timeLimitSeconds?: number;

  @Field(() => Int, {
    nullable: true,
    description: 'Moves of a full search. One seed then gives one result.',
  })
  iterations?: number;

  @Field(() => Int, { nullable: true, description: 'The seed of the random numbers; 1 by default.' })
  seed?: number;
}
