// Where along its route a measured fix puts a vehicle.
import type { Atlas } from '../atlas';
import { metersBetween, type Claim } from './claim';
import type { RouteSample } from './proof';
import { arrivalMeters, type RouteProgress } from './route-progress';

const HALF_ROAD_METERS = 5;
const FITTING_SIGMAS = 4;
/** A later part of the route is taken once it is e to this power times as likely. No one fix counts for more than the most. */
const SURE_LOG_ODDS = 14;
const MOST_LOG_ODDS = 5;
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
  const toMeters =
    Math.max(provenMeters, ...samples.slice(-3).map(({ meters }) => meters)) +
    stepMeters * (followsOn ? DOUBLING_BACK_STEPS : 1);
  if (!point) {
    const meters = place && line.find(place, fromMeters);
    return meters !== undefined && meters <= toMeters ? { atSeconds, meters, sigmaMeters } : undefined;
  }

  const near = map.near(point, gate, gate);
  const passes = line.passes(near, [fromMeters, toMeters], arrivalMeters(sigmaMeters));
  if (passes.length === 0) return undefined;
  const [first] = passes;
  const best = passes.reduce((a, b) => (b.nearest.distanceMeters < a.nearest.distanceMeters - 1e-6 ? b : a));
  // At a hairpin two roads fit for long, so the evidence for the later one is summed over fixes.
  const next = best === first ? passes.find(({ nearest }) => nearest !== first.nearest) : best;
  const logOdds = next
    ? (first.nearest.distanceMeters ** 2 - next.nearest.distanceMeters ** 2) / (2 * sigmaMeters ** 2)
    : -Infinity;
  progress.laterLogOdds = Math.max(
    0,
    Math.min(
      2 * SURE_LOG_ODDS,
      progress.laterLogOdds + Math.max(-MOST_LOG_ODDS, Math.min(MOST_LOG_ODDS, logOdds)),
    ),
  );
  const isPastEnd =
    first.nearest.overshootMeters !== 0 && logOdds > 1 && best.meters - first.meters <= 2 * gate * stretch;
  const { meters, nearest } = isPastEnd || progress.laterLogOdds >= SURE_LOG_ODDS ? best : first;
  // The nearest road of all, or taking the wrong one would pass for noise, and widen the gate without end.
  const acrossMeters = Math.sqrt(Math.max(0, near[0].distanceMeters ** 2 - near[0].overshootMeters ** 2));
  return {
    atSeconds,
    meters,
    sigmaMeters: sigmaMeters * map.stretchOf(nearest.segment),
    acrossMeters,
    point,
  };
}
