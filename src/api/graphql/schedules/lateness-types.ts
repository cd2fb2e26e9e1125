import { Field, ID, Int, ObjectType } from 'type-graphql';
import type { Overrun } from '../../../model/lateness';
import type { ChainLink, ExplainedOverrun } from '../../../planning/explain';
import { enumOf } from '../kit/enums';

export const DeadlineEnum = enumOf<Overrun['deadline']>('Deadline', 'What can be missed.', {
  stopDue: "A stop's `dueSeconds`.",
  due: 'The `dueSeconds` of a trip or a demand.',
  maxLoaded: '`maxLoadedSeconds`: a load is on board too long.',
  maxGap: "`maxGapSeconds`: a demand's site is too long without a vehicle.",
});

const LinkKindEnum = enumOf<ChainLink['kind']>('LinkKind', 'What a link of a chain is.', {
  trip: 'A trip, or a part of one.',
  activity: 'An activity.',
});

const LinkCauseEnum = enumOf<ChainLink['cause']>('LinkCause', 'Why a link of a chain could be no sooner.', {
  start: 'Its own earliest start.',
  vehicle: "Its vehicle's trip before.",
  after: 'The order of work.',
  traffic: 'The link before it was in its way.',
  closure: 'An activity had closed its road.',
  break: 'Its vehicle was off duty.',
});

@ObjectType('ChainLink', {
  description: 'One step in a chain of work and traffic, which waited for the one before.',
})
export class ChainLinkType {
  @Field(() => LinkKindEnum, { description: 'What it is.' })
  kind!: ChainLink['kind'];

  @Field(() => ID, { description: 'The id of the trip or activity. It may come more than once in a chain.' })
  jobId!: string;

  @Field(() => ID, { nullable: true, description: "A trip's vehicle." })
  vehicleId?: string;

  @Field(() => ID, { nullable: true, description: 'The demand that the trip was made for.' })
  demandId?: string;

  @Field(() => Int, { description: 'When its part in the chain begins, from the start of the shift.' })
  fromSeconds!: number;

  @Field(() => Int, { description: 'When that part ends.' })
  toSeconds!: number;

  @Field(() => LinkCauseEnum, { description: 'Why it could be no sooner.' })
  cause!: ChainLink['cause'];

  @Field(() => ID, { nullable: true, description: 'Where it waited.' })
  node?: string;

  @Field(() => String, { description: 'The same, in a sentence.' })
  message!: string;
}

export function linkView(link: ChainLink): ChainLinkType {
  return { ...link, jobId: link.id, vehicleId: link.vehicle, demandId: link.demand };
}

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

  @Field(() => String, { description: 'What holds it up, in words.' })
  explanation!: string;

  @Field(() => [ChainLinkType], { description: 'The chain that holds it up, earliest first.' })
  heldUpBy!: ChainLinkType[];
}

/** `explained` is called only if it is asked why. */
export function overrunView(overrun: Overrun, explained: () => ExplainedOverrun): OverrunType {
  return {
    ...overrun,
    tripId: overrun.trip,
    demandId: overrun.demand,
    get explanation() {
      return explained().explanation;
    },
    get heldUpBy() {
      return explained().heldUpBy.map(linkView);
    },
  };
}
