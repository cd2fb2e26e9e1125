import { Field, Float, ID, InputType, Int, ObjectType } from 'type-graphql';
import type { ReportedPosition } from '../../../services/telemetry/position';
import type { Connection } from '../../../store/telemetry/feed';
import type { FixSource } from '../../../tracking/fix';
import { connectionOf } from '../kit/connection';
import { enumOf } from '../kit/enums';
import { Payload } from '../kit/payload';

const LinkStateEnum = enumOf<Connection>(
  'LinkState',
  "What a vehicle's device last said of its connection.",
  {
    online: 'It is connected.',
    offline: 'It disconnected in good order, or is asleep.',
    lost: 'Its connection broke.',
  },
);

const FixSourceEnum = enumOf<FixSource>('FixSource', 'What placed a vehicle, other than a device on it.', {
  reader: 'A tag reader.',
  tap: "Its driver's tap.",
  hand: "A person's word, which overruled earlier fixes.",
});

@ObjectType('Position', {
  description: 'Where a vehicle was at one moment: at a node, on a segment, or off the network.',
  // Thousands a second go out, and type-graphql's wrapper around each field costs more than the field.
  simpleResolvers: true,
})
export class PositionType implements ReportedPosition {
  @Field(() => ID, { description: 'The vehicle.' })
  vehicleId!: string;

  @Field(() => Date, {
    description: "When it was there, by its device's clock, less that clock's known error.",
  })
  at!: Date;

  @Field(() => ID, { nullable: true, description: 'The node that it is at.' })
  node?: string;

  @Field(() => ID, { nullable: true, description: 'On a segment, the end that it comes from.' })
  from?: string;

  @Field(() => ID, { nullable: true, description: 'On a segment, the end that it is heading for.' })
  to?: string;

  @Field(() => Float, { nullable: true, description: 'On a segment, how far it is from `from`.' })
  offsetMeters?: number;

  @Field(() => Float, { nullable: true, description: 'As measured, where the device gave coordinates.' })
  x?: number;

  @Field(() => Float, { nullable: true, description: 'As measured, where the device gave coordinates.' })
  y?: number;

  @Field(() => Float, { nullable: true, description: 'As measured, where the device gave a height.' })
  z?: number;

  @Field(() => Float, { nullable: true, description: "The fix's own accuracy, or else its device's." })
  accuracyMeters?: number;

  @Field(() => FixSourceEnum, { nullable: true, description: 'Null for a device on the vehicle.' })
  source?: FixSource;

  @Field(() => Boolean, { description: 'Whether it is far from any road. Then it has only `x` and `y`.' })
  offNetwork!: boolean;

  @Field(() => String, {
    nullable: true,
    description: 'What the vehicle now says keeps it from driving. Null in history.',
  })
  error?: string;

  @Field(() => LinkStateEnum, {
    nullable: true,
    description: 'Its connection now, where its protocol tells. Null in history.',
  })
  connection?: Connection;
}

export const PositionConnection = connectionOf('Position', () => PositionType);

@InputType({
  description:
    'One fix. It has a node, or a segment, or a reader, or x and y, or latitude and longitude; of several, the first of these counts.',
})
class PositionInput {
  @Field(() => ID, { description: 'The vehicle, or a device that is assigned to one.' })
  vehicleId!: string;

  @Field(() => Date, { description: "When it was there. At most a minute ahead of the server's clock." })
  at!: Date;

  @Field(() => ID, {
    nullable: true,
    description: 'A node that it has reached. At a stop line it is still on its segment.',
  })
  node?: string;

  @Field(() => ID, { nullable: true, description: 'The end of its segment that it comes from.' })
  from?: string;

  @Field(() => ID, { nullable: true, description: 'The end that it is heading for.' })
  to?: string;

  @Field(() => Float, { nullable: true, description: 'How far it is from `from`; 0 by default.' })
  offsetMeters?: number;

  @Field(() => ID, {
    nullable: true,
    description: "An RFID or Bluetooth reader that saw it, from a node's `readers`.",
  })
  reader?: string;

  @Field(() => Float, { nullable: true, description: "In the network's metres." })
  x?: number;

  @Field(() => Float, { nullable: true, description: "In the network's metres." })
  y?: number;

  @Field(() => Float, {
    nullable: true,
    description: 'Degrees north, WGS 84. The network needs a `geoReference`.',
  })
  latitude?: number;

  @Field(() => Float, { nullable: true, description: 'Degrees east, WGS 84.' })
  longitude?: number;

  @Field(() => Float, {
    nullable: true,
    description: "The height, as in the nodes' `z`. It tells roads apart that lie above one another.",
  })
  z?: number;

  @Field(() => Float, {
    nullable: true,
    description: "The vehicle's front is this near, 19 times in 20. By default, the device's.",
  })
  accuracyMeters?: number;
}

@InputType({ description: 'A batch of fixes.' })
export class ReportPositionsInput {
  @Field(() => ID, { description: 'The network.' })
  networkId!: string;

  @Field(() => [PositionInput], { description: 'At most 10,000, in any order.' })
  positions!: PositionInput[];
}

@ObjectType({
  description: 'The outcome of a batch. A refused fix has one user error, whose path holds its index.',
})
export class ReportPositionsPayload extends Payload {
  @Field(() => Int, { description: 'How many of the fixes are on disk. A repeat of a stored one counts.' })
  accepted!: number;
}

@InputType({ description: 'Which stored fixes to give.' })
export class PositionFilter {
  @Field(() => ID, { description: 'The network.' })
  networkId!: string;

  @Field(() => [ID], { nullable: true, description: "Only these vehicles'." })
  vehicleIds?: string[] | null;

  @Field(() => Date, { description: 'From this moment on.' })
  since!: Date;

  @Field(() => Date, { description: 'Before this moment.' })
  until!: Date;

  @Field(() => Int, {
    nullable: true,
    description: "Only each vehicle's first fix in each interval of this many seconds.",
  })
  everySeconds?: number | null;
}
