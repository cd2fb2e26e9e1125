// A scenario with its defaults filled in. Its fields are declared in fields/. Times are whole seconds from the shift's start.
import type { MEASURED_DWELL_FIELDS, MEASURED_PACE_FIELDS, MEASURED_TIME_FIELDS } from './fields/measured';
import type {
  GEO_REFERENCE_FIELDS,
  NODE_FIELDS,
  POINT_FIELDS,
  SEGMENT_ENDS_FIELDS,
  SEGMENT_FIELDS,
} from './fields/roads';
import type { RULE_FIELDS } from './fields/rules';
import type { SETTING_FIELDS } from './fields/scenario';
import type { RecordOf } from './fields/types';
import type { VEHICLE_FIELDS } from './fields/vehicles';
import type { ACTIVITY_FIELDS, DEMAND_FIELDS, STOP_FIELDS, TRIP_FIELDS } from './fields/work';

export { NODE_KINDS } from './fields/roads';
export { HOLDING_RULES } from './fields/rules';
export { VEHICLE_KINDS } from './fields/values';
export { LOADED_LEGS } from './fields/work';

export type Rules = RecordOf<typeof RULE_FIELDS>;
/** `Network.standingCapacity` applies the default of its `capacity`. */
export type NetworkNode = RecordOf<typeof NODE_FIELDS>;
export type Point = RecordOf<typeof POINT_FIELDS>;
export type SegmentEnds = RecordOf<typeof SEGMENT_ENDS_FIELDS>;
export type Segment = RecordOf<typeof SEGMENT_FIELDS>;
export type GeoReference = RecordOf<typeof GEO_REFERENCE_FIELDS>;
/** `homeOf` applies the default of its `home`. */
export type Vehicle = RecordOf<typeof VEHICLE_FIELDS>;
export type Stop = RecordOf<typeof STOP_FIELDS>;
/** It has a site or stops. `stopsOf` reads both alike. */
export type Trip = RecordOf<typeof TRIP_FIELDS>;
export type Demand = RecordOf<typeof DEMAND_FIELDS>;
export type Activity = RecordOf<typeof ACTIVITY_FIELDS>;
export type MeasuredPace = RecordOf<typeof MEASURED_PACE_FIELDS>;
export type MeasuredTime = RecordOf<typeof MEASURED_TIME_FIELDS>;
export type MeasuredDwell = RecordOf<typeof MEASURED_DWELL_FIELDS>;

export type NodeKind = NetworkNode['kind'];
export type VehicleKind = Vehicle['kind'];
export type Holding = Rules['holding'];
export type LoadedLeg = Demand['loadedLeg'];

export interface Layout {
  nodes: NetworkNode[];
  segments: Segment[];
}

export interface Scenario extends Layout, RecordOf<typeof SETTING_FIELDS> {
  formatVersion: 1;
  vehicles: Vehicle[];
  trips: Trip[];
  demands: Demand[];
  activities?: Activity[];
}
