import { Field, Float, ID, Int, ObjectType, Root } from 'type-graphql';
import type { DeadlineForecast, EndRange, JobForecast } from '../../../analysis/forecast/forecast';
import type { Forecast } from '../../../analysis/forecast/forecaster';
import type { DeadlineKind, JobKind } from '../../../analysis/forecast/jobs';
import { enumOf } from '../kit/enums';

const JobKindEnum = enumOf<JobKind>('ForecastJobKind', 'What a forecast is for.', {
  shift: 'All of the work. It ends with the last arrival.',
  demand: 'A demand. It is over when its last load leaves the site.',
  activity: 'An activity.',
  trip: 'A trip that serves no demand. It is over when it leaves its last stop.',
});

const DeadlineKindEnum = enumOf<DeadlineKind>('ForecastDeadlineKind', 'What has to be in time.', {
  due: "The job's being over.",
  stopDue: 'The arrival at a stop.',
  maxLoaded: 'The emptying of every load that is still to be emptied.',
  maxGap: 'The end of every gap at the site that is still to end.',
  fixedStart: "The activity's start.",
  horizon: "The shift's end.",
});

@ObjectType('EndRange', { description: 'Four ends in five lie between the early and the late time.' })
class EndRangeType implements EndRange {
  @Field(() => Int, { description: 'One end in ten comes sooner.' })
  earlySeconds!: number;

  @Field(() => Int, { description: 'Half come sooner.' })
  medianSeconds!: number;

  @Field(() => Int, { description: 'One end in ten comes later.' })
  lateSeconds!: number;
}

@ObjectType('DeadlineForecast', { description: 'A deadline that lies ahead of a job.' })
class DeadlineForecastType implements Omit<DeadlineForecast, 'isMetAsPlanned'> {
  @Field(() => DeadlineKindEnum, { description: 'What has to be in time.' })
  kind!: DeadlineKind;

  @Field(() => Int, { description: 'A time in the shift; for `MAX_LOADED` and `MAX_GAP`, a length of time.' })
  limitSeconds!: number;

  @Field(() => ID, { nullable: true, description: 'The stop, for `STOP_DUE`.' })
  node?: string;

  @Field(() => Float, {
    nullable: true,
    description: 'Of meeting it, from 0 to 1. Null while the job is blocked.',
  })
  chance?: number;
}

@ObjectType('JobForecast', { description: 'How a job that is not over will go.' })
export class JobForecastType implements Omit<JobForecast, 'id'> {
  @Field(() => JobKindEnum, { description: 'What it is.' })
  kind!: JobKind;

  @Field(() => ID, {
    nullable: true,
    description: 'The id of the trip, demand or activity. Null for the shift.',
  })
  jobId?(@Root() { kind, id }: JobForecast): string | null {
    return kind === 'shift' ? null : id;
  }

  @Field(() => EndRangeType, {
    nullable: true,
    description: 'When it will be over. Null while it is blocked.',
  })
  end?: EndRange;

  @Field(() => String, { nullable: true, description: 'Why nobody knows when it will be over.' })
  blockedBy?: string;

  @Field(() => [DeadlineForecastType], { description: 'Those that are not yet behind it.' })
  deadlines!: DeadlineForecast[];

  @Field(() => String, {
    nullable: true,
    description: 'While it has an alert: what has cost it most time lately.',
  })
  cause?: string;
}

@ObjectType('Forecast', {
  description: "How the rest of a shift will go. Times count from the shift's start.",
})
export class ForecastType {
  @Field(() => Float, { description: 'When it was made.' })
  atSeconds!: number;

  @Field(() => EndRangeType, {
    nullable: true,
    description: 'When all the work will be done. Null while any is blocked, and with none left.',
  })
  end?(@Root() { jobs }: Forecast): EndRange | undefined {
    return jobs.find(({ kind }) => kind === 'shift')?.end;
  }

  @Field(() => [JobForecastType], {
    description: 'The shift as a whole, and then each job that is not over.',
  })
  jobs!: JobForecast[];
}
