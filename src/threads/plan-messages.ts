// What passes between a plan and its threads. A thread is sent the verdicts of the others, one a message.
import type { Visit } from '../model/schedule';
import type { LowerBound } from '../planning/bound/lower-bound';
import type { Verdict } from '../planning/judge';
import type { SearchJob } from '../planning/searcher';

/** A large schedule is copied between threads many times sooner as numbers than as an object for each visit. */
export interface PackedVerdict {
  /** With no visits. */
  verdict: Verdict;
  nodes: string[];
  /** By trip. For each visit: the place of its node in `nodes`, its arrival and its departure. */
  visits: number[][];
}

export function packed(verdict: Verdict): PackedVerdict {
  const { point } = verdict;
  const places = new Map<string, number>();
  const visits = point.trips.map((trip) => {
    const numbers: number[] = [];
    for (const { node, arrive, depart } of trip.visits) {
      if (!places.has(node)) places.set(node, places.size);
      numbers.push(places.get(node)!, arrive, depart);
    }
    return numbers;
  });
  const trips = point.trips.map((trip) => ({ ...trip, visits: [] }));
  return { verdict: { ...verdict, point: { ...point, trips } }, nodes: [...places.keys()], visits };
}

export function unpacked({ verdict, nodes, visits }: PackedVerdict): Verdict {
  const trips = verdict.point.trips.map((trip, rank) => {
    const numbers = visits[rank];
    const own: Visit[] = [];
    for (let at = 0; at < numbers.length; at += 3)
      own.push({ node: nodes[numbers[at]], arrive: numbers[at + 1], depart: numbers[at + 2] });
    return { ...trip, visits: own };
  });
  return { ...verdict, point: { ...verdict.point, trips } };
}

export interface PlanWorkerData {
  job: Omit<SearchJob, 'startFrom'>;
  startFrom: PackedVerdict[];
  /** On the shared clock. */
  startedSeconds: number;
  shared: SharedArrayBuffer;
  /** Whether the threads wait for each other whenever they share, so that their speed can't change the result. */
  inStep: boolean;
  inBackground: boolean;
}

export type PlanWorkerMessage =
  | { type: 'found'; verdict: PackedVerdict }
  | { type: 'bound'; bound: LowerBound }
  | { type: 'waiting' }
  | { type: 'done' };
