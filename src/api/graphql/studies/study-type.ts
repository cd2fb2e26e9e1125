import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import type { RunStatus } from '../../../store/generated/client';
import type { StoredStudy } from '../../../store/studies';
import type { Bottleneck } from '../../../studies/bottleneck';
import { titleOf } from '../../../studies/design';
import { connectionOf } from '../kit/connection';
import { enumOf } from '../kit/enums';
import { BottleneckType, optionView, StudyOptionType } from './option-types';

const StudyStatusEnum = enumOf<RunStatus>('StudyStatus', 'How far a study has come.', {
  QUEUED: 'It waits for a worker that solves no run.',
  RUNNING: 'Some of its steps have begun.',
  SUCCEEDED: 'It is done.',
  FAILED: 'It broke down, and keeps the options that it had. `failure` says how.',
  CANCELLED: 'It was cancelled, and keeps the options that it had.',
});

@ObjectType('OmittedOption', { description: 'An option of a study that has no answer.' })
class OmittedOptionType {
  @Field(() => String, { description: 'What it changes.' })
  label!: string;

  @Field(() => String, { description: 'Why it has none.' })
  reason!: string;
}

@ObjectType('FleetFinding', { description: 'Where one more vehicle stops paying, and why.' })
class FleetFindingType {
  @Field(() => Int, {
    nullable: true,
    description: "The size beyond which more don't pay. Null where the largest still does.",
  })
  enough?: number;

  @Field(() => BottleneckType, { description: 'What holds the work up at the largest size.' })
  bottleneck!: Bottleneck;

  @Field(() => String, { description: 'Both in words.' })
  message!: string;
}

@ObjectType('Study', {
  description: 'Changes to a site, each planned and then driven many times. It alters nothing.',
})
export class StudyType {
  @Field(() => ID, { description: 'Its id.' })
  id!: string;

  @Field(() => String, { description: 'What it compares, in a few words.' })
  title!: string;

  @Field(() => StudyStatusEnum, { description: 'How far it has come.' })
  status!: RunStatus;

  @Field(() => Float, { description: 'From 0 to 1.' })
  progress!: number;

  @Field(() => [StudyOptionType], {
    description:
      'Those that have been driven: the scenario as it is, the fleets by size, the finds of each search with the best first, and the rest.',
  })
  options!: StudyOptionType[];

  @Field(() => [OmittedOptionType], { description: 'Those that will have no answer.' })
  omitted!: OmittedOptionType[];

  @Field(() => FleetFindingType, {
    nullable: true,
    description: 'Once two sizes of fleet or more have all been driven.',
  })
  fleet?: FleetFindingType;

  @Field(() => Int, { description: 'How often each option is to be driven.' })
  shifts!: number;

  @Field(() => String, { description: 'The policy and the delays, in words.' })
  method!: string;

  @Field(() => String, { nullable: true, description: 'Why it failed.' })
  failure?: string | null;

  @Field(() => Date, { description: 'When it was queued.' })
  createdAt!: Date;

  @Field(() => Date, { nullable: true, description: 'When it ended.' })
  finishedAt?: Date | null;

  scenarioVersionId!: string;
}

export const StudyConnection = connectionOf('Study', () => StudyType);

export function studyView({ design, findings, ...study }: StoredStudy): StudyType {
  const options = findings.options.map((finding) => optionView(study.id, finding));
  return {
    ...study,
    ...findings,
    options,
    title: titleOf(design),
    shifts: design.shifts,
    method: design.method,
  };
}
