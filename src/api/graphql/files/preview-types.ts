import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import type { Layer } from '../../../formats/drawing/drawing';
import type { Join, JoinKind } from '../../../formats/drawing/join';
import type { UnitTaken } from '../../../formats/findings';
import type { Fault } from '../../../model/fault';
import type { NetworkNode, Segment } from '../../../model/scenario';
import { enumOf } from '../kit/enums';
import { UserErrorType } from '../kit/payload';
import { ChangeType, LEFT_BEHIND, SHIFT_EFFECTS } from '../networks/change-types';
import { NodeType, SegmentType } from '../networks/layout-types';

const JoinKindEnum = enumOf<JoinKind>('JoinKind', 'How the lines of a drawing meet.', {
  ends: 'Ends that nearly touch were joined.',
  branch: 'A line ends on another, and splits it.',
  crossing: 'Lines cross on one level, and make a junction.',
  overpass: 'Lines cross at different heights, and make no junction.',
  extraNode: 'A node was put on a loop, or on a second road between two nodes.',
});

@ObjectType('Join', { description: 'Something that was decided where the lines of a drawing meet.' })
class JoinType implements Join {
  @Field(() => JoinKindEnum, { description: 'How they meet.' })
  kind!: JoinKind;

  @Field(() => ID, { nullable: true, description: 'The node there. An overpass has none.' })
  node?: string;

  @Field(() => Float, { description: 'In metres.' })
  x!: number;

  @Field(() => Float, { description: 'In metres.' })
  y!: number;

  @Field(() => String, { description: 'What was done, in a sentence.' })
  message!: string;
}

@ObjectType('DrawingLayer', { description: 'A layer of a DXF drawing on which something is drawn.' })
class LayerType implements Layer {
  @Field(() => String, { description: 'The name of its file.' })
  file!: string;

  @Field(() => String, { description: 'Its name, as `layers` takes it.' })
  name!: string;

  @Field(() => Int, { description: 'How many lines, polylines and curves it holds.' })
  lines!: number;

  @Field(() => Int, { description: 'How many texts and named blocks it holds.' })
  labels!: number;

  @Field(() => Boolean, { description: 'Whether its lines were read as roads.' })
  used!: boolean;
}

@ObjectType('UnitTaken', { description: 'The unit in which a drawing, a layout or a column was read.' })
export class UnitTakenType implements UnitTaken {
  @Field(() => String, { description: 'The name of its file.' })
  file!: string;

  @Field(() => String, { description: 'Such as `millimetres`.' })
  unit!: string;

  @Field(() => String, { description: 'Which unit, and why, in a sentence.' })
  message!: string;
}

@ObjectType('FilesPreview', { description: 'What a set of files gives when read as one scenario.' })
export class PreviewType {
  @Field(() => String, {
    description: 'The scenario so far as JSON, even with faults. Once mended, `importScenario` takes it.',
  })
  content!: string;

  @Field(() => [NodeType], { description: 'The nodes that could be read.' })
  nodes!: NetworkNode[];

  @Field(() => [SegmentType], {
    description: 'The segments that could be read, and whose ends are among `nodes`.',
  })
  segments!: Segment[];

  @Field(() => [UserErrorType], {
    description: 'What stops the import, each with its file, sheet, row and column.',
  })
  faults!: Fault[];

  @Field(() => [UserErrorType], { description: 'What was assumed, left out or left unconnected.' })
  warnings!: Fault[];

  @Field(() => [JoinType], { description: 'What was decided where lines meet: the first 1000.' })
  joins!: Join[];

  @Field(() => Int, { description: 'How many joins there are in all.' })
  joinCount!: number;

  @Field(() => [String], {
    description: 'What must still be given before it can be planned. It can be imported without.',
  })
  missing!: string[];

  @Field(() => [LayerType], { description: 'The layers of the DXF drawings.' })
  layers!: Layer[];

  @Field(() => [UnitTakenType], {
    description: 'The units that were taken. Show them: files often name a wrong one.',
  })
  units!: UnitTaken[];

  @Field(() => [ChangeType], {
    description: 'What the files change in the scenario or network that they are read onto.',
  })
  changes!: ChangeType[];

  @Field(() => [String], { description: SHIFT_EFFECTS })
  shiftEffects!: string[];

  @Field(() => [UserErrorType], { description: LEFT_BEHIND })
  leftBehind!: Fault[];
}
