import {
  Arg,
  Args,
  Ctx,
  Field,
  Float,
  ID,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
  Subscription,
  type SubscribeResolverData,
} from 'type-graphql';
import { endShift } from '../../../services/shifts/end-shift';
import { findShift, listShifts } from '../../../services/shifts/records';
import { DEFAULT_REHEARSAL_SPEED, MAX_REHEARSAL_SPEED } from '../../../services/shifts/rehearsal';
import { startAside } from '../../../services/shifts/start-aside';
import { watchShift } from '../../../services/shifts/watches';
import type { ShiftStatus } from '../../../store/generated/client';
import { fromRow } from '../../../store/rows';
import type { ShiftState } from '../../../store/shifts/shifts';
import { Allow } from '../kit/allow';
import { PageArgs, pageOf, type Page } from '../kit/connection';
import type { Context } from '../kit/context';
import { ShiftConnection, ShiftPayload, ShiftStatusEnum, ShiftType } from './shift-type';

@InputType({ description: 'A shift to start.' })
class StartShiftInput {
  @Field(() => ID, { description: 'A schedule of a run. Its conflicts, if it has any, become waits.' })
  scheduleId!: string;

  @Field(() => Date, {
    nullable: true,
    description: 'Second 0 of the schedule. Now by default; it may be past.',
  })
  startsAt?: Date | null;

  @Field(() => Boolean, {
    nullable: true,
    description:
      "Whether to end the network's active shift in the same step. Otherwise an active shift is an error.",
  })
  replaceActive?: boolean | null;

  @Field(() => Boolean, {
    nullable: true,
    defaultValue: false,
    description: 'Whether it goes on with nothing to do, so that only `endShift` ends it.',
  })
  staysOpen?: boolean | null;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Whether it also takes the trips that the last shift had not begun.',
  })
  takesOverWork?: boolean | null;
}

@InputType({ description: 'The shift to follow another.' })
class StartNextShiftInput {
  @Field(() => ID, { description: "The network's latest real shift." })
  shiftId!: string;

  @Field(() => Date, {
    nullable: true,
    description: "By default the same time on the next day, in the network's zone.",
  })
  startsAt?: Date | null;

  @Field(() => ID, { nullable: true, description: 'By default, the schedule that that shift started on.' })
  scheduleId?: string | null;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Whether to end that shift now, if it is still active.',
  })
  replaceActive?: boolean | null;
}

@InputType({ description: 'A rehearsal to start.' })
class StartRehearsalInput {
  @Field(() => ID, { description: 'A schedule of a run.' })
  scheduleId!: string;

  @Field(() => Float, {
    nullable: true,
    description: `Times real time, up to ${MAX_REHEARSAL_SPEED}; ${DEFAULT_REHEARSAL_SPEED} by default.`,
  })
  speed?: number | null;

  @Field(() => Int, { nullable: true, description: "The seed of the drivers' noise." })
  seed?: number | null;

  @Field(() => String, {
    nullable: true,
    description: 'The JSON of a disturbances file. Without it, drivers keep their times.',
  })
  disturbances?: string | null;
}

@InputType({ description: 'A shift to end.' })
class EndShiftInput {
  @Field(() => ID, { description: 'The shift.' })
  shiftId!: string;

  @Field(() => String, { nullable: true, description: 'Why.' })
  reason?: string | null;
}

@ObjectType({ description: 'The outcome of starting a shift.' })
class StartShiftPayload extends ShiftPayload {}

@ObjectType({ description: 'The outcome of starting a rehearsal.' })
class StartRehearsalPayload extends ShiftPayload {}

@ObjectType({ description: 'The outcome of ending a shift.' })
class EndShiftPayload extends ShiftPayload {}

