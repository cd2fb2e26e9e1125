// Defaults and ranges are the model's, so a field that is left out here is as one left out of a scenario file.
import { Field, Float, ID, InputType, Int } from 'type-graphql';
import type { NodeKind, VehicleKind } from '../../../model/scenario';
import { NodeKindEnum, VehicleKindEnum } from './layout-types';

@InputType({ description: "A point in the network's own coordinates." })
class PointInput {
  @Field(() => Float, { description: 'In metres.' })
  x!: number;

  @Field(() => Float, { description: 'In metres.' })
  y!: number;
}

@InputType({ description: 'Where x = 0, y = 0 lies on the earth.' })
class GeoReferenceInput {
  @Field(() => Float, { description: 'In degrees north.' })
  latitude!: number;

  @Field(() => Float, { description: 'In degrees east.' })
  longitude!: number;

  @Field(() => Float, {
    nullable: true,
    description: 'How far the y axis is turned clockwise from north; 0 by default.',
  })
  rotationDegrees?: number;
}

@InputType({ description: 'A node, as in a scenario file.' })
class NetworkNodeInput {
  @Field(() => ID, { description: 'Unique within the network.' })
  id!: string;

  @Field(() => NodeKindEnum, { nullable: true, description: '`PLAIN` by default.' })
  kind?: NodeKind;

  @Field(() => Float, { nullable: true, description: 'In metres.' })
  x?: number;

  @Field(() => Float, { nullable: true, description: 'In metres.' })
  y?: number;

  @Field(() => Int, { nullable: true, description: 'How many vehicles may stand here at once.' })
  capacity?: number;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Whether vehicles can cross here without a conflict.',
  })
  wide?: boolean;

  @Field(() => Boolean, { nullable: true, description: 'Whether its conflicts weigh more in entropy.' })
  bottleneck?: boolean;

  @Field(() => [ID], { nullable: true, description: 'The RFID or Bluetooth readers that stand here.' })
  readers?: string[];
}

@InputType({ description: 'A segment, as in a scenario file.' })
class SegmentInput {
  @Field(() => ID, { description: 'The node at one end.' })
  from!: string;

  @Field(() => ID, { description: 'The node at the other end.' })
  to!: string;

  @Field(() => Float, { description: 'Its length along the road.' })
  lengthMeters!: number;

  @Field(() => Int, { nullable: true, description: '1 or 2; 2 by default.' })
  lanes?: number;

  @Field(() => Boolean, { nullable: true, description: 'Whether it may be driven only from `from` to `to`.' })
  oneWay?: boolean;

  @Field(() => Int, { nullable: true, description: 'How many vehicles it holds at once.' })
  capacity?: number;

  @Field(() => Float, { nullable: true, description: 'The speed limit.' })
  speedLimitKph?: number;

  @Field(() => [PointInput], {
    nullable: true,
    description: 'Where the centre line bends, going from `from` to `to`.',
  })
  bends?: PointInput[];
}

@InputType({ description: 'A vehicle, as in a scenario file.' })
class VehicleInput {
  @Field(() => ID, { description: 'Unique within the network.' })
  id!: string;

  @Field(() => VehicleKindEnum, { nullable: true, description: '`MUCK` by default.' })
  kind?: VehicleKind;

  @Field(() => Float, { description: 'Its speed when empty.' })
  speedKph!: number;

  @Field(() => Float, { nullable: true, description: 'Its speed when loaded; `speedKph` by default.' })
  loadedSpeedKph?: number;

  @Field(() => Float, {
    nullable: true,
    description: 'What it carries in one trip, in the unit of the demands.',
  })
  capacity?: number;

  @Field(() => ID, { nullable: true, description: 'The portal where its trips for demands begin.' })
  home?: string;
}

@InputType({ description: 'What to change in a network. What is left out stays.' })
export class UpdateNetworkInput {
  @Field(() => ID, { description: 'The network.' })
  networkId!: string;

  @Field(() => String, { nullable: true, description: 'Its new name.' })
  name?: string;

  @Field(() => String, { nullable: true, description: 'An IANA time zone, or null to have none.' })
  timeZone?: string;

  @Field(() => GeoReferenceInput, { nullable: true, description: 'Null to have none.' })
  geoReference?: GeoReferenceInput;

  @Field(() => [NetworkNodeInput], { nullable: true, description: 'All of its nodes.' })
  nodes?: NetworkNodeInput[];

  @Field(() => [SegmentInput], { nullable: true, description: 'All of its segments.' })
  segments?: SegmentInput[];

  @Field(() => [VehicleInput], { nullable: true, description: 'All of its vehicles.' })
  vehicles?: VehicleInput[];
}

@InputType({ description: 'A vehicle to add, or to put in the place of the one with its id.' })
export class SaveVehicleInput {
  @Field(() => ID, { description: 'The network.' })
  networkId!: string;

  @Field(() => VehicleInput, { description: 'The whole vehicle.' })
  vehicle!: VehicleInput;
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
