import { Field, ID, Int, ObjectType } from 'type-graphql';
import { connectionOf } from '../kit/connection';
import { NetworkContentType } from './layout-types';

@ObjectType('Network', {
  description: 'A work site, with its current roads and fleet. It outlives scenarios and shifts.',
})
export class NetworkType extends NetworkContentType {
  @Field(() => ID, { description: 'Its id.' })
  id!: string;

  @Field(() => String, { description: 'At first, the name of the scenario that it was made for.' })
  name!: string;

  @Field(() => Int, {
    description: 'The number of its current version. Each change to its roads or fleet makes a new one.',
  })
  version!: number;

  @Field(() => Date, { description: 'When it was made.' })
  createdAt!: Date;
}

export const NetworkConnection = connectionOf('Network', () => NetworkType);
