import {
  Arg,
  Args,
  Ctx,
  Field,
  FieldResolver,
  Float,
  ID,
  Int,
  ObjectType,
  Resolver,
  Root,
} from 'type-graphql';
import type { Revision, RevisionCause } from '../../../dispatch/outputs';
import { dateAt } from '../../../services/shifts/clock';
import { listRevisions, makespansByRevision, type RevisionOfShift } from '../../../services/shifts/records';
import { revisedSchedule } from '../../../services/shifts/revised';
import type { StoredShift } from '../../../store/shifts/shifts';
import { connectionOf, invalidCursor, PageArgs, pageOf, type Page } from '../kit/connection';
import type { Context } from '../kit/context';
import { enumOf } from '../kit/enums';
import { ScheduleType } from '../schedules/schedule-types';
import { shiftScheduleView } from './shift-schedules';
import { ShiftType } from './shift-type';

const RevisionCauseEnum = enumOf<RevisionCause>('RevisionCause', 'What brought a revision about.', {
  start: 'The shift started.',
  delay: 'Positions showed other times than expected.',
  outOfPlace: 'A vehicle was off its route, or beyond its permission.',
  command: 'A controller acted.',
  replan: 'A better order or route was found.',
  finish: 'The last trip ended.',
});

@ObjectType('Revision', { description: "One version of a shift's schedule." })
class RevisionType implements Revision {
  @Field(() => Int, { description: 'It applies to the revision with the number before.' })
  number!: number;

  @Field(() => Float, { description: "When it was made, from the shift's start." })
  atSeconds!: number;

  @Field(() => RevisionCauseEnum, { description: 'The kind of reason.' })
  cause!: RevisionCause;

  @Field(() => String, { description: 'The reason in words.' })
  reason!: string;

  @Field(() => Int, { description: 'The expected end of the shift, as of this revision.' })
  makespanSeconds!: number;

  @Field(() => [ID], { description: 'The trips that are new, or differ in their times, route or vehicle.' })
  changedTripIds!: string[];

  @Field(() => [ID], { description: 'The trips that have left the schedule: cancelled, or waiting.' })
  removedTripIds!: string[];
}

const RevisionConnection = connectionOf('Revision', () => RevisionType);

@Resolver(() => RevisionType)
export class RevisionResolver {
  @FieldResolver(() => Date, { description: "When it was made, by the shift's clock." })
  at(@Root() { shift, atSeconds }: RevisionOfShift): Date {
    return dateAt(shift, atSeconds);
  }

  @FieldResolver(() => Int, {
    description: 'How much later the shift is expected to end than in the revision before.',
  })
  async endChangeSeconds(
    @Root() { shiftId, number, makespanSeconds }: RevisionOfShift,
    @Ctx() { load }: Context,
  ): Promise<number> {
    return (
      makespanSeconds - ((await load(makespansByRevision, `${shiftId}:${number - 1}`)) ?? makespanSeconds)
    );
  }

  @FieldResolver(() => ScheduleType, { description: 'The whole schedule, as of this revision.' })
  async schedule(
    @Root() { shift, number }: RevisionOfShift,
    @Ctx() { deps }: Context,
  ): Promise<ScheduleType> {
    return shiftScheduleView(`${shift.id}:${number}`, await revisedSchedule(deps.store, shift, number));
  }
}

@Resolver(() => ShiftType)
export class ShiftRevisionsResolver {
  @FieldResolver(() => RevisionConnection, { description: 'Its revisions, newest first.' })
  revisions(
    @Root() shift: StoredShift,
    @Arg('causes', () => [RevisionCauseEnum], {
      nullable: true,
      description: 'Only those with one of these causes.',
    })
    causes: RevisionCause[] | null,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { deps }: Context,
  ): Promise<Page<RevisionOfShift>> {
    const listing = listRevisions(deps.store, shift, causes ?? undefined);
    const checked = (read: typeof listing.read) => (take: number, key?: string) => {
      if (key !== undefined && !/^\d{1,9}$/.test(key)) throw invalidCursor();
      return read(take, key);
    };
    return pageOf(deps.limits, page, {
      ...listing,
      read: checked(listing.read),
      readBack: checked(listing.readBack),
    });
  }
}
