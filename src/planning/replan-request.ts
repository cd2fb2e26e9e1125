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
   * How many visits, from the first, are driven or permitted. They keep their nodes, no time in them gets earlier, and
   * they stay ahead of all that is not fixed. The last one's way onward is free. 0 for a trip that is still in the yard.
   */
  fixedVisits: number;
}
