// Where vehicles stand when they are not on a trip.
import { groupBy } from './collections';
import type { Network } from './network';
import type { Problem } from './problem/problem';
import { endSeconds, startSeconds, type Movement } from './schedule';

/** At a portal a vehicle leaves the network for the yard, where it is in nobody's way. */
export function isYard(network: Network, node: string): boolean {
  return network.node(node).kind === 'portal';
}

/**
 * Each time that a vehicle stands outside the yard, before its first trip, between two or after its last, as a movement
 * of one visit. It has the id of the trip that came before, or else of the first. A vehicle with no trip stands at its
 * home all day, and its stay has an empty id.
 */
export function staysBetweenTrips(
  { network, vehicles }: Problem,
  movements: readonly Movement[],
): Movement[] {
  const stays: Movement[] = [];
  const add = (
    { id, vehicle }: Omit<Movement, 'visits'>,
    node: string,
    arrive: number,
    depart: number,
  ): void => {
    if (arrive < depart && network.hasNode(node) && !isYard(network, node)) {
      stays.push({ id, vehicle, visits: [{ node, arrive, depart }] });
    }
  };
  const byVehicle = groupBy(
    movements.filter(({ visits }) => visits.length > 0),
    ({ vehicle }) => vehicle,
  );
  for (const own of byVehicle.values()) {
    own.sort((a, b) => startSeconds(a) - startSeconds(b));
    add(own[0], own[0].visits[0].node, 0, startSeconds(own[0]));
    own.forEach((trip, at) => {
      const leavesSeconds = at + 1 < own.length ? startSeconds(own[at + 1]) : Infinity;
      add(trip, trip.visits.at(-1)!.node, endSeconds(trip), leavesSeconds);
    });
  }
  for (const { id, home } of vehicles) {
    if (home !== undefined && !byVehicle.has(id)) add({ id: '', vehicle: id }, home, 0, Infinity);
  }
  return stays;
}
