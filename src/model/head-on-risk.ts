import type { Conflict } from './conflict';
import type { Network } from './network';
import type { Movement } from './schedule';
import { segmentUses } from './uses';

export interface RatedConflict extends Conflict {
  /** An overtaking while a vehicle came the other way on the same segment. */
  headOnRisk: boolean;
}

export function rateConflicts(
  network: Network,
  movements: readonly Movement[],
  conflicts: readonly Conflict[],
): RatedConflict[] {
  const uses = conflicts.some(({ kind }) => kind === 'overtaking')
    ? segmentUses(network, movements)
    : undefined;
  const isRisky = ({ kind, segment: ends, atSeconds, vehicleIds, tripIds }: Conflict): boolean => {
    const segment = kind === 'overtaking' && ends && network.segmentBetween(ends.from, ends.to);
    const here = (segment && uses?.get(segment)) || [];
    // The one that overtakes is the first to leave.
    const pass = here.findLast(
      ({ movement, from, startSeconds }) =>
        movement.id === tripIds[0] && from === ends?.from && startSeconds < atSeconds,
    );
    return here.some(
      (use) =>
        pass !== undefined &&
        use.forward !== pass.forward &&
        !vehicleIds.includes(use.movement.vehicle) &&
        use.startSeconds < pass.endSeconds &&
        pass.startSeconds < use.endSeconds,
    );
  };
  return conflicts.map((conflict) => ({ ...conflict, headOnRisk: isRisky(conflict) }));
}
