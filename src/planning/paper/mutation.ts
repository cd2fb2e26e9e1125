// Section 3.3.5, step 5: a conflicting gap grows by 1 to 4 min.
import { roundUpToStep } from '../../model/driving';
import type { Random } from '../../model/random';
import type { Individual } from './chromosome';
import { conflictPoints } from './conflict-points';
import { withGenes } from './objectives';
import type { PaperProblem } from './problem';

export function mutate(problem: PaperProblem, individual: Individual, random: Random): Individual {
  const points = conflictPoints(problem, individual);
  if (points.length === 0) return individual;
  const { position } = random.pick(points);
  const gapSeconds = extendedGap(problem, individual.gapsSeconds[position], random.next());
  return withGenes(problem, individual, { gapsSeconds: individual.gapsSeconds.with(position, gapSeconds) });
}

/** A share of 0 adds the least delay, and one just under 1 the most. The gap stays on the time step and within Δt_max. */
export function extendedGap(
  { rules, settings, gaps }: PaperProblem,
  gapSeconds: number,
  share: number,
): number {
  const step = rules.timeStepSeconds;
  const leastSeconds = roundUpToStep(settings.minDelaySeconds, step);
  const furtherSteps = Math.max(0, Math.floor((settings.maxDelaySeconds - leastSeconds) / step));
  return Math.min(
    gaps.mostSeconds,
    gapSeconds + leastSeconds + step * Math.floor(share * (furtherSteps + 1)),
  );
}
