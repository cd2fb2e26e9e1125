// What a dispatcher is told. Times are seconds from the shift's start; they may be fractional or negative.
import type { Place } from '../model/place';
import type { Leg, SegmentEnds } from '../model/scenario';

/** `keep-order` only retimes. `repair` also changes routes and the order of use where that wins time. */
export type DispatchPolicy = 'keep-order' | 'repair';

/** A vehicle at a stop line is on its segment, at the end. A fix at a node says that it has reached the node. */
export interface Fix {
  vehicleId: string;
  atSeconds: number;
  place: Place | 'offNetwork';
}

/** An error lasts until it is cleared. A lost connection also ends with the next fix. */
export interface TroubleReport {
  vehicleId: string;
  atSeconds: number;
  trouble: 'error' | 'connectionLost';
  active: boolean;
  detail?: string;
}

export type Report = Fix | TroubleReport;

export interface NewTrip {
  id: string;
  vehicle: string;
  site: string;
  /** The vehicle's home by default. */
  from?: string;
  to?: string;
  dwellSeconds?: number;
  earliestStartSeconds?: number;
  turnaroundSeconds?: number;
  loadedLeg?: Leg;
}

/** A restriction starts at once, and replaces one of its type on the segment. `reopen` ends them all there. */
export type RoadCommand = SegmentEnds &
  (
    | { type: 'close' | 'narrow'; untilSeconds?: number }
    | { type: 'limitSpeed'; speedLimitKph: number; untilSeconds?: number }
    | { type: 'reopen' }
  );

export interface VehicleCommand {
  type: 'takeOutOfService' | 'returnToService' | 'hold' | 'release';
  vehicleId: string;
}

export type Command = { reason?: string } & (
  | RoadCommand
  | VehicleCommand
  | { type: 'addTrip'; trip: NewTrip }
  | { type: 'cancelTrip'; tripId: string }
  | { type: 'stopAll' | 'resumeAll' }
);
