import { Field, ID, InputType, ObjectType } from 'type-graphql';
import type { Change, ChangeKind } from '../../../model/edits/changes';
import type { Point } from '../../../model/scenario';
import type { NetworkRename } from '../../../store/network-versions';
import { enumOf } from '../kit/enums';
import { Payload } from '../kit/payload';
import { PointType } from './layout-types';

const ChangeKindEnum = enumOf<ChangeKind>('ChangeKind', 'What an edit does to one thing.', {
  added: 'It is new.',
  moved: 'It lies elsewhere, or has another shape.',
  changed: 'It has other settings.',
  renamed: 'It has another id.',
  gone: 'It is no longer there.',
});

const RenamedListEnum = enumOf<NetworkRename['list']>('RenamedList', 'What can be renamed in a network.', {
  nodes: 'A node.',
  vehicles: 'A vehicle.',
});

@ObjectType('Change', { description: 'One difference that an edit makes.' })
export class ChangeType {
  @Field(() => ChangeKindEnum, { description: 'Its kind.' })
  kind!: ChangeKind;

  @Field(() => String, {
    description: "`nodes`, `segments` or another of a scenario's lists, or `settings`.",
  })
  list!: string;

  @Field(() => String, { description: 'The id of what has changed. Of a segment: `A – B`.' })
  entryId!: string;

  @Field(() => ID, { nullable: true, description: 'One end of the segment that has changed.' })
  from?: string;

  @Field(() => ID, { nullable: true, description: 'Its other end.' })
  to?: string;

  @Field(() => String, { description: 'The change, in a sentence.' })
  message!: string;

  @Field(() => [PointType], {
    description: "A node's point or a segment's line: as it is now, or as it was if it is gone.",
  })
  points!: Point[];

  @Field(() => [PointType], { description: 'Where it was, if it has moved.' })
  was!: Point[];
}

export function changeView(change: Change): ChangeType {
  return { ...change, entryId: change.id };
}

@InputType('RenameInput', {
  description:
    'Says that a node or vehicle with a new id is the same one, so that its devices and keys follow.',
})
@ObjectType('Rename', { description: 'A node or vehicle that got a new id.' })
export class RenameType implements NetworkRename {
  @Field(() => RenamedListEnum, { description: 'What it is.' })
  list!: NetworkRename['list'];

  @Field(() => ID, { description: 'Its id before.' })
  from!: string;

  @Field(() => ID, { description: 'Its id after.' })
  to!: string;
}

export const EXPECTED_VERSION =
  'The version that was edited. If the scenario has moved on, the update is refused.';
export const MOVE_OTHERS =
  "Whether the network's other scenarios move to its new version too, where they can. By default they stay.";
export const LEFT_BEHIND = 'With `moveOthers`: why other scenarios stay on the old roads and fleet.';
export const SHIFT_EFFECTS =
  "What it does to the network's running shift, in sentences. Empty with no shift.";

@ObjectType()
export abstract class EditPayload extends Payload {
  @Field(() => [String], { description: SHIFT_EFFECTS })
  shiftEffects?: string[];
}
