import { InputError } from '../model/fault';
import type { Scenario } from '../model/scenario';
import { solveFast } from './fast/solve';
import { parsePlanOptions } from './options';
import { solveByPaperMethod } from './paper/solve';
import type { Plan, PlanOptions } from './plan';
import { PlanningRun, type FrontHooks } from './planning-run';
import { Searcher } from './searcher';

export interface SolveHooks extends FrontHooks {
  /** The clock for a time limit. Without one, the run must be limited by iterations or generations. */
  nowSeconds?: () => number;
}

/** Plans on the calling thread, with no I/O. It gives what `plan` gives on one thread. */
export function solve(scenario: Scenario, options: PlanOptions, hooks: SolveHooks = {}): Plan {
  const settings = { ...parsePlanOptions(scenario, options), threads: 1 };
  if (!hooks.nowSeconds && !settings.paper && settings.iterations === undefined) {
    throw InputError.of('MISSING_FIELD', 'Without a clock, "iterations" must be given.', ['iterations']);
  }
  const { nowSeconds = () => 0 } = hooks;
  const startedSeconds = nowSeconds();
  const run = new PlanningRun(scenario, settings.objective, hooks);
  const searcher = new Searcher(
    { scenario, settings, thread: 0, startFrom: run.front.verdicts },
    {
      elapsedSeconds: () => nowSeconds() - startedSeconds,
      isStopped: () => false,
      publish: (verdict) => run.gather([verdict]),
      publishBound: (bound) => run.learnBound(bound),
      receive: () => [],
    },
  );
  if (settings.paper) solveByPaperMethod(scenario, settings.paper, searcher);
  else solveFast(searcher);
  return run.plan();
}
