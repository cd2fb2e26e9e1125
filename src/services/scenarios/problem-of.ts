import { compile, type Problem } from '../../model/problem/problem';
import type { Scenario } from '../../model/scenario';

const problems = new WeakMap<Scenario, Problem>();

/** A stored scenario never changes, so all who read it share one compiled problem. */
export function problemOf(scenario: Scenario): Problem {
  if (!problems.has(scenario)) problems.set(scenario, compile(scenario));
  return problems.get(scenario)!;
}
