import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import type { ShiftStatus } from '../../../store/generated/client';
import { connectionOf } from '../kit/connection';
import { enumOf } from '../kit/enums';
import { Payload } from '../kit/payload';

export const ShiftStatusEnum = enumOf<ShiftStatus>('ShiftStatus', 'Where a shift is in its life.', {
  ACTIVE: 'It is being dispatched.',
  FINISHED: 'All its trips are done.',
  CANCELLED: 'It was ended before that.',
});

/** Its value in resolvers is a `StoredShift`, or a `ShiftState` where that is at hand. */
@ObjectType('Shift', { description: 'A schedule being driven. Times in seconds count from `startsAt`.' })
export class ShiftType {
  @Field(() => ID, { description: 'Its id.' })
  id!: string;

  @Field(() => ID, { description: 'The id of its network.' })
  networkId!: string;

  @Field(() => ShiftStatusEnum, { description: 'Whether it goes on.' })
  status!: ShiftStatus;

  @Field(() => Int, { description: 'The number of its latest revision; 0 at the start.' })
  revision!: number;

  @Field(() => Date, { description: 'Second 0 of its schedule.' })
  startsAt!: Date;

  @Field(() => Float, {
    nullable: true,
    description: 'For a rehearsal, how many times faster than real time it runs.',
  })
  rehearsalSpeed!: number | null;

  @Field(() => Boolean, { description: 'Whether it goes on with nothing to do, until `endShift`.' })
  staysOpen!: boolean;

  @Field(() => Boolean, { name: 'isSimulated', description: 'Whether `simulateHistory` made it up.' })
  simulated!: boolean;

  @Field(() => Date, { nullable: true, description: 'When it finished or was ended.' })
  endedAt!: Date | null;

  @Field(() => String, { nullable: true, description: 'Why it ended.' })
  endReason!: string | null;
}

export const ShiftConnection = connectionOf('Shift', () => ShiftType);

@ObjectType()
export abstract class ShiftPayload extends Payload {
  @Field(() => ShiftType, { nullable: true, description: 'The shift, as it is afterwards.' })
  shift?: ShiftType;
}
