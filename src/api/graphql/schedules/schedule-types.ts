import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import type { Conflict, ConflictCounts, ConflictKind } from '../../../model/conflict';
import type { LoadedLeg, SegmentEnds, Stop } from '../../../model/scenario';
import type { Visit } from '../../../model/schedule';
import { enumOf } from '../kit/enums';
import { SegmentEndsType } from '../networks/layout-types';
import { LegEnum, StopType } from '../scenarios/work-types';

export const ConflictKindEnum = enumOf<ConflictKind>(
  'ConflictKind',
  "How vehicles get in each other's way.",
  {
    crossing: 'Two reach a junction too close together.',
    headOn: 'Two are in a single lane in opposite directions.',
    congestion: 'One enters a segment or stops at a node that is full.',
    overtaking: 'One passes another on a segment.',
    following: 'Two drive a segment too close together.',
  },
);

@ObjectType('ConflictCounts', { description: 'How many conflicts there are of each kind.' })
export class ConflictCountsType implements ConflictCounts {
  @Field(() => Int, { description: 'Of all kinds.' })
  total!: number;

  @Field(() => Int, { description: 'Crossings.' })
  crossing!: number;

  @Field(() => Int, { description: 'Head-on conflicts.' })
  headOn!: number;

  @Field(() => Int, { description: 'Congestions.' })
  congestion!: number;

  @Field(() => Int, { description: 'Overtakings.' })
  overtaking!: number;

  @Field(() => Int, { description: 'Cases of following too closely.' })
  following!: number;
}

@ObjectType('ScheduleConflict', { description: 'A conflict in a schedule.' })
export class ScheduleConflictType implements Conflict {
  @Field(() => ConflictKindEnum, { description: 'Its kind.' })
  kind!: ConflictKind;

  @Field(() => ID, { description: 'The node where it is counted.' })
  node!: string;

  @Field(() => SegmentEndsType, {
    nullable: true,
    description: 'The segment that the later vehicle drives. Null for a conflict at a node.',
  })
  segment?: SegmentEnds;

  @Field(() => Int, { description: 'When it begins, from the start of the shift.' })
  atSeconds!: number;

  @Field(() => [ID], { description: 'The vehicles in it. The later one comes last.' })
  vehicleIds!: string[];

  @Field(() => [ID], { description: 'Their trips, in the same order.' })
  tripIds!: string[];

  @Field(() => String, { description: 'Who and where, in words.' })
  description!: string;
}

@ObjectType('Visit', { description: 'A trip at one node. Times are seconds from the start of the shift.' })
export class VisitType implements Visit {
  @Field(() => ID, { description: 'The node.' })
  node!: string;

  @Field(() => Int, { description: 'When the vehicle arrives.' })
  arrive!: number;

  @Field(() => Int, { description: 'When it leaves.' })
  depart!: number;

  @Field(() => Int, {
    description:
      'How much longer than its driving time the vehicle takes to get here: its wait at the stop line.',
  })
  stopLineSeconds!: number;

  @Field(() => Boolean, {
    description: 'Whether the vehicle gets here loaded; at its start, whether it sets out so.',
  })
  arrivesLoaded!: boolean;
}

@ObjectType('ScheduledTrip', { description: 'A trip with its route and times.' })
export class ScheduledTripType {
  @Field(() => ID, {
    description: 'The id of the listed trip, or the one that the planner made for a demand.',
  })
  id!: string;

  @Field(() => ID, { description: 'The vehicle that drives it.' })
  vehicleId!: string;

  @Field(() => ID, { nullable: true, description: 'The demand that it was made for.' })
  demandId?: string;

  @Field(() => ID, {
    nullable: true,
    description: 'Where it loads or unloads: its first stop, or the end of a transfer.',
  })
  site?: string;

  @Field(() => Int, {
    nullable: true,
    description: 'Which of the visits is the one to the site. Null if the route does not get there.',
  })
  siteIndex?: number;

  @Field(() => LegEnum, { nullable: true, description: 'The leg that is driven loaded.' })
  loadedLeg?: LoadedLeg;

  @Field(() => Boolean, { description: 'Whether it sets out loaded.' })
  startsLoaded!: boolean;

  @Field(() => [StopType], {
    description: 'Where it calls, each with its `leavesLoaded`: one stop for a site, none for a transfer.',
  })
  stops!: Stop[];

  @Field(() => [Int], { description: 'Which of the visits are its stops, as far as the route gets.' })
  stopIndexes!: number[];

  @Field(() => [VisitType], { description: 'Its route, node by node.' })
  visits!: VisitType[];
}

@ObjectType('ScheduledActivity', { description: 'An activity with its times, from the start of the shift.' })
export class ScheduledActivityType {
  @Field(() => ID, { description: "The id of the scenario's activity." })
  id!: string;

  @Field(() => Int, { description: 'When it starts.' })
  startSeconds!: number;

  @Field(() => Int, { description: 'When it is over.' })
  endSeconds!: number;
}

/** A resolver makes one with `storedSchedule` or `scheduleInMemory`. */
@ObjectType('Schedule', { description: 'A route and times for every trip.' })
export class ScheduleType {
  @Field(() => ID, {
    description:
      "Its id. That of a run's schedule stays good after a better one has replaced it on the front.",
  })
  id!: string;

  @Field(() => ID, { nullable: true, description: "The run that found it. Null for a shift's schedule." })
  runId?: string | null;

  @Field(() => Int, {
    description: 'When the last trip ends, or an activity with no fixed start, from the start of the shift.',
  })
  makespanSeconds!: number;

  @Field(() => Float, {
    description: "The sum of the trips' durations. A whole number, which may pass 32 bits.",
  })
  totalTripSeconds!: number;

  @Field(() => Float, { description: 'The sum of its `lateness`. A whole number, which may pass 32 bits.' })
  lateSeconds!: number;

  @Field(() => ConflictCountsType, { description: 'How many conflicts it has.' })
  conflictCounts!: ConflictCounts;
}
