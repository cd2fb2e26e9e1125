import { Field, ID, ObjectType } from 'type-graphql';
import type { BlindBlock } from '../../../model/coverage';
import type { Path } from '../../../model/fault';
import type { Warning } from '../../../model/warnings';

@ObjectType('Warning', {
  description:
    "What is valid on paper, but can't be driven as written, or leaves a vehicle in the way or out of touch.",
})
export class WarningType {
  @Field(() => String, {
    description: 'For programs: `STARTS_ELSEWHERE`, `STANDS_IN_THE_WAY` or `STANDS_OUT_OF_TOUCH`.',
  })
  code!: string;

  @Field(() => String, { description: 'For people.' })
  message!: string;

  @Field(() => [String], {
    description: 'Where in the scenario it can be mended. Empty for a trip that a schedule makes.',
  })
  path!: Path;

  @Field(() => ID, { nullable: true, description: 'The trip that it is about.' })
  tripId?: string;

  @Field(() => ID, { nullable: true, description: 'The demand that it is about.' })
  demandId?: string;

  @Field(() => ID, { description: 'Where it happens.' })
  node!: string;
}

export function warningView(warning: Warning): WarningType {
  return { ...warning, tripId: warning.trip, demandId: warning.demand };
}

@ObjectType('BlindBlock', { description: "A single lane that the readers can't tell clear." })
export class BlindBlockType implements BlindBlock {
  @Field(() => [ID], { description: 'Its nodes, from one end to the other.' })
  nodes!: string[];

  @Field(() => [ID], { description: 'The ends that lack a reader.' })
  needsReadersAt!: string[];

  @Field(() => String, { description: 'What follows from that, in words.' })
  message!: string;
}
