import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import type {
  GeoReference,
  NetworkNode,
  NodeKind,
  Point,
  Segment,
  Vehicle,
  VehicleKind,
} from '../../../model/scenario';
import { enumOf } from '../kit/enums';

export const NodeKindEnum = enumOf<NodeKind>('NodeKind', 'What a node is for.', {
  plain: 'A junction, or a point where the road goes on.',
  portal: 'A tunnel mouth, with its yard.',
  site: 'A working face, or another place where vehicles load and unload.',
  bay: 'A passing bay.',
});

export const VehicleKindEnum = enumOf<VehicleKind>('VehicleKind', 'What a vehicle carries.', {
  muck: 'Excavated rock.',
  personnel: 'People.',
  material: 'Building material.',
});

@ObjectType('Point', { description: "A point in the network's own coordinates." })
export class PointType implements Point {
  @Field(() => Float, { description: 'In metres.' })
  x!: number;

  @Field(() => Float, { description: 'In metres.' })
  y!: number;
}

@ObjectType('GeoReference', { description: 'Where x = 0, y = 0 lies on the earth.' })
export class GeoReferenceType implements GeoReference {
  @Field(() => Float, { description: 'In degrees north.' })
  latitude!: number;

  @Field(() => Float, { description: 'In degrees east.' })
  longitude!: number;

  @Field(() => Float, { description: 'How far the y axis is turned clockwise from north.' })
  rotationDegrees!: number;
}

@ObjectType('NetworkNode', { description: 'A place where segments end or meet.' })
export class NodeType implements NetworkNode {
  @Field(() => ID, { description: 'The id from the scenario. It is unique only within its network.' })
  id!: string;

  @Field(() => NodeKindEnum, { description: 'What it is for.' })
  kind!: NodeKind;

  @Field(() => Float, { nullable: true, description: 'In metres.' })
  x?: number;

  @Field(() => Float, { nullable: true, description: 'In metres.' })
  y?: number;

  @Field(() => Int, {
    nullable: true,
    description: 'How many vehicles may stand here at once. If null, 1 in a bay, and elsewhere any number.',
  })
  capacity?: number;

  @Field(() => Boolean, { description: 'Whether vehicles can cross here without a conflict.' })
  wide!: boolean;

  @Field(() => Boolean, { description: 'Whether its conflicts weigh more in entropy.' })
  bottleneck!: boolean;

  @Field(() => [ID], { nullable: true, description: 'The RFID or Bluetooth readers that stand here.' })
  readers?: string[];
}

@ObjectType('SegmentEnds', { description: 'A segment in one direction.' })
export class SegmentEndsType {
  @Field(() => ID, { description: 'The node where it is entered.' })
  from!: string;

  @Field(() => ID, { description: 'The node where it is left.' })
  to!: string;
}

@ObjectType('Segment', { description: 'A stretch of road between two nodes.' })
export class SegmentType implements Segment {
  @Field(() => ID, { description: 'The node at one end.' })
  from!: string;

  @Field(() => ID, { description: 'The node at the other end.' })
  to!: string;

  @Field(() => Float, { description: 'Its length along the road.' })
  lengthMeters!: number;

  @Field(() => Int, { description: "1 where oncoming vehicles can't pass, or else 2." })
  lanes!: 1 | 2;

  @Field(() => Boolean, { description: 'Whether it may be driven only from `from` to `to`.' })
  oneWay!: boolean;

  @Field(() => Int, {
    nullable: true,
    description: 'How many vehicles it holds at once. If null, any number.',
  })
  capacity?: number;

  @Field(() => Float, { nullable: true, description: 'The speed limit, if it has one.' })
  speedLimitKph?: number;

  @Field(() => [PointType], {
    nullable: true,
    description: 'Where the centre line bends, going from `from` to `to`.',
  })
  bends?: Point[];
}

@ObjectType('Vehicle', { description: 'A vehicle of the fleet.' })
export class VehicleType implements Vehicle {
  @Field(() => ID, { description: 'The id from the scenario. It is unique only within its network.' })
  id!: string;

  @Field(() => VehicleKindEnum, { description: 'What it carries.' })
  kind!: VehicleKind;

  @Field(() => Float, { description: 'Its speed when empty.' })
  speedKph!: number;

  @Field(() => Float, { description: 'Its speed when loaded.' })
  loadedSpeedKph!: number;

  @Field(() => Float, {
    nullable: true,
    description: 'What it carries in one trip, in the unit of the demands.',
  })
  capacity?: number;

  @Field(() => ID, {
    nullable: true,
    description: 'The portal where its trips for demands begin. If null, the only portal.',
  })
  home?: string;
}

/** The fields that a network and a scenario have in common. */
@ObjectType()
export abstract class NetworkContentType {
  @Field(() => String, { nullable: true, description: "The site's IANA time zone, for clock times." })
  timeZone?: string;

  @Field(() => GeoReferenceType, { nullable: true, description: 'What ties its coordinates to the earth.' })
  geoReference?: GeoReference;

  @Field(() => [NodeType], { description: 'Its nodes, in the order that they were given.' })
  nodes!: NetworkNode[];

  @Field(() => [SegmentType], { description: 'Its segments, in the order that they were given.' })
  segments!: Segment[];

  @Field(() => [VehicleType], { description: 'Its fleet, in the order that it was given.' })
  vehicles!: Vehicle[];
}
