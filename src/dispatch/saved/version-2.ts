// A running shift as it is stored now, in two parts. The plan is large, and changes with the order and at the end of a trip.
// A vehicle's part is small, and changes with each permission. Trips, vehicles, demands and activities are as in a scenario.
// Once released it never changes: a change is a new version, with a step in upgrade.ts.
import type { Place } from '../../model/place';
import type { Restriction } from '../../model/restriction';
import type { Activity, Demand, SegmentEnds, Trip, Vehicle } from '../../model/scenario';

export interface ProgressV2 {
  seen: number;
  cleared: number;
  permitted: number;
  permittedSeconds: readonly number[];
  happenedSeconds: readonly number[];
  provenSeconds: readonly number[];
}

export interface JourneyV2 extends ProgressV2 {
  trip: Trip;
  job: string;
  demand?: string;
  purpose: 'work' | 'wayOut' | 'guided' | 'recall' | 'evacuation';
  course: {
    route: string[];
    stops: {
      index: number;
      node: string;
      dwellSeconds: number;
      leavesLoaded: boolean;
      notBeforeSeconds?: number;
      dueSeconds?: number;
      isVia?: boolean;
    }[];
    startsLoaded: boolean;
    timetable: number[];
    notBeforeSeconds: number;
  };
  plannedVehicle?: string;
  plannedEndSeconds?: number;
  offDutyUntilSeconds?: number;
  cancelled: boolean;
  halted: boolean;
  waiting?: { reason: string; cause: string; blocker?: string };
  activity?: Activity;
  overruled?: string;
}

export interface DirectionsV2 {
  staysOpen: boolean;
  allStopped: boolean;
  restrictions: readonly Restriction[];
  demands: readonly { demand: Demand; closed: boolean }[];
  droppedTripIds: readonly string[];
  evacuation?: {
    sinceSeconds: number;
    reason?: string;
    zone?: SegmentEnds[];
    refuges: string[];
    rescueVehicleId?: string;
    vehicleIds: string[];
  };
}

export interface PlanV2 {
  formatVersion: 2;
  /** Counts the changes to the plan. */
  version: number;
  savedSeconds: number;
  policy: 'keep-order' | 'repair';
  directions: DirectionsV2;
  vehicles: Vehicle[];
  /** Trips, and then activities. The progress of a trip that is not finished is in its vehicle's part. */
  journeys: JourneyV2[];
  /** The order's moves. Each is twice the index of its journey, and one more if it passes a node. */
  moves: number[];
}

export interface FactsV2 {
  inService: boolean;
  held: boolean;
  visitor?: boolean;
  freeSeconds?: number;
  restsAt?: Place;
  lastFixSeconds?: number;
  place?: Place;
  aheadMeters?: number;
  onlyRead?: boolean;
  reportsOnRoads?: boolean;
  still?: { offsetMeters: number; sinceSeconds: number };
  reservation?: { nodes: string[]; roads: SegmentEnds[]; sinceSeconds: number; firstFixSeconds?: number };
  error?: string;
  doubt?: string;
  connectionLost?: boolean;
  offNetwork?: boolean;
  strayed?: 'offRoute' | 'beyondPermission';
  stopped?: boolean;
  stall?: { sinceSeconds: number; resumeSeconds: number };
}

export interface VehicleV2 {
  formatVersion: 2;
  vehicleId: string;
  savedSeconds: number;
  facts: FactsV2;
  /** Its unfinished trips in driving order, and its progress on the first. */
  tripIds: string[];
  progress: ProgressV2;
}
