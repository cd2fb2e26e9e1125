import { dominates, type Candidate } from './dominance';

/** The solutions met so far that no other dominates. Of two with the same figures, the first stays. */
export class Archive<S extends Candidate> {
  members: S[] = [];

  /** Says whether the solution got in. */
  add(solution: S): boolean {
    if (this.members.some((member) => dominates(member, solution) || isTie(member, solution))) return false;
    this.members = [...this.members.filter((member) => !dominates(solution, member)), solution];
    return true;
  }
}

function isTie(a: Candidate, b: Candidate): boolean {
  return a.violation === b.violation && a.objectives.every((value, at) => value === b.objectives[at]);
}