@Resolver()
export class ShiftResolver {
  @Allow('viewer')
  @Query(() => ShiftType, { nullable: true, description: 'A shift by its id.' })
  shift(
    @Arg('id', () => ID, { description: 'Its id.' }) id: string,
    @Ctx() { deps }: Context,
  ): Promise<ShiftType | undefined> {
    return findShift(deps, id);
  }

  @Allow('viewer')
  @Query(() => ShiftConnection, { description: 'Shifts and rehearsals, newest first.' })
  shifts(
    @Arg('networkId', () => ID, { nullable: true, description: 'Only those of this network.' })
    networkId: string | null,
    @Arg('status', () => ShiftStatusEnum, { nullable: true, description: 'Only those with this status.' })
    status: ShiftStatus | null,
    @Arg('isRehearsal', () => Boolean, {
      nullable: true,
      description: 'Only rehearsals, or only real shifts.',
    })
    isRehearsal: boolean | null,
    @Arg('since', () => Date, { nullable: true, description: 'Only those that had not ended by then.' })
    since: Date | null,
    @Arg('until', () => Date, { nullable: true, description: 'Only those that start before then.' })
    until: Date | null,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { deps: { store, limits } }: Context,
  ): Promise<Page<ShiftType>> {
    return pageOf(limits, page, listShifts(store, fromRow({ networkId, status, isRehearsal, since, until })));
  }

  @Allow('controller')
  @Mutation(() => StartShiftPayload, {
    description: 'Starts dispatching a schedule. It takes over the vehicles that are still underground.',
  })
  async startShift(
    @Arg('input', () => StartShiftInput, { description: 'The schedule and the time.' })
    input: StartShiftInput,
    @Ctx() { deps }: Context,
  ): Promise<StartShiftPayload> {
    return { shift: await deps.shiftStates.fresh(await startAside(deps, 'shift', input)) };
  }

  @Allow('controller')
  @Mutation(() => StartShiftPayload, {
    description:
      "Makes tomorrow's shift from today's. It takes over unfinished work, and vehicles where they stand.",
  })
  async startNextShift(
    @Arg('input', () => StartNextShiftInput, { description: 'The shift before, and the date.' })
    input: StartNextShiftInput,
    @Ctx() { deps }: Context,
  ): Promise<StartShiftPayload> {
    return { shift: await deps.shiftStates.fresh(await startAside(deps, 'nextShift', input)) };
  }

  @Allow('controller')
  @Mutation(() => StartRehearsalPayload, {
    description:
      "Starts a shift that simulated drivers drive. It ends the network's earlier rehearsal, and leaves a real shift alone.",
  })
  async startRehearsal(
    @Arg('input', () => StartRehearsalInput, { description: 'The schedule and the drivers.' })
    input: StartRehearsalInput,
    @Ctx() { deps }: Context,
  ): Promise<StartRehearsalPayload> {
    return { shift: await deps.shiftStates.fresh(await startAside(deps, 'rehearsal', input)) };
  }

  @Allow('controller')
  @Mutation(() => EndShiftPayload, {
    description: 'Ends a shift before its work is done. No further permission is given.',
  })
  async endShift(
    @Arg('input', () => EndShiftInput, { description: 'The shift.' }) { shiftId, reason }: EndShiftInput,
    @Ctx() { deps }: Context,
  ): Promise<EndShiftPayload> {
    await endShift(deps, shiftId, reason);
    return { shift: await deps.shiftStates.fresh(shiftId) };
  }

  @Allow('viewer')
  @Subscription(() => ShiftType, {
    description:
      'The shift as it is now, then after each change: a revision, a permission, an alert, or vehicles that moved. Completes when it ends.',
    subscribe: ({ args, context }: SubscribeResolverData<unknown, { shiftId: string }, Context>) =>
      watchShift(context.deps, args.shiftId),
  })
  shiftUpdated(
    @Arg('shiftId', () => ID, { description: 'The shift.' }) _shiftId: string,
    @Root() shift: ShiftState,
  ): ShiftType {
    return shift;
  }
}
