// Which solutions are kept: for the next generation, as parents, and in the archive.
import type { Random } from '../../model/random';
import { crowdingDistances, dominates, nonDominatedSort, type Candidate } from './ranking';

export interface Ranked<S> {
  solution: S;
  /** 0 is the best. */
  rank: number;
  crowding: number;
}

function isBetter<S>(a: Ranked<S>, b: Ranked<S>): boolean {
  return a.rank === b.rank ? a.crowding > b.crowding : a.rank < b.rank;
}

/** Elitism: the best `size` of the candidates, by rank and then by crowding distance. */
export function survivors<S extends Candidate>(candidates: readonly S[], size: number): Ranked<S>[] {
  return nonDominatedSort(candidates)
    .flatMap((members, rank) =>
      crowdingDistances(members).map((crowding, at) => ({ solution: members[at], rank, crowding })),
    )
    .sort((a, b) => Number(isBetter(b, a)) - Number(isBetter(a, b)))
    .slice(0, size);
}

/** The better of two that are drawn at random. */
export function tournament<S>(population: readonly Ranked<S>[], random: Random): S {
  const [a, b] = [random.pick(population), random.pick(population)];
  return (isBetter(b, a) ? b : a).solution;
}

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
