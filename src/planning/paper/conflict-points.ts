// The genes that are involved in a conflict. Crossover, mutation and repair all act at these.
import type { LoadedLeg } from '../../model/scenario';
import type { Visit } from '../../model/schedule';
import type { Individual } from './chromosome';
import type { PaperProblem } from './problem';

/** One trip's part in one conflict. */
export interface ConflictPoint {
  position: number;
  leg: LoadedLeg;
  node: string;
  vehicle: string;
}

export function conflictPoints({ positionByTripId }: PaperProblem, individual: Individual): ConflictPoint[] {
  return individual.conflicts.flatMap(({ tripIds, vehicleIds, node, atSeconds }) =>
    tripIds.map((id, at): ConflictPoint => {
      const position = positionByTripId.get(id)!;
      const leg = atSeconds < siteVisit(individual, position).depart ? 'outbound' : 'return';
      return { position, leg, node, vehicle: vehicleIds[at] };
    }),
  );
}

export function siteVisit({ movements, routes }: Individual, position: number): Visit {
  return movements[position].visits[routes[position].outbound.length];
}

/** One point for each leg, however many conflicts it has. */
export function distinctLegs(points: readonly ConflictPoint[]): ConflictPoint[] {
  return [...new Map(points.map((point) => [`${point.position} ${point.leg}`, point])).values()];
}
