// What a dispatcher tells. All of it is plain data, and times are seconds from the shift's start.
import type { RatedConflict } from '../model/head-on-risk';
import type { Place } from '../model/place';
import type { Leg, SegmentEnds } from '../model/scenario';

export const HOLD_REASONS = [
  'oncoming',
  'junction',
  'following',
  'full',
  'reserved',
  'closed',
  'narrowed',
  'notDue',
  'held',
  'allStopped',
  'outOfService',
  'trouble',
  'noWay',
] as const;
export type HoldReason = (typeof HOLD_REASONS)[number];

/** Why a permission ends where it does. */
export interface Hold {
  reason: HoldReason;
  /** The node that the vehicle may not reach, or may not leave. */
  node: string;
  /** The vehicle that goes first. */
  waitsFor?: string;
  /** How long the vehicle is expected to stand there: 0 if the way should clear in time, absent if nobody knows. */
  expectedWaitSeconds?: number;
  expectedEndSeconds?: number;
  message: string;
}

export interface ExpectedStop {
  /** In the route. */
  index: number;
  node: string;
  arriveSeconds: number;
  departSeconds: number;
}

/** A driver's permission to move. */
export interface Instruction {
  vehicleId: string;
  tripId: string;
  /** The whole trip. */
  route: string[];
  /** The last node that the vehicle may depart from; -1 to stay in the yard. */
  mayLeave: number;
  /** The last node that it may arrive at; 0 in the yard. */
  mayReach: number;
  /** The last node that it was seen to reach; -1 in the yard. */
  reachedIndex: number;
  /** Whether the vehicle was last seen at the end of its permission: WAIT, as against GO. */
  mustWait: boolean;
  /** Absent where nothing is in the way, and the permission will grow as the vehicle drives. */
  hold?: Hold;
  /** The bays where it is to stand, its site and the trip's end, as far as they lie ahead. */
  nextStops: ExpectedStop[];
  /** Where in the route it loads or unloads; absent if it only drives back to the yard. */
  siteIndex?: number;
  dwellSeconds: number;
  loadedLeg: Leg;
  /** A controller's limits on this route. */
  speedLimits: (SegmentEnds & { speedLimitKph: number })[];
}

export interface VehicleState {
  vehicleId: string;
  /** Its last place on the network; absent in the yard. */
  place?: Place;
  lastFixSeconds?: number;
  /** The trip that it drives, or will drive next. */
  tripId?: string;
  /** The last node of that trip's route that it has reached; absent in the yard. */
  routeIndex?: number;
  loaded: boolean;
  /** How much later than first planned that trip is expected to end. */
  latenessSeconds: number;
  inService: boolean;
  held: boolean;
}

export const REVISION_CAUSES = ['start', 'delay', 'outOfPlace', 'command', 'replan', 'finish'] as const;
export type RevisionCause = (typeof REVISION_CAUSES)[number];

export interface Revision {
  /** 0 at the start. */
  number: number;
  atSeconds: number;
  cause: RevisionCause;
  reason: string;
  /** Trips that are new, or differ in any way from the revision before. */
  changedTripIds: string[];
  /** Trips that have left the schedule: cancelled, or waiting. */
  removedTripIds: string[];
}

/** A trip that can't be done, or finished, as things stand. The schedule holds only what was driven of it. */
export interface WaitingTrip {
  tripId: string;
  vehicleId: string;
  reason: string;
}

export const ALERT_KINDS = [
  'silent',
  'error',
  'connectionLost',
  'offNetwork',
  'offRoute',
  'beyondPermission',
  'stopped',
  'tripWaiting',
] as const;
export type AlertKind = (typeof ALERT_KINDS)[number];

export interface Alert {
  /** The same for as long as the alert lasts, also across a restart. It is used again if the trouble returns. */
  key: string;
  kind: AlertKind;
  vehicleId: string;
  tripId?: string;
  message: string;
}

export interface PredictedConflict extends RatedConflict {
  /** Does not change with the conflict's time. */
  key: string;
  /** Whether the expected schedule is free of it. */
  removed: boolean;
}

/** What one input changed. */
export interface Changes {
  /** Vehicles whose instruction is new, or has ended. */
  instructions: string[];
  /** Vehicles whose saved part must be stored, with the plan if that changed, before those instructions are sent. */
  vehiclesToSave: string[];
  planChanged: boolean;
  revision?: Revision;
  raisedAlerts: Alert[];
  clearedAlertKeys: string[];
}
