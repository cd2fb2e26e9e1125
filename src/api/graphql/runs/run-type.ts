import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import type { TimeObjective } from '../../../model/schedule';
import type { SolverName } from '../../../planning/plan';
import { optionsOf, type Run } from '../../../services/runs/runs';
import type { RunStatus } from '../../../store/generated/client';
import { inFrontOrder } from '../../../store/schedules';
import { connectionOf } from '../kit/connection';
import { enumOf } from '../kit/enums';
import { ScheduleType } from '../schedules/schedule-types';
import { storedSchedule } from '../schedules/schedule-view';

export const SolverEnum = enumOf<SolverName>('Solver', 'A way to search for schedules.', {
  fast: "Adit's own search over routes, departures and waits.",
  paper: 'The method of Xie et al. 2026.',
});

export const ObjectiveEnum = enumOf<TimeObjective>(
  'TimeObjective',
  'The time that a run trades against conflicts.',
  {
    makespan: 'When the last trip ends.',
    totalTripTime: "The sum of the trips' durations.",
  },
);

export const RunStatusEnum = enumOf<RunStatus>('RunStatus', 'How far a run has come.', {
  QUEUED: 'It waits for a worker.',
  RUNNING: 'It is being solved.',
  SUCCEEDED: 'The search has ended. If the front is empty, `shortfall` says why.',
  FAILED: 'The solver broke down; `failure` says how.',
  CANCELLED: 'It was cancelled, and keeps the front that it had.',
});

@ObjectType('Run', { description: 'One search for schedules.' })
export class RunType {
  @Field(() => ID, { description: 'Its id.' })
  id!: string;

  @Field(() => RunStatusEnum, { description: 'How far it has come.' })
  status!: RunStatus;

  @Field(() => [ScheduleType], {
    description: 'The best trade-offs of time against conflicts so far, fewest conflicts first.',
  })
  front!: ScheduleType[];

  @Field(() => SolverEnum, { description: 'Its solver.' })
  solver!: SolverName;

  @Field(() => ObjectiveEnum, { description: 'The time that it minimises.' })
  objective!: TimeObjective;

  @Field(() => Float, { description: 'The longest that it searches.' })
  timeLimitSeconds!: number;

  @Field(() => Int, { description: 'The seed of its random numbers.' })
  seed!: number;

  @Field(() => Int, {
    nullable: true,
    description: 'No schedule without conflicts has a shorter makespan. Null until it is worked out.',
  })
  lowerBoundSeconds?: number | null;

  @Field(() => String, { nullable: true, description: 'What sets that bound, in words.' })
  lowerBoundReason?: string | null;

  @Field(() => String, {
    nullable: true,
    description: 'Where no schedule within the rules was found: what stands in the way.',
  })
  shortfall?: string | null;

  @Field(() => String, { nullable: true, description: 'Why it failed.' })
  failure?: string | null;

  @Field(() => Date, { description: 'When it was queued.' })
  createdAt!: Date;

  @Field(() => Date, { nullable: true, description: 'When solving last began.' })
  startedAt?: Date | null;

  @Field(() => Date, { nullable: true, description: 'When it ended.' })
  finishedAt?: Date | null;

  scenarioVersionId!: string;
}

export const RunConnection = connectionOf('Run', () => RunType);

export function runView(run: Run): RunType {
  const front = inFrontOrder(run.schedules).map(storedSchedule);
  return { ...run, ...optionsOf(run), front };
}
