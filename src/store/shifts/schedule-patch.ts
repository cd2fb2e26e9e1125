// A revision is stored as its difference from the one before. A delay moves all of a trip's later times by the same
// amount, so a trip's difference is a few numbers where its visits are hundreds.
import { indexById } from '../../model/collections';
import type { Movement, Visit } from '../../model/schedule';

export interface SchedulePatch {
  /** Every trip's id, in order. Absent where they are as before. */
  order?: string[];
  trips: TripPatch[];
}

interface TripPatch extends Omit<Movement, 'visits'> {
  /** Absent where the route is as before. With a new route, the times before count as 0. */
  nodes?: string[];
  /** Pairs of an index into the trip's times (arrive, depart, arrive, …) and how far they move from there on. */
  moves: number[];
}

export function patchBetween(before: readonly Movement[], after: readonly Movement[]): SchedulePatch {
  const earlier = indexById(before);
  const sameOrder = before.length === after.length && after.every(({ id }, at) => id === before[at].id);
  return {
    ...(!sameOrder && { order: after.map(({ id }) => id) }),
    trips: after.flatMap((trip) => tripPatch(earlier.get(trip.id), trip) ?? []),
  };
}

function tripPatch(before: Movement | undefined, after: Movement): TripPatch | undefined {
  if (before === after) return undefined;
  const { id, vehicle, demand, visits } = after;
  const sameRoute = before !== undefined && isSameRoute(before.visits, visits);
  const moves = movesBetween(sameRoute ? before.visits : [], visits);
  if (sameRoute && moves.length === 0 && before.vehicle === vehicle) return undefined;
  return {
    id,
    vehicle,
    ...(demand !== undefined && { demand }),
    ...(!sameRoute && { nodes: visits.map(({ node }) => node) }),
    moves,
  };
}

export function isSameRoute(before: readonly Visit[], after: readonly Visit[]): boolean {
  return before.length === after.length && after.every(({ node }, at) => node === before[at].node);
}

/** As a `TripPatch`'s `moves`. */
export function movesBetween(before: readonly Visit[], after: readonly Visit[]): number[] {
  const timesBefore = timesOf(before);
  const moves: number[] = [];
  let moved = 0;
  timesOf(after).forEach((seconds, at) => {
    const move = seconds - (timesBefore[at] ?? 0);
    if (move !== moved) moves.push(at, (moved = move));
  });
  return moves;
}

export function applyPatch(before: readonly Movement[], patch: SchedulePatch): Movement[] {
  const trips = indexById(before);
  for (const { nodes, moves, ...trip } of patch.trips) {
    const base = nodes?.map((node) => ({ node, arrive: 0, depart: 0 })) ?? trips.get(trip.id)!.visits;
    let next = 0;
    const moveAt = (at: number): number => {
      if (moves[next] === at) next += 2;
      return next === 0 ? 0 : moves[next - 1];
    };
    const visits = base.map(({ node, arrive, depart }, at) => ({
      node,
      arrive: arrive + moveAt(2 * at),
      depart: depart + moveAt(2 * at + 1),
    }));
    trips.set(trip.id, { ...trip, visits });
  }
  return patch.order?.map((id) => trips.get(id)!) ?? [...trips.values()];
}

function timesOf(visits: readonly Visit[]): number[] {
  const times: number[] = [];
  for (const { arrive, depart } of visits) times.push(arrive, depart);
  return times;
}
