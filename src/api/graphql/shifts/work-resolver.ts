// What a controller does to a shift's work.
import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import { madeUpId } from '../../../services/shifts/actions';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { ActionPayload } from './action-types';
import { INPUT, perform, withoutNulls } from './perform';
import {
  ActivityActionInput,
  AddDemandInput,
  AddTripInput,
  CancelTripInput,
  DemandActionInput,
  ResizeDemandInput,
  type DemandToAdd,
  type TripToAdd,
} from './work-inputs';

@Resolver()
export class WorkResolver {
  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Adds a trip to a shift.' })
  addTrip(
    @Arg('input', () => AddTripInput, INPUT) input: TripToAdd,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    const {
      shiftId,
      reason,
      tripId: id = madeUpId('added'),
      vehicleId: vehicle,
      ...trip
    } = withoutNulls(input);
    const inputNames = { id: 'tripId', vehicle: 'vehicleId' };
    return perform(
      context,
      { shiftId, reason },
      () => ({ type: 'addTrip', trip: { id, vehicle, ...trip } }),
      inputNames,
    );
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, {
    description: 'Cancels a trip. A vehicle that has begun it drives to its end.',
  })
  cancelTrip(
    @Arg('input', () => CancelTripInput, INPUT) input: CancelTripInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'cancelTrip', tripId: input.tripId }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, { description: 'Adds a demand to a shift.' })
  addDemand(
    @Arg('input', () => AddDemandInput, INPUT) input: DemandToAdd,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    const { shiftId, reason, demandId: id = madeUpId('demand'), ...demand } = withoutNulls(input);
    return perform(context, { shiftId, reason }, () => ({ type: 'addDemand', demand: { id, ...demand } }), {
      id: 'demandId',
    });
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, {
    description: 'Changes how much a demand is to move. Trips are added or dropped to fit.',
  })
  resizeDemand(
    @Arg('input', () => ResizeDemandInput, INPUT) input: ResizeDemandInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({
      type: 'resizeDemand',
      demandId: input.demandId,
      quantity: input.quantity,
    }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, {
    description: 'Ends a demand with what has been carried, as when the heap is gone.',
  })
  closeDemand(
    @Arg('input', () => DemandActionInput, INPUT) input: DemandActionInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'closeDemand', demandId: input.demandId }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, {
    description:
      'Records that an activity, such as a blast, begins. It is refused while anyone may be in its zone, unless a `reason` overrules that.',
  })
  startActivity(
    @Arg('input', () => ActivityActionInput, INPUT) input: ActivityActionInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'startActivity', activityId: input.activityId }));
  }

  @Allow('controller')
  @Mutation(() => ActionPayload, {
    description: 'Ends an activity, and reopens its roads. The clock never does.',
  })
  endActivity(
    @Arg('input', () => ActivityActionInput, INPUT) input: ActivityActionInput,
    @Ctx() context: Context,
  ): Promise<ActionPayload> {
    return perform(context, input, () => ({ type: 'endActivity', activityId: input.activityId }));
  }
}
