import type { Restriction } from '../model/restriction';
import type { Activity, Scenario, Trip } from '../model/scenario';
import type { Visit } from '../model/schedule';

/**
 * The rest of a running shift, for the planner to find better routes and a better order for. It is plain data, so it
 * can go to a worker thread. Vehicles may wait at any stop line, and departure gaps, order and horizon don't bind.
 */
export interface ReplanRequest {
  /** A demand gives its trips their `after`, deadlines and choice of vehicles. Its quantity is not read. */
  scenario: Pick<Scenario, 'nodes' | 'segments' | 'vehicles' | 'rules'> & Partial<Pick<Scenario, 'demands'>>;
  nowSeconds: number;
  /** The unfinished trips, each vehicle's in the order that it drives them. */
  trips: OpenTrip[];
  /** Those that are not over. An id in `after` that names no open trip, demand of one, or activity is over. */
  activities?: OpenActivity[];
  /** With those that have yet to begin, but without the roads that `activities` close. */
  restrictions: Restriction[];
  /** Each vehicle in service that has no trip under way. Without the list, no trip changes its vehicle. */
  standing?: StandingVehicle[];
  /** By demand: when one of its trips last left its site. */
  servedUntil?: Record<string, number>;
}

export interface OpenActivity {
  /** The duration of one that has begun runs to its expected end. */
  activity: Activity;
  /** When it began, or is now expected to. */
  startSeconds: number;
  hasBegun: boolean;
}

export interface StandingVehicle {
  vehicle: string;
  node: string;
  /** When it could start a trip. */
  readySeconds: number;
}

export interface OpenTrip {
  /** For a vehicle's next trip, `earliestStartSeconds` takes in the turnaround and any hold. */
  trip: Trip;
  demand?: string;
  /** The visit of each stop. By default, the first to its node after the stop before. */
  stopVisits?: number[];
  /** The whole current route, with the times that were reported or are now expected. */
  visits: Visit[];
  /**
   * How many visits, from the first, keep their nodes; 0 for a trip that is still in the yard. All in them that is driven
   * or permitted keeps its time and stays ahead of the rest. What is not yet permitted at the last one is free.
   */
  fixedVisits: number;
  /** Where `fixedVisits` is above 0: the first move that is not permitted, at the last fixed visit. */
  nextMove?: {
    /** `arrive`: it may drive as far as the stop line. `depart`: it may stand at the node. */
    type: 'arrive' | 'depart';
    /** The earliest it could be made if nobody were in the way. The time in `visits` includes waiting for others. */
    readySeconds: number;
  };
}
