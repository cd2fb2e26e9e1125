// Section 3.3.5, step 4: crossover.
import type { Random } from '../../model/random';
import { withRoute, type Individual, type Pair, type Route } from './chromosome';
import { conflictPoints, distinctLegs, type ConflictPoint } from './conflict-points';
import { hasLoop } from './constraints';
import { withGenes } from './objectives';
import type { PaperProblem } from './problem';

// Section 3.3.5, step 4-2: the two crossovers of departure gaps. Each child keeps the routes of its own parent.

export const GAP_CROSSOVERS = [swapGapsBetweenConflicts, swapGapsBeforeConflict];

/** Figure 5: a conflicting gap of each parent, and all the gaps between the two. */
export function swapGapsBetweenConflicts(problem: PaperProblem, parents: Pair, random: Random): Pair {
  const cuts = parents.map((parent) => cutOf(problem, parent, random));
  return swapGaps(problem, parents, Math.min(...cuts), Math.max(...cuts));
}

/** Figure 6: the gaps up to a conflicting one. */
export function swapGapsBeforeConflict(problem: PaperProblem, parents: Pair, random: Random): Pair {
  return swapGaps(problem, parents, 0, cutOf(problem, random.pick(parents), random));
}

/** A parent with no conflict is cut anywhere, or it could never become quicker. */
function cutOf(problem: PaperProblem, parent: Individual, random: Random): number {
  const points = conflictPoints(problem, parent);
  return points.length > 0 ? random.pick(points).position : random.below(parent.gapsSeconds.length);
}

function swapGaps(problem: PaperProblem, [mother, father]: Pair, first: number, last: number): Pair {
  const child = (own: Individual, other: Individual): Individual =>
    withGenes(problem, own, {
      gapsSeconds: own.gapsSeconds.map((gap, at) =>
        first <= at && at <= last ? other.gapsSeconds[at] : gap,
      ),
    });
  return [child(mother, father), child(father, mother)];
}

// Section 3.3.5, step 4-3: the three crossovers of routes. They act on the same trip in both parents, where either has a conflict.

export const ROUTE_CROSSOVERS = [swapOneLeg, swapSeveralLegs, swapMiddleOfLeg];

/** Figure 7, single-line crossover. */
export function swapOneLeg(problem: PaperProblem, parents: Pair, random: Random): Pair {
  const points = pointsOfEither(problem, parents);
  return points.length === 0 ? parents : swapLegs(problem, parents, [random.pick(points)]);
}

/** Figure 8, multi-line crossover: from two to all of the conflicting legs. */
export function swapSeveralLegs(problem: PaperProblem, parents: Pair, random: Random): Pair {
  const legs = random.shuffle(distinctLegs(pointsOfEither(problem, parents)));
  return legs.length === 0
    ? parents
    : swapLegs(problem, parents, legs.slice(0, random.between(2, legs.length)));
}

/** Figure 9: the part between the shared nodes on either side of the conflict. It is cancelled if it makes a loop. */
export function swapMiddleOfLeg(problem: PaperProblem, parents: Pair, random: Random): Pair {
  const points = pointsOfEither(problem, parents);
  if (points.length === 0) return parents;
  const { position, leg, node } = random.pick(points);
  const [mother, father] = parents;
  const swapped = swapAround(node, mother.routes[position][leg], father.routes[position][leg]);
  if (!swapped) return parents;
  const child = (parent: Individual, route: Route): Individual =>
    withGenes(problem, parent, { routes: withRoute(parent.routes, position, leg, route) });
  return [child(mother, swapped[0]), child(father, swapped[1])];
}

/** Nothing where neither route passes the node, the routes take the shared nodes in opposite orders, or a loop comes of it. */
export function swapAround(node: string, a: Route, b: Route): [Route, Route] | undefined {
  const [nodesA, nodesB] = [nodesOf(a), nodesOf(b)];
  const [own, other] = nodesA.includes(node) ? [nodesA, nodesB] : [nodesB, nodesA];
  const at = own.indexOf(node);
  if (at < 0) return undefined;
  const isShared = (id: string): boolean => other.includes(id);
  const start = own.slice(0, at).findLast(isShared) ?? node;
  const end = own.slice(at + 1).find(isShared) ?? node;
  const [startA, endA] = [nodesA.indexOf(start), nodesA.indexOf(end)];
  const [startB, endB] = [nodesB.indexOf(start), nodesB.indexOf(end)];
  if (startA > endA || startB > endB) return undefined;
  const swapped: [Route, Route] = [
    a.toSpliced(startA, endA - startA, ...b.slice(startB, endB)),
    b.toSpliced(startB, endB - startB, ...a.slice(startA, endA)),
  ];
  return swapped.some(hasLoop) ? undefined : swapped;
}

function nodesOf(route: Route): string[] {
  return [route[0].from, ...route.map(({ to }) => to)];
}

function pointsOfEither(problem: PaperProblem, parents: Pair): ConflictPoint[] {
  return parents.flatMap((parent) => conflictPoints(problem, parent));
}

function swapLegs(problem: PaperProblem, [mother, father]: Pair, legs: ConflictPoint[]): Pair {
  const child = (own: Individual, other: Individual): Individual =>
    withGenes(problem, own, {
      routes: legs.reduce(
        (routes, { position, leg }) => withRoute(routes, position, leg, other.routes[position][leg]),
        own.routes,
      ),
    });
  return [child(mother, father), child(father, mother)];
}

// Section 3.3.5, step 4-1: which kind of crossover two parents get.

export function crossover(problem: PaperProblem, parents: Pair, random: Random): Pair {
  const xi = random.next();
  if (xi < problem.settings.xi1) return random.pick(GAP_CROSSOVERS)(problem, parents, random);
  if (xi < problem.settings.xi2) return random.pick(ROUTE_CROSSOVERS)(problem, parents, random);
  return parents;
}
