// Section 3.3.5, steps 1 and 2: random gaps, and the routes that follow from them.
import type { Random } from '../../model/random';
import type { Individual, TripRoutes } from './chromosome';
import { evaluate } from './objectives';
import type { PaperProblem } from './problem';
import { drive, soonestStart, timetable, tripSeconds } from './timetable';
import { PaperTraffic } from './traffic';

export function randomIndividual(problem: PaperProblem, random: Random): Individual {
  const step = problem.rules.timeStepSeconds;
  const { leastSeconds, mostSeconds } = problem.gaps;
  const gapsSeconds = problem.departures.map(
    () => step * random.between(leastSeconds / step, mostSeconds / step),
  );
  return decode(problem, gapsSeconds);
}

export function decode(problem: PaperProblem, gapsSeconds: readonly number[]): Individual {
  const routes = routesInTraffic(problem, gapsSeconds);
  // Part 3 of step 2: detours can keep a vehicle away for longer than the largest gap allows.
  const keepsGaps = timetable(problem, { gapsSeconds, routes }).excessGapSeconds === 0;
  return evaluate(problem, { gapsSeconds, routes: keepsGaps ? routes : routesOnEmptyRoads(problem) });
}

/** Each trip in turn takes the cheapest routes under the traffic of those before it. */
function routesInTraffic(problem: PaperProblem, gapsSeconds: readonly number[]): TripRoutes[] {
  const { network, planner, departures } = problem;
  const traffic = new PaperTraffic(network);
  const starts: number[] = [];
  const durations: number[] = [];
  return departures.map((departure, position) => {
    const startSeconds = soonestStart(problem, position, gapsSeconds[position], starts, durations);
    const outbound = planner.cheapest(departure.legs.outbound, startSeconds, traffic);
    const loadedSeconds = startSeconds + tripSeconds(departure, { outbound, return: [] });
    const routes = { outbound, return: planner.cheapest(departure.legs.return, loadedSeconds, traffic) };
    traffic.add(drive(departure, routes, startSeconds));
    starts.push(startSeconds);
    durations.push(tripSeconds(departure, routes));
    return routes;
  });
}

function routesOnEmptyRoads({ planner, departures }: PaperProblem): TripRoutes[] {
  return departures.map(({ legs }) => ({
    outbound: planner.candidates(legs.outbound)[0],
    return: planner.candidates(legs.return)[0],
  }));
}
