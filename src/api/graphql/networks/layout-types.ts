import { ObjectType } from 'type-graphql';
import { SEGMENT_FIELDS } from '../../../model/fields/roads';
import { LIST_FIELDS } from '../../../model/fields/scenario';
import { ACTIVITY_FIELDS } from '../../../model/fields/work';
import { NETWORK_FIELDS } from '../../../store/networks';
import { declareFields, recordType } from '../kit/declared';

export const PointType = recordType(SEGMENT_FIELDS.bends.of, 'output');
export const NodeType = recordType(LIST_FIELDS.nodes.of, 'output');
export const SegmentType = recordType(LIST_FIELDS.segments.of, 'output');
export const SegmentEndsType = recordType(ACTIVITY_FIELDS.closes.of, 'output');
export const SegmentEndsInput = recordType(ACTIVITY_FIELDS.closes.of, 'input');
export const VehicleInput = recordType(LIST_FIELDS.vehicles.of, 'input');

/** The fields that a network and a scenario have in common. */
@ObjectType()
export abstract class NetworkContentType {}
declareFields(NetworkContentType, 'output', NETWORK_FIELDS);
