// Trips as the charts read them: from a plan, or as they were driven.
import { max } from 'd3-array';
import type { DiagramVisit } from '../../model/geometry/route-diagram';

export interface ChartTrip {
  id: string;
  vehicleId: string;
  /** Which of the visits are to its stops. */
  stopIndexes: number[];
  visits: DiagramVisit[];
}

export interface ChartConflict {
  kind: string;
  node: string;
  atSeconds: number;
  vehicleIds: string[];
}

export function lastSeconds(trips: ChartTrip[]): number {
  return max(trips, ({ visits }) => visits.at(-1)?.depart) ?? 0;
}

export interface Standstill {
  activity: 'working' | 'waiting';
  startSeconds: number;
  endSeconds: number;
  node: string;
}

/** The times when a trip stands still: at a stop, in a bay or at a stop line. */
export function standstills({ visits, stopIndexes }: ChartTrip): Standstill[] {
  return visits
    .flatMap(({ node, arrive, depart, stopLineSeconds }, index): Standstill[] => [
      { activity: 'waiting', node, startSeconds: arrive - (stopLineSeconds ?? 0), endSeconds: arrive },
      {
        activity: stopIndexes.includes(index) ? 'working' : 'waiting',
        node,
        startSeconds: arrive,
        endSeconds: depart,
      },
    ])
    .filter(({ startSeconds, endSeconds }) => endSeconds > startSeconds);
}

const SHORTEST_WAIT_SECONDS = 20;

/** For a trip as driven, where a few seconds over the driving time are slow driving and no stop. */
export function withoutShortWaits(trip: ChartTrip): ChartTrip {
  const visits = trip.visits.map((visit) =>
    (visit.stopLineSeconds ?? 0) < SHORTEST_WAIT_SECONDS ? { ...visit, stopLineSeconds: 0 } : visit,
  );
  return { ...trip, visits };
}

export function waitingSeconds(trip: ChartTrip): number {
  const waits = standstills(trip).filter(({ activity }) => activity === 'waiting');
  return waits.reduce((total, { startSeconds, endSeconds }) => total + endSeconds - startSeconds, 0);
}
