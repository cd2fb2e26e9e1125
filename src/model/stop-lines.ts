import { drivingSeconds, legSpeedKph } from './driving';
import type { Network } from './network';
import type { Task } from './problem/tasks';
import type { Trip, Vehicle } from './scenario';
import type { Visit } from './schedule';
import { legOutOf, stopIndexes } from './stops';

/** For each visit, how long the vehicle waits at the stop line before it arrives: the time beyond its driving time. */
export function waitsAtStopLines(
  network: Network,
  { stops, legs }: Task,
  visits: readonly Visit[],
): number[] {
  const stopAt = stopIndexes(
    stops,
    visits.map(({ node }) => node),
  );
  return visits.map(({ node, arrive }, at) => {
    const arc = at > 0 && network.arcBetween(visits[at - 1].node, node);
    if (!arc) return 0;
    const { profile } = legs[legOutOf(stopAt, at - 1)];
    return Math.max(0, arrive - visits[at - 1].depart - profile.seconds[arc.index]);
  });
}

/** @deprecated For each visit, how long the vehicle waits at the stop line before it arrives: the time beyond its driving time. */
export function stopLineWaits(
  network: Network,
  timeStepSeconds: number,
  { trip, vehicle, visits }: { trip: Trip; vehicle: Vehicle; visits: Visit[] },
): number[] {
  const siteIndex = visits.findIndex(({ node }) => node === trip.site);
  return visits.map(({ node, arrive }, at) => {
    const segment = at > 0 && network.segmentBetween(visits[at - 1].node, node);
    if (!segment) return 0;
    const speedKph = legSpeedKph(vehicle, trip, siteIndex >= 0 && at > siteIndex ? 'return' : 'outbound');
    return Math.max(0, arrive - visits[at - 1].depart - drivingSeconds(segment, speedKph, timeStepSeconds));
  });
}
