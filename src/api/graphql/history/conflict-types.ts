import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import type { ConflictCounts, ConflictKind } from '../../../model/conflict';
import type { SegmentEnds } from '../../../model/scenario';
import {
  SNAPSHOT_SIZE,
  type ConflictChanges,
  type HotSpot,
} from '../../../services/telemetry/conflict-history';
import type { ConflictGrouping } from '../../../store/telemetry/conflict-counts';
import type { ConflictOrigin, RecordedConflict } from '../../../store/telemetry/conflicts';
import { connectionOf } from '../kit/connection';
import { enumOf } from '../kit/enums';
import { SegmentEndsType } from '../networks/layout-types';
import { ConflictCountsType, ConflictKindEnum } from '../schedules/schedule-types';

export const ConflictOriginEnum = enumOf<ConflictOrigin>(
  'ConflictOrigin',
  'How a conflict came to be known.',
  {
    planned: 'It was in the schedule that a shift started on.',
    predicted: 'Live positions were heading for it.',
    observed: 'Positions show that it happened.',
  },
);

export const ConflictGroupingEnum = enumOf<ConflictGrouping>(
  'ConflictGrouping',
  'What to count conflicts by.',
  {
    kind: 'Their kind.',
    origin: 'Their origin.',
    node: 'The node where they are counted.',
    segment: 'Their segment, both directions together.',
    vehicle: 'Each vehicle in them, so that one conflict counts in several groups.',
    shift: 'Their shift.',
    hour: 'The hour on the clock.',
    day: 'The day on the calendar.',
  },
);

@ObjectType('Conflict', { description: 'A conflict in the history.' })
export class ConflictType {
  @Field(() => ID, { description: 'It stays the same when later fixes correct the conflict.' })
  id!: string;

  @Field(() => ID, { description: 'The network.' })
  networkId!: string;

  @Field(() => ID, { nullable: true, description: 'The shift. Null for one observed outside any.' })
  shiftId?: string;

  @Field(() => ConflictKindEnum, { description: 'Its kind.' })
  kind!: ConflictKind;

  @Field(() => ConflictOriginEnum, { description: 'Its origin.' })
  origin!: ConflictOrigin;

  @Field(() => ID, { description: 'The node where it is counted.' })
  node!: string;

  @Field(() => SegmentEndsType, {
    nullable: true,
    description: 'The segment that the later vehicle drives. Null for a conflict at a node.',
  })
  segment?: SegmentEnds;

  @Field(() => [ID], { description: 'The vehicles in it. The later one comes last.' })
  vehicleIds!: string[];

  @Field(() => [ID], { description: 'Their trips, in the same order. Empty for an observed conflict.' })
  tripIds!: string[];

  @Field(() => Boolean, { description: 'Whether it is an overtaking with oncoming traffic on the segment.' })
  headOnRisk!: boolean;

  @Field(() => Boolean, {
    nullable: true,
    description: 'For a predicted conflict, whether repair removed it.',
  })
  repaired?: boolean;
}

export const ConflictConnection = connectionOf('Conflict', () => ConflictType);

@ObjectType('ConflictGroup', { description: 'A count of conflicts. What they were not grouped by is null.' })
export class ConflictGroupType {
  @Field(() => Int, { description: 'How many.' })
  count!: number;

  @Field(() => ConflictKindEnum, { nullable: true, description: 'Their kind.' })
  kind?: ConflictKind;

  @Field(() => ConflictOriginEnum, { nullable: true, description: 'Their origin.' })
  origin?: ConflictOrigin;

  @Field(() => ID, { nullable: true, description: 'Their node.' })
  node?: string;

  @Field(() => SegmentEndsType, {
    nullable: true,
    description: 'Their segment, the lesser id first. Null for those at nodes.',
  })
  segment?: SegmentEnds;

  @Field(() => ID, { nullable: true, description: 'A vehicle that is in each of them.' })
  vehicleId?: string;

  @Field(() => ID, { nullable: true, description: 'Their shift. Null for those outside any.' })
  shiftId?: string;

  @Field(() => Date, { nullable: true, description: 'When their hour or day begins.' })
  startsAt?: Date;

  @Field(() => String, { nullable: true, description: 'The date of that in the time zone: `2026-03-01`.' })
  date?: string;
}

@ObjectType('HotSpot', { description: 'A node where conflicts happen.' })
export class HotSpotType implements HotSpot {
  @Field(() => ID, { description: 'The node.' })
  node!: string;

  @Field(() => ConflictCountsType, { description: 'How many are counted there.' })
  conflictCounts!: ConflictCounts;

  @Field(() => Float, { description: 'How mixed their kinds are: 0 for one kind. A bottleneck weighs 1.2.' })
  entropy!: number;
}

@ObjectType('ConflictChanges', { description: 'News of the conflict history. Keep conflicts by their ids.' })
export class ConflictChangesType implements ConflictChanges {
  @Field(() => Boolean, {
    description: `Whether this is the latest ${SNAPSHOT_SIZE} conflicts, to take the place of what you hold. The first message is, and so is one after changes were missed.`,
  })
  isSnapshot!: boolean;

  @Field(() => [ConflictType], { description: 'New or corrected ones, earliest first.' })
  recorded!: RecordedConflict[];

  @Field(() => [ID], {
    description: 'Those that later fixes disproved, or moved out of the filter. Some you may never have had.',
  })
  withdrawnIds!: string[];
}
