import type { Place } from '../model/place';
import type { SegmentEnds, Vehicle } from '../model/scenario';
import type { Journey } from './journey';

/** Road that was withdrawn from a driver who may not have heard. */
export interface Reservation {
  nodes: string[];
  roads: SegmentEnds[];
  sinceSeconds: number;
}

/** All that is known of a vehicle, as plain data. */
export interface Standing {
  inService: boolean;
  held: boolean;
  /** When its last trip's turnaround ends. */
  freeSeconds?: number;
  /** Where its last trip ended. */
  yardNode?: string;
  lastFixSeconds?: number;
  /** Its last place underground. */
  place?: Place;
  /** Where, on its segment, and since when it has not moved. */
  still?: { offsetMeters: number; sinceSeconds: number };
  reservation?: Reservation;
  /** What it reported; empty where it gave no detail. */
  error?: string;
  connectionLost?: boolean;
  offNetwork?: boolean;
  /** How it was last out of place, until it is seen to follow its instruction again. */
  strayed?: 'offRoute' | 'beyondPermission';
  /** It is seen to stand although it may drive. */
  stopped?: boolean;
  /** While it is held, stopped or in trouble: since when, and a guess at when it will move again. */
  stall?: { sinceSeconds: number; resumeSeconds: number };
}

export interface FleetVehicle extends Standing {
  spec: Vehicle;
  /** Its unfinished trips in driving order. One that it has any permission for is the first. */
  journeys: Journey[];
}

export function newFleetVehicle(spec: Vehicle): FleetVehicle {
  return { spec, journeys: [], inService: true, held: false };
}

/** The trip that it drives or will drive next; one that has to wait only if it has no other. */
export function currentJourney({ journeys }: FleetVehicle): Journey | undefined {
  return journeys.find((journey) => journey.permitted > 0 || !journey.halted) ?? journeys[0];
}

export function isUnderground({ journeys }: FleetVehicle): boolean {
  return journeys.length > 0 && journeys[0].seen > 0;
}

export function isInTrouble({ error, connectionLost, offNetwork }: FleetVehicle): boolean {
  return error !== undefined || connectionLost === true || offNetwork === true;
}

/** How far along its segment it was last seen. */
export function offsetMeters({ place }: FleetVehicle): number {
  return place && 'offsetMeters' in place ? place.offsetMeters : 0;
}
