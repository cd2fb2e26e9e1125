// Section 3.2.1: who is on a segment at a time, which is all that its cost needs to know of other vehicles.
import { append } from '../../model/collections';
import type { Arc, Network } from '../../model/network';
import type { Segment } from '../../model/scenario';
import type { Movement } from '../../model/schedule';
import { segmentUses, type RoadUse } from '../../model/uses';

export class PaperTraffic {
  private readonly uses: Map<Segment, RoadUse[]>;

  constructor(
    private readonly network: Network,
    movements: readonly Movement[] = [],
  ) {
    this.uses = segmentUses(network, movements);
  }

  add(movement: Movement): void {
    for (const [segment, uses] of segmentUses(this.network, [movement])) {
      for (const use of uses) append(this.uses, segment, use);
    }
  }

  /** The others that a vehicle finds on a segment, going either way. */
  on(segment: Segment, atSeconds: number, vehicle: string): RoadUse[] {
    return (this.uses.get(segment) ?? []).filter(
      (use) =>
        use.startSeconds <= atSeconds && atSeconds < use.endSeconds && use.movement.vehicle !== vehicle,
    );
  }

  /** From the arc's start to the first other vehicle in its lane; Infinity where there is none. */
  freeMeters({ from, segment }: Arc, atSeconds: number, vehicle: string): number {
    return this.on(segment, atSeconds, vehicle).reduce((nearest, use) => {
      const isOncoming = use.from !== from;
      if (isOncoming && segment.lanes === 2) return nearest;
      const driven = (atSeconds - use.startSeconds) / (use.endSeconds - use.startSeconds);
      return Math.min(nearest, segment.lengthMeters * (isOncoming ? 1 - driven : driven));
    }, Infinity);
  }
}
