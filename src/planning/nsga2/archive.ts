import { dominates, type Solution } from './dominance';

/** The solutions met so far that no other dominates. Of two with the same figures, the first stays. */
export class Archive<S extends Solution> {
  members: S[] = [];

  /** Says whether the solution got in. */
  add(solution: S): boolean {
    if (this.members.some((member) => dominates(member, solution) || isTie(member, solution))) return false;
    this.members = [...this.members.filter((member) => !dominates(solution, member)), solution];
    return true;
  }
}

function isTie(a: Solution, b: Solution): boolean {
  return a.violation === b.violation && a.objectives.every((value, at) => value === b.objectives[at]);
}
