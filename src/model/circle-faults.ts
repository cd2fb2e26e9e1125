// Jobs that wait for one another in a circle, by `after` or by a vehicle's order of trips.
import { append } from './collections';
import type { Fault, Path } from './fault';
import type { Problem } from './problem/problem';
import { mayServe } from './trips';

interface Job {
  id: string;
  path: Path;
  /** It can be done once one job of each need is done. */
  needs: Need[];
}

interface Need {
  anyOf: Job[];
  /** Set where the need comes from this vehicle's order of trips. */
  vehicle?: string;
}

export function circleFaults(problem: Problem): Fault[] {
  const stuck = neverDone(jobsOf(problem));
  const faults: Fault[] = [];
  const seen = new Set<Job>();
  for (const start of stuck) {
    // Each stuck job waits for another, so following them must come back to one that has been seen.
    const trail: { job: Job; need: Need }[] = [];
    let job = start;
    while (!seen.has(job)) {
      seen.add(job);
      const need = job.needs.find(({ anyOf }) => anyOf.every((other) => stuck.has(other)))!;
      trail.push({ job, need });
      job = need.anyOf[0];
    }
    const first = trail.findIndex((link) => link.job === job);
    if (first < 0) continue;
    const circle = trail.slice(first);
    const links = circle.map(({ need: { anyOf, vehicle } }) =>
      vehicle === undefined ? `is after "${anyOf[0].id}"` : `is driven by ${vehicle} after "${anyOf[0].id}"`,
    );
    const { path } = circle.find(({ need }) => need.vehicle === undefined)!.job;
    const message = `These wait for one another in a circle: "${job.id}" ${links.join(', which ')}.`;
    faults.push({ code: 'CIRCLE', message, path: [...path, 'after'] });
  }
  return faults;
}

function jobsOf(problem: Problem): Job[] {
  const listOf = (list: 'trips' | 'demands' | 'activities'): Job[] =>
    problem[list].map(({ id }, at) => ({ id, path: [list, at], needs: [] }));
  const [trips, demands] = [listOf('trips'), listOf('demands')];
  const jobs = [...trips, ...demands, ...listOf('activities')];
  const byId = new Map(jobs.map((job) => [job.id, job]));
  [...problem.trips, ...problem.demands, ...problem.activities].forEach(({ after = [] }, at) => {
    for (const id of after) jobs[at].needs.push({ anyOf: [byId.get(id)!] });
  });

  const lastTrips = new Map<string, Job>();
  problem.trips.forEach(({ vehicle }, at) => {
    const before = lastTrips.get(vehicle);
    if (before) trips[at].needs.push({ anyOf: [before], vehicle });
    lastTrips.set(vehicle, trips[at]);
  });
  // A vehicle drives its listed trips first, so a demand needs one of its vehicles to be through with them.
  problem.demands.forEach((demand, at) => {
    const carriers = problem.vehicles.filter((vehicle) => mayServe(demand, vehicle));
    if (demand.quantity === 0 || carriers.some(({ id }) => !lastTrips.has(id))) return;
    demands[at].needs.push({ anyOf: carriers.map(({ id }) => lastTrips.get(id)!), vehicle: carriers[0].id });
  });
  return jobs;
}

function neverDone(jobs: Job[]): Set<Job> {
  const waiting = new Map<Job, [Job, Need][]>();
  const unmet = new Map(jobs.map((job) => [job, new Set(job.needs)]));
  for (const job of jobs) {
    for (const need of job.needs) for (const other of need.anyOf) append(waiting, other, [job, need]);
  }
  const done = new Set(jobs.filter(({ needs }) => needs.length === 0));
  for (const finished of done) {
    for (const [job, need] of waiting.get(finished) ?? []) {
      const needs = unmet.get(job)!;
      if (needs.delete(need) && needs.size === 0) done.add(job);
    }
  }
  return new Set(jobs.filter((job) => !done.has(job)));
}
