import type { Place } from '../model/place';
import type { SegmentEnds, Vehicle } from '../model/scenario';
import type { Journey } from './journey';

/** Road that was withdrawn from a driver who may not have heard. */
export interface Reservation {
  readonly nodes: string[];
  readonly roads: SegmentEnds[];
  readonly sinceSeconds: number;
  /** In a shift that is played back: the time of the first fix that came after the withdrawal. */
  readonly firstFixSeconds?: number;
}

/** All that is known of a vehicle, as plain data. */
export interface VehicleFacts {
  inService: boolean;
  held: boolean;
  /** The scenario lacks it, and it is given none of the others' work. */
  visitor?: boolean;
  /** When its last trip's turnaround ends. */
  freeSeconds?: number;
  /** Where it is while it has no trip under way, or may have come to unbidden. Absent only in a yard that nobody has named. */
  restsAt?: Place;
  lastFixSeconds?: number;
  /** Where its front last was; absent in the yard. */
  place?: Place;
  /** Given while its place is measured: how much further on it may be. */
  aheadMeters?: number;
  /** Whether all its fixes so far came from tag readers; absent until it has one. */
  onlyRead?: boolean;
  /** It has been reported on a segment, or its driver taps. So it will say when it is at a stop line. */
  reportsOnRoads?: boolean;
  /** Where, on its segment, and since when it has not moved. */
  still?: { offsetMeters: number; sinceSeconds: number };
  reservation?: Reservation;
  /** What it reported; empty where it gave no detail. */
  error?: string;
  /** Why its fixes are not believed. */
  doubt?: string;
  connectionLost?: boolean;
  offNetwork?: boolean;
  /** How it was last out of place, until it is seen to follow its instruction again. */
  strayed?: 'offRoute' | 'beyondPermission';
  /** It is seen to stand although it may drive. */
  stopped?: boolean;
  /** While it is held, stopped or in trouble: since when, and a guess at when it will move again. */
  stall?: { sinceSeconds: number; resumeSeconds: number };
}

/** Only its `Shift` changes it. */
export interface FleetVehicle extends Readonly<VehicleFacts> {
  readonly spec: Vehicle;
  /** Its unfinished trips in driving order. One that it has any permission for is the first. */
  readonly journeys: readonly Journey[];
}

/** With every field from the start, all vehicles have one shape, which keeps the code that reads them quick. */
export function newVehicle(spec: Vehicle): FleetVehicle {
  return {
    spec,
    journeys: [],
    inService: true,
    held: false,
    visitor: undefined,
    freeSeconds: undefined,
    restsAt: undefined,
    lastFixSeconds: undefined,
    place: undefined,
    aheadMeters: undefined,
    onlyRead: undefined,
    reportsOnRoads: undefined,
    still: undefined,
    reservation: undefined,
    error: undefined,
    doubt: undefined,
    connectionLost: undefined,
    offNetwork: undefined,
    strayed: undefined,
    stopped: undefined,
    stall: undefined,
  };
}

/** The trip that it drives or will drive next; one that has to wait only if it has no other. */
export function currentJourney({ journeys }: FleetVehicle): Journey | undefined {
  return journeys.find((journey) => journey.permitted > 0 || !journey.halted) ?? journeys[0];
}

/** It was seen to begin a trip, and not to end it. */
export function isUnderWay({ journeys }: FleetVehicle): boolean {
  return journeys.length > 0 && journeys[0].seen > 0;
}

/** It is under way, or was told that it may set off. */
export function mayBeUnderWay({ journeys }: FleetVehicle): boolean {
  return journeys.length > 0 && journeys[0].permitted > 0;
}

export function isInTrouble({ error, doubt, connectionLost, offNetwork }: FleetVehicle): boolean {
  return error !== undefined || doubt !== undefined || connectionLost === true || offNetwork === true;
}

/** The model's own vehicle: a point whose place is exact, which hears at once and stops dead. */
export function isIdeal({ spec, aheadMeters }: FleetVehicle): boolean {
  return aheadMeters === undefined && !spec.lengthMeters && !spec.brakingMeters;
}

/** How far along its segment it was last seen. */
export function offsetMeters({ place }: FleetVehicle): number {
  return place && 'offsetMeters' in place ? place.offsetMeters : 0;
}

export function describePlace(place: Place): string {
  return 'node' in place ? `at ${place.node}` : `on ${place.from} → ${place.to}`;
}
