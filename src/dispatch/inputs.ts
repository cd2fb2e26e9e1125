// What a dispatcher is told. Times are seconds from the shift's start; they may be fractional or negative.
import type { Place } from '../model/place';
import type { Restriction } from '../model/restriction';
import type { LoadedLeg, SegmentEnds, Vehicle, VehicleKind } from '../model/scenario';

/** `keep-order` only retimes. `repair` also changes routes and the order of use where that wins time. */
export type DispatchPolicy = 'keep-order' | 'repair';

/** A vehicle at a stop line is on its segment, at the end. A fix at a node says that it has reached the node. */
export interface Fix {
  vehicleId: string;
  atSeconds: number;
  /** The vehicle's front has come at least this far. */
  place: Place | 'offNetwork';
  /** Given for a measured place: the front may be so much further on. */
  aheadMeters?: number;
  /** Given where its source has judged whether the vehicle stands. */
  standing?: boolean;
  /** It comes from a tag reader. */
  byReader?: boolean;
  /** It is a driver's tap. */
  byTap?: boolean;
  /** A person's word, which overrules earlier fixes. It may put the vehicle back. */
  byHand?: boolean;
}

/** An error, or doubt about its fixes, lasts until it is cleared. A lost connection also ends with the next fix. */
export interface TroubleReport {
  vehicleId: string;
  atSeconds: number;
  trouble: 'error' | 'connectionLost' | 'doubt';
  active: boolean;
  detail?: string;
}

export type Report = Fix | TroubleReport;

export interface NewStop {
  node: string;
  dwellSeconds?: number;
  leavesLoaded?: boolean;
  notBeforeSeconds?: number;
  dueSeconds?: number;
}

/** What a trip, a demand and a call have in common. */
interface NewWork {
  to?: string;
  dwellSeconds?: number;
  earliestStartSeconds?: number;
  turnaroundSeconds?: number;
  loadedLeg?: LoadedLeg;
  after?: string[];
  dueSeconds?: number;
  maxLoadedSeconds?: number;
}

export interface NewTrip extends NewWork {
  id: string;
  vehicle: string;
  /** The vehicle's home by default. */
  from?: string;
  site?: string;
  stops?: NewStop[];
  startsLoaded?: boolean;
}

export interface NewDemand extends NewWork {
  id: string;
  site: string;
  quantity: number;
  kind?: VehicleKind;
  vehicles?: string[];
}

/** A restriction starts at once, and replaces one of its type on the segment. `reopen` ends them: all, by default. */
export type RoadCommand = SegmentEnds &
  (
    | { type: 'close' | 'narrow'; untilSeconds?: number }
    | { type: 'limitSpeed'; speedLimitKph: number; untilSeconds?: number }
    | { type: 'reopen'; kinds?: Restriction['type'][] }
  );

export type VehicleCommand = { vehicleId: string } & (
  | { type: 'takeOutOfService' | 'returnToService' | 'hold' | 'release' | 'clearVehicle' }
  | { type: 'placeVehicle'; place: Place }
  | { type: 'confirmStopped'; place?: Place }
  | { type: 'guideVehicle' | 'recall'; to?: string }
);

export type WorkCommand =
  | { type: 'addTrip'; trip: NewTrip }
  | { type: 'cancelTrip'; tripId: string }
  | { type: 'addDemand'; demand: NewDemand }
  | { type: 'resizeDemand'; demandId: string; quantity: number }
  | { type: 'closeDemand'; demandId: string }
  | ({ type: 'call'; site: string; kind?: VehicleKind; id?: string } & NewWork);

/** A `reason` overrules a refusal to start. */
export interface ActivityCommand {
  type: 'startActivity' | 'endActivity';
  activityId: string;
}

export interface EvacuateCommand {
  type: 'evacuate';
  /** Everywhere by default. */
  zone?: SegmentEnds[];
  /** The portals by default. */
  refuges?: string[];
  /** The one vehicle that may still be sent in. */
  rescueVehicleId?: string;
}

export type Command = { reason?: string } & (
  | RoadCommand
  | VehicleCommand
  | WorkCommand
  | ActivityCommand
  | EvacuateCommand
  | { type: 'addVehicle'; vehicle: Vehicle }
  | { type: 'stopAll' | 'resumeAll' | 'endEvacuation' }
);
