// A scenario as the method sees it: one sequence of departures, and what all of its operators share.
import { indexById } from '../../model/collections';
import { legSpeedKph } from '../../model/driving';
import { Network } from '../../model/network';
import type { Leg, Rules, Scenario, Trip } from '../../model/scenario';
import type { TimeObjective } from '../../model/schedule';
import { assignDemands } from '../demands';
import { gapRange, type GapRange } from './constraints';
import { departureOrder } from './departure-order';
import { RoutePlanner, type PaperLeg } from './route-planning';
import type { PaperSettings } from './settings';

export interface Departure {
  trip: Trip & { demand?: string };
  legs: Record<Leg, PaperLeg>;
  /** The position of the departure before it from the same node, and of the same vehicle's trip before it. */
  previousAtNode?: number;
  previousOfVehicle?: number;
}

export interface PaperProblem {
  network: Network;
  rules: Rules;
  settings: PaperSettings;
  objective: TimeObjective;
  gaps: GapRange;
  planner: RoutePlanner;
  /** In step with the genes. */
  departures: Departure[];
  positionByTripId: Map<string, number>;
}

export function problemOf(
  scenario: Scenario,
  settings: PaperSettings,
  objective: TimeObjective,
): PaperProblem {
  const { rules } = scenario;
  const network = new Network(scenario);
  const gaps = gapRange(rules, settings);
  const trips = departureOrder(scenario, network, [...scenario.trips, ...assignDemands(scenario)], gaps);
  return {
    network,
    rules,
    settings,
    objective,
    gaps,
    planner: new RoutePlanner(network, rules.timeStepSeconds, settings),
    departures: departuresOf(scenario, trips),
    positionByTripId: new Map(trips.map(({ id }, position) => [id, position])),
  };
}

function departuresOf(scenario: Scenario, trips: Trip[]): Departure[] {
  const vehicles = indexById(scenario.vehicles);
  const lastAtNode = new Map<string, number>();
  const lastOfVehicle = new Map<string, number>();
  return trips.map((trip, position) => {
    const legOf = (leg: Leg, from: string, to: string): PaperLeg => ({
      vehicle: trip.vehicle,
      speedKph: legSpeedKph(vehicles.get(trip.vehicle)!, trip, leg),
      from,
      to,
    });
    const departure = {
      trip,
      legs: {
        outbound: legOf('outbound', trip.from, trip.site),
        return: legOf('return', trip.site, trip.to),
      },
      previousAtNode: lastAtNode.get(trip.from),
      previousOfVehicle: lastOfVehicle.get(trip.vehicle),
    };
    lastAtNode.set(trip.from, position);
    lastOfVehicle.set(trip.vehicle, position);
    return departure;
  });
}
