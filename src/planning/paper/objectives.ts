// Section 3.3.4: the two objectives of a chromosome.
import { countConflicts } from '../../model/conflict';
import { findConflicts } from '../../model/find-conflicts';
import { makespanSeconds, totalTripSeconds } from '../../model/schedule';
import { hasSameGenes, type Chromosome, type Individual } from './chromosome';
import { limitViolation } from './constraints';
import type { PaperProblem } from './problem';
import { timetable } from './timetable';

export function evaluate(problem: PaperProblem, { gapsSeconds, routes }: Chromosome): Individual {
  const { rules, objective } = problem;
  const { movements, excessGapSeconds } = timetable(problem, { gapsSeconds, routes });
  const conflicts = findConflicts(problem.compiled, movements);
  const makespan = makespanSeconds({ trips: movements });
  const z1 = objective === 'makespan' ? makespan : totalTripSeconds({ trips: movements });
  const z2 = conflicts.length;
  const violation = excessGapSeconds / 60 + limitViolation(rules, makespan, countConflicts(conflicts));
  return { gapsSeconds, routes, movements, conflicts, objectives: [z1, z2], violation };
}

/** The parent with other genes. Relatives share most genes, so many changes change nothing and need no evaluation. */
export function withGenes(problem: PaperProblem, parent: Individual, genes: Partial<Chromosome>): Individual {
  const { gapsSeconds = parent.gapsSeconds, routes = parent.routes } = genes;
  return hasSameGenes(parent, { gapsSeconds, routes }) ? parent : evaluate(problem, { gapsSeconds, routes });
}
