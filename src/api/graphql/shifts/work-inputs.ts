import { Field, Float, ID, InputType } from 'type-graphql';
import type { NewDemand, NewTrip } from '../../../dispatch/inputs';
import { DEMAND_FIELDS, TRIP_FIELDS } from '../../../model/fields/work';
import { choiceType, declareFields, omit } from '../kit/declared';
import { ShiftActionInput, VehicleActionInput } from './action-types';

export const VehicleKindEnum = choiceType(DEMAND_FIELDS.kind);

@InputType({ description: "A trip to add after its vehicle's other trips. It has a `site` or `stops`." })
export class AddTripInput extends VehicleActionInput {
  @Field(() => ID, { nullable: true, description: 'An id for it. By default one is made.' })
  tripId?: string | null;

  @Field(() => ID, {
    nullable: true,
    description: "Where it starts; by default, where the vehicle's last trip ends.",
  })
  from?: string | null;

  @Field(() => ID, {
    nullable: true,
    description: "Where it ends; by default `from`, or without that the vehicle's home.",
  })
  to?: string | null;
}
declareFields(AddTripInput, 'input', omit(TRIP_FIELDS, ['id', 'vehicle', 'from', 'to']));
export type TripToAdd = AddTripInput & Omit<NewTrip, 'id' | 'vehicle'>;

@InputType({ description: 'A trip to cancel.' })
export class CancelTripInput extends ShiftActionInput {
  @Field(() => ID, { description: 'The trip.' })
  tripId!: string;
}

@InputType({ description: 'A demand to add. Adit makes its trips.' })
export class AddDemandInput extends ShiftActionInput {
  @Field(() => ID, { nullable: true, description: 'An id for it. By default one is made.' })
  demandId?: string | null;
}
declareFields(AddDemandInput, 'input', omit(DEMAND_FIELDS, ['id']));
export type DemandToAdd = AddDemandInput & Omit<NewDemand, 'id'>;

@InputType({ description: 'An action on a demand.' })
export class DemandActionInput extends ShiftActionInput {
  @Field(() => ID, { description: 'The demand.' })
  demandId!: string;
}

@InputType({ description: "A demand's new size." })
export class ResizeDemandInput extends DemandActionInput {
  @Field(() => Float, { description: 'The whole quantity, with what has been carried.' })
  quantity!: number;
}

@InputType({ description: 'An action on an activity.' })
export class ActivityActionInput extends ShiftActionInput {
  @Field(() => ID, { description: 'The activity.' })
  activityId!: string;
}
