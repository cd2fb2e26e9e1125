// A scenario as the method sees it: one sequence of departures, and what all of its operators share.
import type { Network } from '../../model/network';
import { compile, type Problem } from '../../model/problem/problem';
import type { TaskStop } from '../../model/problem/tasks';
import type { LoadedLeg, Rules, Scenario, Trip } from '../../model/scenario';
import type { TimeObjective } from '../../model/schedule';
import { assignDemands } from '../demands';
import { gapRange, type GapRange } from './constraints';
import { departureOrder } from './departure-order';
import { RoutePlanner, type PaperLeg } from './route-planning';
import type { PaperSettings } from './settings';

export interface Departure {
  trip: Trip & { demand?: string };
  stop: TaskStop;
  legs: Record<LoadedLeg, PaperLeg>;
  /** The position of the departure before it from the same node, and of the same vehicle's trip before it. */
  previousAtNode?: number;
  previousOfVehicle?: number;
}

export interface PaperProblem {
  compiled: Problem;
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
  const problem = compile(scenario);
  const { rules, network } = problem;
  const gaps = gapRange(rules, settings);
  const trips = departureOrder(problem, [...problem.trips, ...assignDemands(problem)], gaps);
  return {
    compiled: problem,
    network,
    rules,
    settings,
    objective,
    gaps,
    planner: new RoutePlanner(network, settings),
    departures: departuresOf(problem, trips),
    positionByTripId: new Map(trips.map(({ id }, position) => [id, position])),
  };
}

function departuresOf(problem: Problem, trips: Trip[]): Departure[] {
  const lastAtNode = new Map<string, number>();
  const lastOfVehicle = new Map<string, number>();
  return trips.map((trip, position) => {
    const { legs, stops } = problem.taskOf(trip);
    const [outbound, back] = legs.map(({ from, to, profile }) => ({
      vehicle: trip.vehicle,
      profile,
      from,
      to,
    }));
    const departure = {
      trip,
      stop: stops[0],
      legs: { outbound, return: back },
      previousAtNode: lastAtNode.get(trip.from),
      previousOfVehicle: lastOfVehicle.get(trip.vehicle),
    };
    lastAtNode.set(trip.from, position);
    lastOfVehicle.set(trip.vehicle, position);
    return departure;
  });
}
