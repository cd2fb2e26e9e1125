// A scenario with its defaults filled in. Times are whole seconds from the start of the shift.
import type { ConflictCounts } from './conflict';

export const NODE_KINDS = ['plain', 'portal', 'site', 'bay'] as const;
export const VEHICLE_KINDS = ['muck', 'personnel', 'material'] as const;
export const HOLDING_RULES = ['none', 'bays', 'anywhere'] as const;
export const LEGS = ['outbound', 'return'] as const;

export type NodeKind = (typeof NODE_KINDS)[number];
export type VehicleKind = (typeof VEHICLE_KINDS)[number];
export type Holding = (typeof HOLDING_RULES)[number];
export type Leg = (typeof LEGS)[number];

export interface Rules {
  timeStepSeconds: number;
  junctionClearanceSeconds: number;
  opposingClearanceSeconds: number;
  followingGapSeconds: number;
  minDepartureGapSeconds: number;
  maxDepartureGapSeconds?: number;
  fixedDepartureOrder: boolean;
  holding: Holding;
  horizonSeconds?: number;
  maxConflicts?: Partial<ConflictCounts>;
}

export interface NetworkNode {
  id: string;
  kind: NodeKind;
  x?: number;
  y?: number;
  /** As given. `Network.standingCapacity` applies the default. */
  capacity?: number;
  wide: boolean;
  bottleneck: boolean;
  /** Ids of the RFID or Bluetooth readers that stand here. */
  readers?: string[];
}

export interface Point {
  x: number;
  y: number;
}

export interface SegmentEnds {
  from: string;
  to: string;
}

export interface Segment extends SegmentEnds {
  lengthMeters: number;
  lanes: 1 | 2;
  oneWay: boolean;
  capacity?: number;
  speedLimitKph?: number;
  /** Where the centre line bends between its ends, going `from` → `to`. For maps and map matching only. */
  bends?: Point[];
}

/** Where x = 0, y = 0 lies on the earth. */
export interface GeoReference {
  latitude: number;
  longitude: number;
  /** How far the y axis is turned clockwise from north. */
  rotationDegrees: number;
}

export interface Vehicle {
  id: string;
  kind: VehicleKind;
  speedKph: number;
  loadedSpeedKph: number;
  capacity?: number;
  /** As given. `homeOf` applies the default. */
  home?: string;
}

/** What a trip and a demand have in common. */
export interface Work {
  id: string;
  site: string;
  dwellSeconds: number;
  earliestStartSeconds: number;
  turnaroundSeconds: number;
  loadedLeg: Leg;
}

export interface Trip extends Work {
  vehicle: string;
  from: string;
  to: string;
}

export interface Demand extends Work {
  kind: VehicleKind;
  quantity: number;
}

export interface Layout {
  nodes: NetworkNode[];
  segments: Segment[];
}

export interface Scenario extends Layout {
  formatVersion: 1;
  name: string;
  /** The site's IANA time zone, for clock times. */
  timeZone?: string;
  geoReference?: GeoReference;
  rules: Rules;
  vehicles: Vehicle[];
  trips: Trip[];
  demands: Demand[];
}
