import { randomUUID } from 'node:crypto';
import { Arg, Args, Ctx, FieldResolver, Mutation, Resolver, Root } from 'type-graphql';
import type { Command, NewTrip } from '../../../dispatch/inputs';
import { InputError } from '../../../model/fault';
import type { SegmentEnds } from '../../../model/scenario';
import { act, stopAll } from '../../../services/shifts/actions';
import { nowSecondsOf, secondsAt } from '../../../services/shifts/clock';
import { listActions } from '../../../services/shifts/records';
import { mapListing } from '../../../store/listing';
import { fromRow } from '../../../store/rows';
import type { StoredShift } from '../../../store/shifts/shifts';
import { Allow } from '../kit/allow';
import { PageArgs, pageOf, type Page } from '../kit/connection';
import type { Context } from '../kit/context';
import {
  ActionConnection,
  ActionPayload,
  ActionType,
  actionView,
  AddTripInput,
  CancelTripInput,
  LimitSpeedInput,
  RestrictSegmentInput,
  SegmentActionInput,
  ShiftActionInput,
  VehicleActionInput,
} from './action-types';
import { ShiftType } from './shift-type';

const INPUT = { description: 'What to do, and why.' };

@Resolver(() => ShiftType)
export class ActionResolver {
  @FieldResolver(() => ActionConnection, { description: 'What controllers have done, newest first.' })
  actions(
    @Root() { id }: StoredShift,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { deps: { store, limits } }: Context,
  ): Promise<Page<ActionType>> {
    return pageOf(limits, page, mapListing(listActions(store, id), actionView));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Closes a segment. Vehicles go round it, or wait.' })
  closeSegment(
    @Arg('input', () => RestrictSegmentInput, INPUT) input: RestrictSegmentInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, (shift) => ({ type: 'close', ...restrictionOf(input, shift) }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Makes a two-lane segment a single lane.' })
  narrowSegment(
    @Arg('input', () => RestrictSegmentInput, INPUT) input: RestrictSegmentInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, (shift) => ({ type: 'narrow', ...restrictionOf(input, shift) }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Limits the speed on a segment.' })
  limitSpeed(
    @Arg('input', () => LimitSpeedInput, INPUT) input: LimitSpeedInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, (shift) => ({
      type: 'limitSpeed',
      speedLimitKph: input.speedLimitKph,
      ...restrictionOf(input, shift),
    }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Ends every restriction of a segment.' })
  reopenSegment(
    @Arg('input', () => SegmentActionInput, INPUT) input: SegmentActionInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'reopen', from: input.from, to: input.to }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, {
    description: 'Takes a vehicle out of service. Its trips go to others of its kind.',
  })
  takeOutOfService(
    @Arg('input', () => VehicleActionInput, INPUT) input: VehicleActionInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'takeOutOfService', vehicleId: input.vehicleId }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Returns a vehicle to service.' })
  returnToService(
    @Arg('input', () => VehicleActionInput, INPUT) input: VehicleActionInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'returnToService', vehicleId: input.vehicleId }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Holds a vehicle until it is released.' })
  holdVehicle(
    @Arg('input', () => VehicleActionInput, INPUT) input: VehicleActionInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'hold', vehicleId: input.vehicleId }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Lets a held vehicle go on.' })
  releaseVehicle(
    @Arg('input', () => VehicleActionInput, INPUT) input: VehicleActionInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'release', vehicleId: input.vehicleId }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Adds a trip to a shift.' })
  addTrip(
    @Arg('input', () => AddTripInput, INPUT) input: AddTripInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'addTrip', trip: newTripOf(input) }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Cancels a trip. A vehicle that has begun it drives back.' })
  cancelTrip(
    @Arg('input', () => CancelTripInput, INPUT) input: CancelTripInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'cancelTrip', tripId: input.tripId }));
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

async function perform(
  { deps, caller }: Context,
  { shiftId, reason }: ShiftActionInput,
  commandFor: (shift: StoredShift) => Command,
): Promise<ActionPayload> {
  const action = await act(deps, shiftId, caller.name, (shift) => ({
    ...commandFor(shift),
    reason: reason ?? undefined,
  }));
  return { action: actionView(action), shift: await deps.shiftStates.fresh(shiftId) };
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

function newTripOf(input: AddTripInput): NewTrip {
  const { site, from, to, dwellSeconds, earliestStartSeconds, turnaroundSeconds, loadedLeg } = input;
  const id = input.tripId ?? `added-${randomUUID().slice(0, 8)}`;
  return fromRow({
    id,
    vehicle: input.vehicleId,
    site,
    from,
    to,
    dwellSeconds,
    earliestStartSeconds,
    turnaroundSeconds,
    loadedLeg,
  });
}
