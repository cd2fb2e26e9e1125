import type { Random } from '../../../model/random';
import { NEVER } from './way-graph';

/** How one trip weighs its own time against that of others. Moves draw it at random, which varies their routes. */
export interface RouteStyle {
  /** The most that the trip may make itself or another late. */
  lateLimitSeconds: number;
  /** How far back in time it may go ahead of another vehicle. */
  reachSeconds: number;
  /** Goes behind everybody everywhere: slow, but sure to find a route where no later trip is in yet. */
  goesLast: boolean;
  /** Whether it knows how much slack others have. Finding that out takes up to a third of the time in a large shift. */
  heedsSlack: boolean;
  // Weights, against one second of the greater of its own lateness and that of others.
  lesserLateWeight: number;
  arrivalWeight: number;
  pushWeight: number;
  detourWeight: number;
  bayStayWeight: number;
  /** How many of every 2²⁴ places it is forbidden. */
  blindPlaces: number;
  /** How many labels the search makes, for each stage of a usual route, before it begins to hurry. */
  patiencePerStage: number;
  labelLimit: number;
}

/** Every style is made here, so that all have one hidden class in the inner loops. */
export function styleWith(changes: Partial<RouteStyle>): RouteStyle {
  return {
    lateLimitSeconds: changes.lateLimitSeconds ?? 400,
    reachSeconds: changes.reachSeconds ?? 400,
    goesLast: changes.goesLast ?? false,
    heedsSlack: changes.heedsSlack ?? true,
    lesserLateWeight: changes.lesserLateWeight ?? 0.5,
    arrivalWeight: changes.arrivalWeight ?? 0.1,
    pushWeight: changes.pushWeight ?? 2.5,
    detourWeight: changes.detourWeight ?? 0.1,
    bayStayWeight: changes.bayStayWeight ?? 1.5,
    blindPlaces: changes.blindPlaces ?? 0,
    patiencePerStage: changes.patiencePerStage ?? 12,
    labelLimit: changes.labelLimit ?? 30_000,
  };
}

export const PLAIN_STYLE = styleWith({});
/** For a vehicle that others have been planned to wait for: it goes ahead of them, however long they have waited. */
export const FAR_BACK = styleWith({ lateLimitSeconds: NEVER, reachSeconds: NEVER, labelLimit: 100_000 });
export const LAST_RESORT = styleWith({ goesLast: true, lateLimitSeconds: NEVER, labelLimit: NEVER });

/** For a rebuild. What weights suit it depends on the network, so it varies those that last did well. */
export function styleNear(known: RouteStyle, random: Random): RouteStyle {
  const near = (weight: number, least: number, most: number): number =>
    Math.min(most, Math.max(least, weight * Math.exp(1.6 * random.next() - 0.8)));
  return styleWith({
    arrivalWeight: near(known.arrivalWeight, 0.04, 0.4),
    detourWeight: 0.3 * random.next(),
    pushWeight: near(known.pushWeight, 0.3, 6),
    patiencePerStage: 40,
  });
}

export function randomStyle(random: Random): RouteStyle {
  return styleWith({
    // Now and then far enough to go ahead of a whole waiting convoy.
    reachSeconds: random.chance(0.25) ? 1200 : 400,
    lesserLateWeight: random.next(),
    arrivalWeight: 0.02 + 0.15 * random.next(),
    pushWeight: 0.7 * random.next(),
    detourWeight: 0.5 * random.next(),
    bayStayWeight: 5 * random.next(),
    blindPlaces: Math.ceil(0.016 * random.next() * 2 ** 24) | 0,
    labelLimit: 6000,
  });
}

/** Of a route that ends `overdueSeconds` after it is due, and makes others late and pushes them. Infinity if too late. */
export function costOf(
  style: RouteStyle,
  overdueSeconds: number,
  lateSeconds: number,
  pushSeconds: number,
): number {
  const ownLateSeconds = Math.max(0, overdueSeconds);
  const greaterSeconds = Math.max(ownLateSeconds, lateSeconds);
  if (greaterSeconds > style.lateLimitSeconds) return Infinity;
  const lesserSeconds = Math.min(ownLateSeconds, lateSeconds);
  return (
    greaterSeconds +
    style.lesserLateWeight * lesserSeconds +
    style.arrivalWeight * overdueSeconds +
    style.pushWeight * pushSeconds
  );
}
