// Section 3.2.3: the conflict repair operator. Node and vehicle entropy are defined in the model.
import { groupBy } from '../../model/collections';
import { conflictEntropy } from '../../model/entropy';
import type { Random } from '../../model/random';
import { isSameRoute, withRoute, type Individual, type Route } from './chromosome';
import { conflictPoints, distinctLegs, siteVisit, type ConflictPoint } from './conflict-points';
import { extendedGap } from './mutation';
import { withGenes } from './objectives';
import type { PaperProblem } from './problem';
import { PaperTraffic } from './traffic';

/** Of a vehicle or of a whole schedule. */
export interface Disorder {
  entropy: number;
  conflictCount: number;
}

/** Entropies that are equal on paper differ in their last digits with the order of the sum. */
const ENTROPY_SLACK = 1e-9;

/** A node with conflicts of one kind has entropy 0, and most have one kind. So the number of conflicts breaks ties. */
export function compareDisorder(a: Disorder, b: Disorder): number {
  return Math.abs(a.entropy - b.entropy) > ENTROPY_SLACK
    ? a.entropy - b.entropy
    : a.conflictCount - b.conflictCount;
}

/** Gives the individual back as it was where no attempt lowers its entropy. */
export function repair(problem: PaperProblem, individual: Individual, random: Random): Individual {
  if (individual.conflicts.length === 0) return individual;

  // Step 1: rank the vehicles that have conflicts by their entropy.
  const { byVehicle, total } = conflictEntropy(problem.network, individual.conflicts);
  const ranked = [...groupBy(conflictPoints(problem, individual), ({ vehicle }) => vehicle)]
    .map(([vehicle, points]) => ({ points, entropy: byVehicle.get(vehicle)!, conflictCount: points.length }))
    .sort((a, b) => compareDisorder(b, a));

  // Step 2: reroute those above the median, and delay the rest. A leg with no other route is delayed too.
  const median = ranked[Math.floor(ranked.length / 2)];
  const entropyOfDelayed = new Map<number, number>();
  let routes = individual.routes;
  let traffic: PaperTraffic | undefined;
  for (const vehicle of ranked) {
    for (const point of distinctLegs(vehicle.points)) {
      const others = compareDisorder(vehicle, median) > 0 ? otherRoutes(problem, individual, point) : [];
      if (others.length === 0) {
        entropyOfDelayed.set(point.position, vehicle.entropy);
        continue;
      }
      traffic ??= new PaperTraffic(problem.network, individual.movements);
      const costs = others.map((route) => routeCost(problem, individual, point, route, traffic!));
      const chosen = others[logitChoice(costs, problem.settings.logitDispersion, random)];
      routes = withRoute(routes, point.position, point.leg, chosen);
    }
  }

  // Step 3: draw the delays again until the entropy falls.
  const before = { entropy: total, conflictCount: individual.conflicts.length };
  for (let attempt = 0; attempt < problem.settings.repairAttempts; attempt++) {
    const gapsSeconds = individual.gapsSeconds.map((gapSeconds, position) => {
      const entropy = entropyOfDelayed.get(position);
      return entropy === undefined
        ? gapSeconds
        : extendedGap(problem, gapSeconds, delayShare(entropy, random));
    });
    const repaired = withGenes(problem, individual, { gapsSeconds, routes });
    if (compareDisorder(disorderOf(problem, repaired), before) < 0) return repaired;
  }
  return individual;
}

export function disorderOf({ network }: PaperProblem, { conflicts }: Individual): Disorder {
  return { entropy: conflictEntropy(network, conflicts).total, conflictCount: conflicts.length };
}

/** From 0 up to 1: even where the entropy is 0, and leaning further towards 1 the higher it is. */
export function delayShare(entropy: number, random: Random): number {
  return random.next() ** (1 / (1 + entropy));
}

function otherRoutes(
  { planner, departures }: PaperProblem,
  individual: Individual,
  { position, leg }: ConflictPoint,
): Route[] {
  const current = individual.routes[position][leg];
  return planner.candidates(departures[position].legs[leg]).filter((route) => !isSameRoute(route, current));
}

function routeCost(
  { planner, departures }: PaperProblem,
  individual: Individual,
  { position, leg }: ConflictPoint,
  route: Route,
  traffic: PaperTraffic,
): number {
  const start =
    leg === 'outbound' ? individual.movements[position].visits[0] : siteVisit(individual, position);
  return planner.costOf(route, departures[position].legs[leg], start.depart, traffic);
}

// Section 3.2.3, step 2: the Logit choice of another route.

/** P(k) ∝ exp(−θ·c_k / mean c). Costs count against their mean, so that one θ suits short legs and long ones. */
export function logitProbabilities(costs: readonly number[], dispersion: number): number[] {
  const mean = costs.reduce((sum, cost) => sum + cost, 0) / costs.length;
  // Taking off the least cost changes no probability, and keeps a large θ from turning every term into 0.
  const least = Math.min(...costs);
  const terms = costs.map((cost) => Math.exp((-dispersion * (cost - least)) / mean));
  const total = terms.reduce((sum, term) => sum + term, 0);
  return terms.map((term) => term / total);
}

/** The index of the cost that is drawn. */
export function logitChoice(costs: readonly number[], dispersion: number, random: Random): number {
  const probabilities = logitProbabilities(costs, dispersion);
  let draw = random.next();
  let at = 0;
  while (at < costs.length - 1 && draw >= probabilities[at]) draw -= probabilities[at++];
  return at;
}
