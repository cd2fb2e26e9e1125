// A running shift as release 0.1.0 stored it. It never changes.
import type { Place } from '../../model/place';
import type { Restriction } from '../../model/restriction';
import type { SegmentEnds, Trip, Vehicle } from '../../model/scenario';

export interface ProgressV1 {
  seen: number;
  permitted: number;
  permittedSeconds: number[];
  happenedSeconds: number[];
  provenSeconds: number[];
}

export interface JourneyV1 extends ProgressV1 {
  /** A drive to the yard of a vehicle that had no trip is cancelled, and has its start as its site. */
  trip: Trip & Required<Pick<Trip, 'site' | 'dwellSeconds' | 'loadedLeg'>>;
  demand?: string;
  course: { route: string[]; siteIndex?: number; timetable: number[]; notBeforeSeconds: number };
  plannedVehicle?: string;
  plannedEndSeconds?: number;
  cancelled: boolean;
  halted: boolean;
  waitingReason?: string;
}

export interface PlanV1 {
  formatVersion: 1;
  version: number;
  savedSeconds: number;
  policy: 'keep-order' | 'repair';
  allStopped: boolean;
  restrictions: Restriction[];
  vehicles: Vehicle[];
  journeys: JourneyV1[];
  moves: number[];
}

export interface VehicleV1 {
  formatVersion: 1;
  vehicleId: string;
  savedSeconds: number;
  standing: {
    inService: boolean;
    held: boolean;
    freeSeconds?: number;
    /** Where its last trip ended, which counted as a yard whatever it was. */
    yardNode?: string;
    lastFixSeconds?: number;
    place?: Place;
    still?: { offsetMeters: number; sinceSeconds: number };
    reservation?: { nodes: string[]; roads: SegmentEnds[]; sinceSeconds: number };
    error?: string;
    connectionLost?: boolean;
    offNetwork?: boolean;
    strayed?: 'offRoute' | 'beyondPermission';
    stopped?: boolean;
    stall?: { sinceSeconds: number; resumeSeconds: number };
  };
  tripIds: string[];
  progress: ProgressV1;
}
