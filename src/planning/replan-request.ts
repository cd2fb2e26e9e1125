import type { Restriction } from '../model/restriction';
import type { Scenario, Trip } from '../model/scenario';
import type { Visit } from '../model/schedule';

/**
 * The rest of a running shift, for the planner to find better routes and a better order for. It is plain data, so it
 * can go to a worker thread. Vehicles may wait at any stop line, and departure gaps, order and horizon don't bind.
 */
export interface ReplanRequest {
  scenario: Pick<Scenario, 'nodes' | 'segments' | 'vehicles' | 'rules'>;
  nowSeconds: number;
  /** The unfinished trips, each vehicle's in the order that it drives them. */
  trips: OpenTrip[];
  restrictions: Restriction[];
}

export interface OpenTrip {
  /** For a vehicle's next trip, `earliestStartSeconds` takes in the turnaround and any hold. */
  trip: Trip;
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
