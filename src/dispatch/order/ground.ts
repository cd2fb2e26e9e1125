// What an order is laid on, and what it starts from.
import { isDeparture, visitOf, type Journey, type Move } from '../journey';
import type { ShiftPace } from '../pace';
import { Occupancy } from './occupancy';
import type { Waypoint } from './paths';
import { claimsOf, type Claims, type Resource } from './resources';
import type { Roadway } from './roadway';

export interface Ground {
  roadway: Roadway;
  timeStepSeconds: number;
  pace: ShiftPace;
  pathOf(journey: Journey): Waypoint[];
  /** The work in its `after` that is not over. */
  awaitedBy(journey: Journey): Journey[];
  /** By vehicle id: what each that stays underground with no trip under way holds. */
  heldAtRest(): Map<string, Resource[]>;
}

export function claimsOfMove(ground: Ground, move: Move): Claims {
  return claimsOf(ground.pathOf(move.journey)[visitOf(move.event)].turn, move);
}

/** What each vehicle holds before the first of these moves. One that has a move holds what that gives up. */
export function heldBefore(ground: Ground, moves: readonly Move[]): Map<string, Resource[]> {
  const held = ground.heldAtRest();
  const moved = new Set<string>();
  for (const move of moves) {
    const { vehicle } = move.journey.trip;
    if (move.event > 0 || moved.has(vehicle) || move.journey.activity) continue;
    moved.add(vehicle);
    const [node] = move.journey.course.route;
    held.set(vehicle, ground.roadway.heldAtRest({ node }, ground.roadway.problem.vehicle(vehicle)));
  }
  return held;
}

export function occupancyAfter(
  ground: Ground,
  moves: readonly Move[],
  counts: (vehicleId: string) => boolean = () => true,
): Occupancy {
  const occupancy = new Occupancy(ground.roadway.resources.count);
  for (const [vehicleId, takes] of heldBefore(ground, moves)) {
    if (counts(vehicleId)) occupancy.make({ frees: [], takes }, vehicleId);
  }
  for (const move of moves) {
    const { vehicle } = move.journey.trip;
    if (counts(vehicle)) occupancy.make(claimsOfMove(ground, move), vehicle);
  }
  return occupancy;
}

/** The moves of a vehicle that stands only where it must, and where these events begin or end at a node. */
export function straightMoves(ground: Ground, journey: Journey, fromEvent: number, toEvent: number): Move[] {
  const path = ground.pathOf(journey);
  const moves: Move[] = [];
  for (let event = fromEvent; event < toEvent; event = moves[moves.length - 1].end) {
    const isHalf = isDeparture(event) || event + 1 === toEvent || path[visitOf(event)].mustStand;
    moves.push({ journey, event, end: event + (isHalf ? 1 : 2) });
  }
  return moves;
}
