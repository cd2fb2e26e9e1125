import { Field, ID, Int, ObjectType } from 'type-graphql';
import type { Overrun } from '../../../model/lateness';
import { enumOf } from '../kit/enums';

const DeadlineEnum = enumOf<Overrun['deadline']>('Deadline', 'What can be missed.', {
  stopDue: "A stop's `dueSeconds`.",
  due: 'The `dueSeconds` of a trip or a demand.',
  maxLoaded: '`maxLoadedSeconds`: a load is on board too long.',
  maxGap: "`maxGapSeconds`: a demand's site is too long without a vehicle.",
});

@ObjectType('Overrun', { description: 'A deadline that a schedule misses.' })
export class OverrunType {
  @Field(() => DeadlineEnum, { description: 'Which one.' })
  deadline!: Overrun['deadline'];

  @Field(() => Int, { description: 'By how much.' })
  lateSeconds!: number;

  @Field(() => Int, { description: 'When the thing that is late happens, from the start of the shift.' })
  atSeconds!: number;

  @Field(() => ID, {
    description: 'The trip that is late. For a demand, the one that ends it or that its site waits for.',
  })
  tripId!: string;

  @Field(() => ID, { nullable: true, description: 'The demand that the trip was made for.' })
  demandId?: string;

  @Field(() => ID, { nullable: true, description: 'Where it is late.' })
  node?: string;

  @Field(() => String, { description: 'What is late, in words.' })
  message!: string;
}

export function overrunView(overrun: Overrun): OverrunType {
  return { ...overrun, tripId: overrun.trip, demandId: overrun.demand };
}
