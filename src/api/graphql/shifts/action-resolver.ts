// What a controller does to roads, and to all vehicles at once.
import { Arg, Args, Ctx, FieldResolver, Mutation, Resolver, Root } from 'type-graphql';
import { InputError } from '../../../model/fault';
import type { SegmentEnds } from '../../../model/scenario';
import { stopAll } from '../../../services/shifts/actions';
import { nowSecondsOf, secondsAt } from '../../../services/shifts/clock';
import { listActions } from '../../../services/shifts/records';
import type { StoredShift } from '../../../store/shifts/shifts';
import { Allow } from '../kit/allow';
import { PageArgs, pageOf, type Page } from '../kit/connection';
import type { Context } from '../kit/context';
import {
  ActionConnection,
  ActionPayload,
  ActionType,
  actionView,
  LimitSpeedInput,
  RestrictSegmentInput,
  ReopenSegmentInput,
  ShiftActionInput,
} from './action-types';
import { INPUT, perform } from './perform';
import { ShiftType } from './shift-type';

@Resolver(() => ShiftType)
export class ActionResolver {
  @FieldResolver(() => ActionConnection, { description: 'What controllers have done, newest first.' })
  actions(
    @Root() { id }: StoredShift,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { deps: { store, limits } }: Context,
  ): Promise<Page<ActionType>> {
    return pageOf(limits, page, listActions(store, id), actionView);
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, {
    description:
      'Closes a segment. Vehicles go round it, or wait. Closing it again gives the closure a new end.',
  })
  closeSegment(
    @Arg('input', () => RestrictSegmentInput, INPUT) input: RestrictSegmentInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(
      context,
      input,
      (shift) => ({ type: 'close', ...restrictionOf(input, shift) }),
      endName(input),
    );
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Makes a two-lane segment a single lane.' })
  narrowSegment(
    @Arg('input', () => RestrictSegmentInput, INPUT) input: RestrictSegmentInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(
      context,
      input,
      (shift) => ({ type: 'narrow', ...restrictionOf(input, shift) }),
      endName(input),
    );
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Limits the speed on a segment.' })
  limitSpeed(
    @Arg('input', () => LimitSpeedInput, INPUT) input: LimitSpeedInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(
      context,
      input,
      (shift) => ({
        type: 'limitSpeed',
        speedLimitKph: input.speedLimitKph,
        ...restrictionOf(input, shift),
      }),
      endName(input),
    );
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, {
    description: 'Ends the restrictions of a segment: all, or those of some `kinds`.',
  })
  reopenSegment(
    @Arg('input', () => ReopenSegmentInput, INPUT) input: ReopenSegmentInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({
      type: 'reopen',
      from: input.from,
      to: input.to,
      kinds: input.kinds ?? undefined,
    }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Lets the vehicles go on after `stopAllVehicles`.' })
  resumeAllVehicles(
    @Arg('input', () => ShiftActionInput, INPUT) input: ShiftActionInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'resumeAll' }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, {
    description:
      "Withdraws every permission. It reaches this server's drivers even while the database is away.",
  })
  async stopAllVehicles(
    @Arg('input', () => ShiftActionInput, INPUT) { shiftId, reason }: ShiftActionInput,
    @Ctx() { deps, caller }: Context,
  ): Promise<ActionPayload> {
    const action = await stopAll(deps, shiftId, caller.name, reason ?? undefined);
    return { action: action && actionView(action), shift: await deps.shiftStates.fresh(shiftId) };
  }
}

function restrictionOf(
  { from, to, until, forSeconds }: RestrictSegmentInput,
  shift: StoredShift,
): SegmentEnds & { untilSeconds?: number } {
  if (until && forSeconds != null)
    throw InputError.of('INVALID_VALUE', 'Give "until" or "forSeconds", not both.', ['until']);
  if (forSeconds != null) return { from, to, untilSeconds: nowSecondsOf(shift) + forSeconds };
  return { from, to, untilSeconds: until ? secondsAt(shift, until.getTime()) : undefined };
}

function endName({ until }: RestrictSegmentInput): Record<string, string> {
  return { untilSeconds: until ? 'until' : 'forSeconds' };
}
