// What a dispatcher tells. All of it is plain data, and times are seconds from the shift's start.
import type { RatedConflict } from '../model/head-on-risk';
import type { Place } from '../model/place';
import type { LoadedLeg, SegmentEnds, VehicleKind, Activity } from '../model/scenario';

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
  'blocked',
  'alone',
  'after',
  'activity',
  'offDuty',
  'evacuation',
] as const;
export type HoldReason = (typeof HOLD_REASONS)[number];

/** Why a permission ends where it does. */
export interface Hold {
  reason: HoldReason;
  /** The node that the vehicle may not reach, or may not leave. */
  node: string;
  /** The vehicle that goes first, or stands in the way. */
  waitsFor?: string;
  /** The activity that has to be over first. */
  activityId?: string;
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

/** A trip's stop, with its place in a route. */
export interface RouteStop {
  index: number;
  node: string;
  dwellSeconds: number;
  leavesLoaded: boolean;
  notBeforeSeconds?: number;
  dueSeconds?: number;
}

/** `wayOut`: it drives to its trip's end with the work undone, or was found with no trip. `guided`: a controller gave it a way. */
export const PURPOSES = ['work', 'wayOut', 'guided', 'recall', 'evacuation'] as const;
export type Purpose = (typeof PURPOSES)[number];

/** A driver's permission to move. */
export interface Instruction {
  vehicleId: string;
  tripId: string;
  /** The whole trip, from where the vehicle was when it began. */
  route: string[];
  /** The last node that the vehicle may depart from; -1 to stay in the yard. */
  mayLeave: number;
  /** The last node that it may arrive at; 0 in the yard. */
  mayReach: number;
  /** The last node that it was seen to reach; -1 in the yard. */
  reachedIndex: number;
  /** Whether the vehicle was last seen at the end of its permission, or everyone is stopped: WAIT, as against GO. */
  mustWait: boolean;
  /** Absent where nothing is in the way, and the permission will grow as the vehicle drives. */
  hold?: Hold;
  /** The bays where it is to stand, its site and the trip's end, as far as they lie ahead. */
  nextStops: ExpectedStop[];
  stops: RouteStop[];
  startsLoaded: boolean;
  purpose: Purpose;
  demandId?: string;
  dueSeconds?: number;
  /** How far before a node its stop line is. */
  stopLineMeters: number;
  /** Road was withdrawn from it, and stays reserved until it is known to have stopped. */
  mustConfirmStop: boolean;
  /** These three describe the first stop. There is none where it only drives to the trip's end. */
  siteIndex?: number;
  dwellSeconds: number;
  loadedLeg: LoadedLeg;
  /** A controller's limits on this route. */
  speedLimits: (SegmentEnds & { speedLimitKph: number })[];
}

export interface VehicleState {
  vehicleId: string;
  /** Its last place on the network; absent in the yard. */
  place?: Place;
  /** For a measured place: its front may be so much further on. */
  aheadMeters?: number;
  lengthMeters: number;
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
  /** Known only from its positions, or from being placed by hand. */
  visitor: boolean;
  mustConfirmStop: boolean;
  /** While it must: the nodes from where it was last seen to the end of the road that was withdrawn. */
  unconfirmedRoad: string[];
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
  'doubt',
  'unplanned',
  'inClosure',
  'unconfirmedStop',
  'activityDue',
] as const;
export type AlertKind = (typeof ALERT_KINDS)[number];

export interface Alert {
  /** The same for as long as the alert lasts, also across a restart. It is used again if the trouble returns. */
  key: string;
  kind: AlertKind;
  /** Empty for an alert about an activity. */
  vehicleId: string;
  tripId?: string;
  activityId?: string;
  message: string;
}

/** `clearing`: only vehicles in its zone hold it up. `ready`: it can be started. */
export const ACTIVITY_PHASES = ['waiting', 'clearing', 'ready', 'running', 'over'] as const;
export type ActivityPhase = (typeof ACTIVITY_PHASES)[number];

export interface ActivityState {
  id: string;
  state: ActivityPhase;
  closes: SegmentEnds[];
  durationSeconds: number;
  fixedStartSeconds?: number;
  expectedStartSeconds?: number;
  startedSeconds?: number;
  endedSeconds?: number;
  /** Vehicles that were last seen in its zone. */
  inside: string[];
  /** Vehicles that may be in its zone: they were let in, or nobody knows where they are. */
  unaccountedFor: string[];
  /** The ids in its `after` that are not over. */
  waitsFor: string[];
  /** The reason given for starting it against Adit's advice. */
  overruled?: string;
}

export interface EvacuationState {
  sinceSeconds: number;
  reason?: string;
  zone?: SegmentEnds[];
  refuges: string[];
  rescueVehicleId?: string;
  /** Those that had to come out. One that is not out and has no expected time can't move as things stand. */
  vehicles: { vehicleId: string; out: boolean; to?: string; expectedOutSeconds?: number }[];
  /** When the last will be out; absent if nobody knows. */
  expectedEndSeconds?: number;
}

export interface DemandState {
  id: string;
  site: string;
  kind: VehicleKind;
  quantity: number;
  /** By trips that have left the site. */
  carried: number;
  /** By those, and the trips still to come. */
  planned: number;
  closed: boolean;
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

/** An activity that a foreman can act on: it is ready, or it has started and runs. */
export interface ActivityInHand {
  activity: Activity;
  startedSeconds?: number;
}
