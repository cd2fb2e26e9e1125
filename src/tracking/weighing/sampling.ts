// Where along its route a measured fix puts a vehicle.
import type { Atlas } from '../atlas';
import { metersBetween, type Claim } from './claim';
import { SURE_SIGMAS, type RouteSample } from './proof';
import { arrivalMeters, type RouteProgress } from './route-progress';

const HALF_ROAD_METERS = 5;
const FITTING_SIGMAS = 4;
const DOUBLING_BACK_STEPS = 4;

/** A fix further than this from a road is not on it. */
export function gateMeters(sigmaMeters: number): number {
  return HALF_ROAD_METERS + FITTING_SIGMAS * sigmaMeters;
}

/**
 * Nothing where no part of the route that the vehicle can be on fits. Of the way in and the way out, the earlier is taken
 * for as long as it fits, as that frees less.
 */
export function sampleOf(
  { map }: Atlas,
  { line, meters: provenMeters, samples }: RouteProgress,
  { atSeconds, place, point }: Claim,
  { sigmaMeters, reachMeters }: { sigmaMeters: number; reachMeters: number },
): (RouteSample & { acrossMeters?: number }) | undefined {
  const gate = gateMeters(sigmaMeters);
  // A map that is not to scale stretches the noise too.
  const here = line.segments[Math.min(line.indexAt(provenMeters), line.segments.length - 1)];
  const stretch = here && point ? Math.max(1, map.stretchOf(here)) : 1;
  const fromMeters = provenMeters - (FITTING_SIGMAS * sigmaMeters + arrivalMeters(sigmaMeters)) * stretch;
  const last = samples.at(-1);
  const stepMeters = reachMeters + 2 * gate * stretch;
  // Where the route doubles back, a fix that follows on from the last may be further along than was thought.
  const followsOn = point && last?.point && metersBetween(point, last.point) <= reachMeters + gate;
  const toMeters =
    Math.max(provenMeters, last?.meters ?? 0) + stepMeters * (followsOn ? DOUBLING_BACK_STEPS : 1);
  if (!point) {
    const meters = place && line.find(place, fromMeters);
    return meters !== undefined && meters <= toMeters ? { atSeconds, meters, sigmaMeters } : undefined;
  }

  const passes = line.passes(map.near(point, gate, gate), [fromMeters, toMeters], arrivalMeters(sigmaMeters));
  if (passes.length === 0) return undefined;
  // About a node two segments fit, and at a hairpin they fit for long. The later is taken only where the earlier has ended, or fits badly.
  const { meters, nearest } = passes.reduce((best, other) => {
    const { distanceMeters, overshootMeters } = best.nearest;
    const isLeft = overshootMeters !== 0 || distanceMeters > SURE_SIGMAS * sigmaMeters;
    const isBetter = other.nearest.distanceMeters < distanceMeters - sigmaMeters;
    return isLeft && isBetter && other.meters - passes[0].meters <= 2 * gate * stretch ? other : best;
  });
  const acrossMeters = Math.sqrt(Math.max(0, nearest.distanceMeters ** 2 - nearest.overshootMeters ** 2));
  return {
    atSeconds,
    meters,
    sigmaMeters: sigmaMeters * map.stretchOf(nearest.segment),
    acrossMeters,
    point,
  };
}
