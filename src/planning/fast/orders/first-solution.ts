// The first solution of a shift. Where it can't keep clear of all vehicles that stand between trips, it overlooks some.
import { zoneOf } from '../../../model/problem/zones';
import type { Random } from '../../../model/random';
import { Moves } from './moves';
import { ShiftProblem } from './shift-problem';
import type { Solution } from './solution';
import { Sweep } from './sweep';
import type { Pausing } from './timed-build';
import type { Work } from './work-queue';

/** Each with other priorities. */
const TRIES_BEFORE_OVERLOOKING = 3;

export interface FirstSolution {
  problem: ShiftProblem;
  solution: Solution;
  /** False where some work has no vehicle that can get to it. */
  isWhole: boolean;
}

export function* firstSolution(given: ShiftProblem, random: Random): Pausing<FirstSolution> {
  for (let problem = given, tries = 1; ; tries++) {
    const moves = new Moves(problem.emptySolution(), random);
    const { solution } = moves;
    if (tries > 1) moves.varyPriorities();
    if (!solution.agenda.isTimed) yield* new Sweep(moves, random).build();
    const left = yield* moves.build();
    if (!left) return { problem, solution, isWhole: true };
    const nodes = standsInTheWay(problem, left);
    if (nodes.length === 0)
      return {
        problem,
        solution: solution.timing.retime() ? solution : problem.emptySolution(),
        isWhole: false,
      };
    if (tries % TRIES_BEFORE_OVERLOOKING === 0)
      problem = new ShiftProblem(problem.problem, new Set([...problem.overlooked, ...nodes]));
  }
}

/** The nodes to overlook next. Those where that breaks a rule, and not only a courtesy, are the last. */
function standsInTheWay({ problem, agenda }: ShiftProblem, left: Work[]): string[] {
  const { network, activities } = problem;
  const stands = agenda.ways.vertices.filter(({ stand }) => stand).map(({ node }) => node);
  const onRoutes = new Set(
    left.flatMap((work) =>
      'activity' in work
        ? [...zoneOf(network, work.activity.activity).segments].flatMap(({ from, to }) => [from, to])
        : work.job.task.legs.flatMap(({ from, to, profile }) => profile.routesTo(to).routeFrom(from) ?? []),
    ),
  );
  const closed = new Set(activities.flatMap((activity) => [...zoneOf(network, activity).nodes]));
  const gravityOf = (node: string): number =>
    closed.has(node) ? 2 : Number(network.node(node).kind === 'parking');
  const rankOf = (node: string): number => 2 * gravityOf(node) + Number(!onRoutes.has(node));
  const first = Math.min(...stands.map(rankOf));
  return stands.filter((node) => rankOf(node) === first);
}
