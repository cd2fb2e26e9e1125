export interface Solution {
  /** Each is minimised. */
  objectives: readonly number[];
  /** How far the constraints are broken; 0 where they all hold. */
  violation: number;
}

/** The smaller violation wins. Between equals, the one that is no worse in any objective and better in one. */
export function dominates(a: Solution, b: Solution): boolean {
  if (a.violation !== b.violation) return a.violation < b.violation;
  let better = false;
  for (let at = 0; at < a.objectives.length; at++) {
    if (a.objectives[at] > b.objectives[at]) return false;
    if (a.objectives[at] < b.objectives[at]) better = true;
  }
  return better;
}
