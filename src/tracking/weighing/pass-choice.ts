// A route may pass a point several times: in and out, or on both arms of a hairpin. The earliest pass that fits is taken,
// as that frees least, until the fixes together show a later one.
import type { RoutePoint } from './route-line';

/** A later pass must be e to this power times as likely. */
const SURE_LOG_ODDS = 14;
/** No one fix counts for more, as it may be an outlier. */
const MOST_LOG_ODDS = 5;
/** Taken off for each fix, or two roads that fit alike would drift apart by chance. */
const FADING_LOG_ODDS = 0.5;

export class PassChoice {
  private firstIndex = -1;
  /** By index in the route, against the first pass. */
  private logOdds = new Map<number, number>();

  /** `passes` are in the route's order. */
  choose(passes: readonly RoutePoint[], sigmaMeters: number): RoutePoint {
    const first = passes[0];
    const before = first.index === this.firstIndex ? this.logOdds : undefined;
    this.firstIndex = first.index;
    if (passes.length === 1 && this.logOdds.size === 0) return first;
    this.logOdds = new Map();
    let chosen: RoutePoint | undefined;
    for (const pass of passes.slice(1)) {
      const gain =
        (first.nearest.distanceMeters ** 2 - pass.nearest.distanceMeters ** 2) / (2 * sigmaMeters ** 2);
      const sum =
        (before?.get(pass.index) ?? 0) +
        Math.max(-MOST_LOG_ODDS, Math.min(MOST_LOG_ODDS, gain)) -
        FADING_LOG_ODDS;
      if (sum > 0) this.logOdds.set(pass.index, Math.min(2 * SURE_LOG_ODDS, sum));
      const isOverNode =
        pass.index === first.index + 1 &&
        first.nearest.overshootMeters !== 0 &&
        gain > 1 &&
        pass.meters - first.meters <= 2 * first.nearest.distanceMeters;
      if (isOverNode || sum >= SURE_LOG_ODDS) chosen ??= pass;
    }
    return chosen ?? first;
  }
}
