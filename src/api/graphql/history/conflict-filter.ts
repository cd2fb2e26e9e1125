import { Field, ID, InputType } from 'type-graphql';
import type { ConflictKind } from '../../../model/conflict';
import type { SegmentEnds } from '../../../model/scenario';
import { fromRow } from '../../../store/rows';
import type { ConflictFilter } from '../../../store/telemetry/conflict-queries';
import type { ConflictOrigin } from '../../../store/telemetry/conflicts';
import { ConflictKindEnum } from '../schedules/schedule-types';
import { ConflictOriginEnum } from './conflict-types';

@InputType({ description: 'A segment by its ends, in either order.' })
class SegmentFilter implements SegmentEnds {
  @Field(() => ID, { description: 'One end.' })
  from!: string;

  @Field(() => ID, { description: 'The other.' })
  to!: string;
}

@InputType('ConflictFilter', { description: 'Which conflicts. All that is given must hold.' })
export class ConflictFilterInput {
  @Field(() => ID, { description: 'The network.' })
  networkId!: string;

  @Field(() => ID, { nullable: true, description: 'Those of this shift.' })
  shiftId?: string;

  @Field(() => ConflictOriginEnum, { nullable: true, description: 'Those of this origin.' })
  origin?: ConflictOrigin;

  @Field(() => [ConflictKindEnum], { nullable: true, description: 'Those of these kinds.' })
  kinds?: ConflictKind[];

  @Field(() => Date, { nullable: true, description: 'From this moment on.' })
  since?: Date;

  @Field(() => Date, { nullable: true, description: 'Before this moment.' })
  until?: Date;

  @Field(() => ID, { nullable: true, description: 'Those counted at this node.' })
  node?: string;

  @Field(() => SegmentFilter, { nullable: true, description: 'Those whose `segment` this is.' })
  segment?: SegmentEnds;

  @Field(() => ID, { nullable: true, description: 'Those that this vehicle is in.' })
  vehicleId?: string;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Those that are a head-on risk, or those that are not.',
  })
  headOnRisk?: boolean;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Predicted ones that repair removed, or that it did not.',
  })
  repaired?: boolean;
}

export function filterOf({ since, until, ...rest }: ConflictFilterInput): ConflictFilter {
  return fromRow({ ...rest, sinceMs: since?.getTime(), untilMs: until?.getTime() });
}
