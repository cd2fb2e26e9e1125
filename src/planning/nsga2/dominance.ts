export interface Candidate {
  /** Each is minimised. */
  objectives: readonly number[];
  /** How far the constraints are broken; 0 where they all hold. */
  violation: number;
}

/**
 * No worse in any objective, and better in one. A solution that keeps the constraints dominates any that doesn't. Between
 * two that don't, the violation is one more objective: ranking by it alone makes the population all alike too soon.
 */
export function dominates(a: Candidate, b: Candidate): boolean {
  if (a.violation > b.violation) return false;
  let better = a.violation < b.violation;
  if (better && a.violation === 0) return true;
  for (let at = 0; at < a.objectives.length; at++) {
    if (a.objectives[at] > b.objectives[at]) return false;
    if (a.objectives[at] < b.objectives[at]) better = true;
  }
  return better;
}
