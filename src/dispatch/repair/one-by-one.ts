// The last resort: those underground come out, and then each trip has all its turns before the next has any.
import { beginEvent, eventCount, overEvent, type Journey, type Move } from '../journey';
import { claimsOfMove, occupancyAfter, straightMoves } from '../order/ground';
import type { Occupancy } from '../order/occupancy';
import type { Order } from '../order/order';
import type { Wish } from '../order/runner';
import { sequence, type Stuck } from '../order/sequencer';
import type { Shift } from '../shift';
import { timedOrder } from './arrange';

/** The wishes for the trips that have begun, and no others. */
export function underWay(wishes: readonly Wish[]): Wish[] {
  return wishes
    .filter(({ fromEvent }) => fromEvent > 0)
    .map((wish) => ({ ...wish, journeys: wish.journeys.slice(0, 1) }));
}

export function oneTripAfterAnother(shift: Shift, wishes: readonly Wish[]): Order | Stuck {
  const placed = new Set<Journey>();
  const isReady = (journey: Journey): boolean =>
    (beginEvent(journey) ?? -1) < journey.permitted ||
    shift
      .awaitedBy(journey)
      .every((other) => placed.has(other) || (overEvent(other) ?? Infinity) < other.permitted);
  const moves = shift.committedMoves();
  const inside = underWay(wishes).filter(({ journeys }) => isReady(journeys[0].journey));
  const first = sequence(shift, moves, inside);
  if ('stuck' in first) {
    // One that was left out, as it waits for work which has not begun, may be what is in the way.
    const leftOut = underWay(wishes).filter(({ journeys }) => !isReady(journeys[0].journey));
    return { ...first, stuck: [...first.stuck, ...leftOut.map(({ vehicleId }) => vehicleId)] };
  }
  for (const move of first.moves) moves.push(move);
  for (const { journeys } of inside) placed.add(journeys[0].journey);

  const occupancy = occupancyAfter(shift, moves);
  const left = inWantedOrder(wishes).filter((journey) => !placed.has(journey));
  while (left.length > 0) {
    const passedOver = new Set<string>();
    let stuck: Stuck | undefined;
    const at = left.findIndex((journey) => {
      const { vehicle } = journey.trip;
      const isNext = !passedOver.has(vehicle) && isReady(journey);
      passedOver.add(vehicle);
      const own = isNext ? straightMoves(shift, journey, journey.permitted, eventCount(journey)) : [];
      const blockers = isNext ? drive(shift, occupancy, own) : [];
      if (!blockers) moves.push(...own);
      else if (isNext) {
        const isParked = blockers.every((id) => !left.some(({ trip }) => trip.vehicle === id));
        stuck ??= isParked
          ? { stuck: [vehicle], behind: { journey, parked: blockers } }
          : { stuck: [vehicle, ...blockers] };
      }
      return !blockers;
    });
    if (at < 0) return stuck ?? { stuck: [...passedOver] };
    placed.add(left.splice(at, 1)[0]);
  }
  return timedOrder(shift, moves);
}

function inWantedOrder(wishes: readonly Wish[]): Journey[] {
  return wishes
    .flatMap(({ journeys }) => {
      let startSeconds = -Infinity;
      return journeys.map(({ journey, seconds }) => ({
        journey,
        startSeconds:
          journey.permitted > 0 ? startSeconds : (startSeconds = Math.max(startSeconds, seconds[0])),
      }));
    })
    .sort((a, b) => a.startSeconds - b.startSeconds || 0)
    .map(({ journey }) => journey);
}

/** Makes all of one vehicle's moves; or none, and gives who is in the way. */
function drive(shift: Shift, occupancy: Occupancy, moves: readonly Move[]): string[] | undefined {
  for (const [at, move] of moves.entries()) {
    const { vehicle } = move.journey.trip;
    const blockers = occupancy.blockers(claimsOfMove(shift, move), vehicle, Number.MAX_VALUE);
    if (!blockers) {
      occupancy.make(claimsOfMove(shift, move), vehicle);
      continue;
    }
    for (const made of moves.slice(0, at).reverse()) occupancy.undo(claimsOfMove(shift, made), vehicle);
    return blockers;
  }
  return undefined;
}
