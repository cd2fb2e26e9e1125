import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import type { SegmentPlace } from '../../../model/place';
import type { Bottleneck } from '../../../studies/bottleneck';
import type { DrivenTimes } from '../../../studies/drive';
import type { Finding } from '../../../studies/findings';
import { enumOf } from '../kit/enums';

type OptionKind = Exclude<Finding['change']['type'], 'works'> | 'bays' | 'widening';

const OptionKindEnum = enumOf<OptionKind>('StudyOptionKind', 'What an option changes.', {
  none: 'Nothing: it is the scenario as it is.',
  fleet: 'The number of vehicles.',
  bays: 'More bays, at places that the study found.',
  widening: 'Two lanes, on stretches that the study found.',
  lanes: 'The lanes of a given stretch.',
  speedLimit: 'A speed limit.',
  loading: 'The loading time.',
  copy: 'Whatever an edited copy changes.',
});

const BottleneckKindEnum = enumOf<Bottleneck['kind']>('BottleneckKind', 'What holds the work up.', {
  face: 'A place where vehicles load or unload.',
  lane: 'A single lane.',
  work: 'No one place: the order of work, or the length of the trips.',
});

@ObjectType('Bottleneck', { description: 'The busiest face or single lane of a plan.' })
export class BottleneckType implements Bottleneck {
  @Field(() => BottleneckKindEnum, { description: 'What it is.' })
  kind!: Bottleneck['kind'];

  @Field(() => [ID], { description: 'The face, or the lane from end to end.' })
  nodes!: string[];

  @Field(() => Float, { description: 'The share of the shift, from 0 to 1, for which it is in use.' })
  busyShare!: number;

  @Field(() => String, { description: 'The same in words.' })
  message!: string;
}

@ObjectType('StudyDriven', { description: "An option's plan as it was driven in simulated shifts." })
class StudyDrivenType implements DrivenTimes {
  @Field(() => Int, { description: 'Half of the shifts were over by then.' })
  medianSeconds!: number;

  @Field(() => Int, { description: 'Nine in ten were over by then.' })
  p90Seconds!: number;

  @Field(() => Float, { description: 'The median of the time by which deadlines were missed in all.' })
  medianLateSeconds!: number;

  @Field(() => Int, { description: 'How many were driven so far.' })
  shifts!: number;

  @Field(() => Int, { description: 'Those in which nobody could move any more. They count as the longest.' })
  unfinishedShifts!: number;
}

@ObjectType('StudySaving', {
  description: 'Time saved against the scenario as it is. Negative where it is lost.',
})
class SavingType {
  @Field(() => Int, { description: 'The mean over the shifts.' })
  seconds!: number;

  @Field(() => Int, {
    nullable: true,
    description:
      "The lower end of its 95% interval, for the luck of the shifts and of the planner. Null where that can't be told.",
  })
  lowSeconds?: number;

  @Field(() => Int, { nullable: true, description: 'The upper end.' })
  highSeconds?: number;
}

@ObjectType('BayPlace', { description: 'Where a new bay goes, on the roads as they are.' })
class BayPlaceType implements SegmentPlace {
  @Field(() => ID, { description: 'One end of the segment that it splits.' })
  from!: string;

  @Field(() => ID, { description: 'The other end.' })
  to!: string;

  @Field(() => Float, { description: 'How far it is from `from`.' })
  offsetMeters!: number;
}

@ObjectType('StudyOption', { description: 'One change to a site, planned and driven.' })
export class StudyOptionType {
  @Field(() => String, { description: 'Unique within its study.' })
  key!: string;

  @Field(() => String, { description: 'What it changes, in words.' })
  label!: string;

  @Field(() => OptionKindEnum, { description: 'What it changes.' })
  kind!: OptionKind;

  @Field(() => Int, { nullable: true, description: 'For `FLEET`: the number of vehicles of the kind.' })
  fleetSize?: number;

  @Field(() => Int, {
    description: 'Those that stay in the yard, as no better plan was found than for fewer.',
  })
  idleVehicles!: number;

  @Field(() => [BayPlaceType], { description: 'For `BAYS`: their places.' })
  bays!: SegmentPlace[];

  @Field(() => [[ID]], { description: 'For `WIDENING`: the nodes of each stretch.' })
  stretches!: string[][];

  @Field(() => Int, { description: 'The makespan of its plan, which has no conflict.' })
  plannedSeconds!: number;

  @Field(() => Boolean, {
    description: "Whether that is after the scenario's horizon, which its own then lacks.",
  })
  isPastHorizon!: boolean;

  @Field(() => StudyDrivenType, { description: 'How long it takes with delays.' })
  driven!: DrivenTimes;

  @Field(() => SavingType, {
    nullable: true,
    description: 'Null for the scenario as it is, and until that is driven.',
  })
  saving?: SavingType;

  @Field(() => BottleneckType, { description: 'What holds its plan up.' })
  bottleneck!: Bottleneck;

  studyId!: string;
  finding!: Finding;
}

export function optionView(studyId: string, finding: Finding): StudyOptionType {
  const { change, saving } = finding;
  const works = change.type === 'works' ? change.works : [];
  const bays = works.flatMap((work) => (work.type === 'bay' ? [work.place] : []));
  return {
    ...{ ...finding, studyId, finding, bays },
    kind: change.type !== 'works' ? change.type : bays.length > 0 ? 'bays' : 'widening',
    fleetSize: change.type === 'fleet' ? change.size : undefined,
    stretches: works.flatMap((work) => (work.type === 'widen' ? [work.nodes] : [])),
    saving: saving && { seconds: saving.seconds, ...saving.interval },
  };
}
