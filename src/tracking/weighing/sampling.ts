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

/** Nothing where no part of the route that the vehicle can be on fits. */
export function sampleOf(
  { map }: Atlas,
  progress: RouteProgress,
  { atSeconds, place, point }: Claim,
  { sigmaMeters, reachMeters }: { sigmaMeters: number; reachMeters: number },
): (RouteSample & { acrossMeters?: number }) | undefined {
  const { line, meters: provenMeters, samples } = progress;
  const gate = gateMeters(sigmaMeters);
  // A map that is not to scale stretches the noise too.
  const here = line.segments[Math.min(line.indexAt(provenMeters), line.segments.length - 1)];
  const stretch = here && point ? Math.max(1, map.stretchOf(here)) : 1;
  const fromMeters = provenMeters - (FITTING_SIGMAS * sigmaMeters + arrivalMeters(sigmaMeters)) * stretch;
  const last = samples.at(-1);
  const stepMeters = reachMeters + 2 * gate * stretch;
  // Where the route doubles back, a fix that follows on from the last may be further along than was thought.
  const followsOn = point && last?.point && metersBetween(point, last.point) <= reachMeters + gate;
  let latestMeters = provenMeters;
  for (let at = Math.max(0, samples.length - 3); at < samples.length; at++)
    latestMeters = Math.max(latestMeters, samples[at].meters);
  const toMeters = latestMeters + stepMeters * (followsOn ? DOUBLING_BACK_STEPS : 1);
  if (!point) {
    const meters = place && line.find(place, fromMeters);
    return meters !== undefined && meters <= toMeters ? { atSeconds, meters, sigmaMeters } : undefined;
  }

  // It gets onto a road only by the node at which that begins.
  const cornerMeters =
    Math.max(provenMeters, progress.furthestMeters, last?.meters ?? 0) +
    reachMeters +
    SURE_SIGMAS * sigmaMeters * stretch;
  const near = map.near(point, gate, gate);
  const passes = line
    .passes(near, [fromMeters, toMeters], arrivalMeters(sigmaMeters))
    .filter(({ index }) => line.meters[index] <= cornerMeters);
  if (passes.length === 0) return undefined;
  const { meters, nearest } = progress.choice.choose(passes, sigmaMeters);
  // Taking the wrong road must not pass for noise, which would widen the gate without end.
  const isRivalled = near[0].distanceMeters < nearest.distanceMeters - 2 * sigmaMeters;
  const acrossMeters = isRivalled
    ? undefined
    : Math.sqrt(Math.max(0, nearest.distanceMeters ** 2 - nearest.overshootMeters ** 2));
  return {
    atSeconds,
    meters,
    sigmaMeters: sigmaMeters * map.stretchOf(nearest.segment),
    acrossMeters,
    point,
  };
}
