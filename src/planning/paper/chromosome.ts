// Section 3.3.5, step 1: the coding. Genes are in the order of departure, one gap and two routes for each trip.
import type { Conflict } from '../../model/conflict';
import type { Arc } from '../../model/network';
import type { LoadedLeg } from '../../model/scenario';
import type { Movement } from '../../model/schedule';
import type { Candidate } from '../nsga2/ranking';

export type Route = readonly Arc[];
export type TripRoutes = Readonly<Record<LoadedLeg, Route>>;

export interface Chromosome {
  /** Δt: how long after the trip before it, from the same node, each trip leaves at the soonest. */
  gapsSeconds: readonly number[];
  routes: readonly TripRoutes[];
}

/** A chromosome with its schedule and objectives: the time in seconds, and the number of conflicts. */
export interface Individual extends Chromosome, Candidate {
  /** In step with the genes. */
  movements: readonly Movement[];
  conflicts: readonly Conflict[];
}

export type Pair = [Individual, Individual];

export function withRoute(
  routes: readonly TripRoutes[],
  position: number,
  leg: LoadedLeg,
  route: Route,
): TripRoutes[] {
  return routes.with(position, { ...routes[position], [leg]: route });
}

export function isSameRoute(a: Route, b: Route): boolean {
  return a === b || (a.length === b.length && a.every((arc, at) => arc === b[at]));
}

export function hasSameGenes(a: Chromosome, b: Chromosome): boolean {
  return (
    a.gapsSeconds.every((gap, at) => gap === b.gapsSeconds[at]) &&
    a.routes.every(
      (own, at) =>
        isSameRoute(own.outbound, b.routes[at].outbound) && isSameRoute(own.return, b.routes[at].return),
    )
  );
}
