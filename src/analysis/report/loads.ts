import type { VehicleKind } from '../../model/scenario';
import { stopsMade } from './record';
import { addedUp } from './sums';
import { directionsOf, isOwn, type LoadDirection, type CountedWork } from './work';

export interface FaceLoads {
  node: string;
  kind: VehicleKind;
  direction: LoadDirection;
  loads: number;
  /** Each load counts as its vehicle's capacity. */
  tonnes: number;
  /** Those of vehicles that have no capacity, which `tonnes` leaves out. */
  unweighedLoads: number;
  plannedLoads: number;
  plannedTonnes: number;
  /** Those that the plan had done by the shift's end, or by now. */
  dueLoads: number;
}

export interface Load extends Pick<FaceLoads, 'node' | 'kind' | 'direction'> {
  vehicleId: string;
  tonnes?: number;
  /** When its vehicle left the place. */
  atSeconds: number;
  /** It was on board from the trip's start. */
  wasBrought: boolean;
}

export function loadsOf(work: CountedWork): Load[] {
  return work.trips.flatMap((recorded) => {
    const { id: vehicleId, kind, capacity: tonnes } = work.problem.vehicle(recorded.trip.vehicle);
    const directions = directionsOf(work, recorded);
    return stopsMade(recorded).flatMap(({ node, index }, at): Load[] => {
      const [direction, atSeconds] = [directions[at], recorded.visits[index].depart];
      if (!direction || !isOwn(recorded, atSeconds)) return [];
      const wasBrought = direction === 'in' && directions.indexOf('in') === at && recorded.startsLoaded;
      return [{ node, kind, direction, vehicleId, tonnes, atSeconds, wasBrought }];
    });
  });
}

const NONE = { loads: 0, tonnes: 0, unweighedLoads: 0, plannedLoads: 0, plannedTonnes: 0, dueLoads: 0 };

export const faceKey = ({ node, kind, direction }: FaceLoads): unknown[] => [node, kind, direction];

/** A load counts where it is taken on or put down, but at a portal. */
export function faceLoadsOf(done: CountedWork, planned: CountedWork): FaceLoads[] {
  const rows = (work: CountedWork, figures: (load: Load) => Partial<FaceLoads>): FaceLoads[] =>
    loadsOf(work)
      .filter(({ node }) => work.problem.network.node(node).kind !== 'portal')
      .map((load) => ({
        node: load.node,
        kind: load.kind,
        direction: load.direction,
        ...NONE,
        ...figures(load),
      }));
  return addedUp(
    [
      ...rows(planned, ({ tonnes = 0, atSeconds }) => ({
        ...{ plannedLoads: 1, plannedTonnes: tonnes },
        dueLoads: Number(atSeconds <= done.untilSeconds),
      })),
      ...rows(done, ({ tonnes }) => ({
        loads: 1,
        tonnes: tonnes ?? 0,
        unweighedLoads: Number(tonnes === undefined),
      })),
    ],
    faceKey,
  );
}
