import { Field, ID, InputType } from 'type-graphql';
import { NETWORK_FIELDS } from '../../../store/networks';
import { declareFields } from '../kit/declared';
import { RenameType } from './change-types';
import { VehicleInput } from './layout-types';

@InputType({
  description: 'What to change in a network. What is left out stays, and null clears what is optional.',
})
export class UpdateNetworkInput {
  @Field(() => ID, { description: 'The network.' })
  networkId!: string;

  @Field(() => String, { nullable: true, description: 'Its new name.' })
  name?: string;

  @Field(() => [RenameType], {
    nullable: true,
    description:
      'New ids, which carry to every scenario that moves. The lists that are given go by the new ids.',
  })
  renames?: RenameType[];

  @Field(() => String, { nullable: true, description: 'Why, for the list of versions.' })
  note?: string;
}

for (const [name, field] of Object.entries(NETWORK_FIELDS))
  declareFields(UpdateNetworkInput, 'input', {
    [name]: { ...field, required: undefined, description: `${field.description} Give it whole.` },
  });

@InputType({ description: 'A vehicle to add, or to put in the place of the one with its id.' })
export class SaveVehicleInput {
  @Field(() => ID, { description: 'The network.' })
  networkId!: string;

  @Field(() => VehicleInput, { description: 'The whole vehicle.' })
  vehicle!: { id: string };
}

@InputType({ description: 'A vehicle to remove.' })
export class RemoveVehicleInput {
  @Field(() => ID, { description: 'The network.' })
  networkId!: string;

  @Field(() => ID, { description: 'The vehicle. No trip may name it.' })
  vehicleId!: string;
}

@InputType({ description: 'A network to delete.' })
export class RemoveNetworkInput {
  @Field(() => ID, { description: 'The network. It must have no active shift.' })
  networkId!: string;
}
