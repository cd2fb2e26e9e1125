// A scenario's trips, demands and activities, by the face that each is for.
import type { SegmentEnds } from '../../../model/scenario';
import { stopsOf } from '../../../model/stops';
import { entryName, type Draft, type Entry } from '../draft/draft';

export const JOB_LISTS = ['trips', 'demands', 'activities'] as const;
export type JobList = (typeof JOB_LISTS)[number];

export interface Job {
  id: string;
  list: JobList;
  entry: Entry;
  after: string[];
  /** Absent for work that is for no face, such as a crew's round or road repairs. */
  face?: string;
}

/** Each comes after those that it waits for. */
export function jobsOf(scenario: Draft): Job[] {
  const faces = new Set(scenario.nodes?.filter(({ kind }) => kind === 'site').map(entryName));
  const jobs = JOB_LISTS.flatMap((list) =>
    (scenario[list] ?? []).map((entry): Job => {
      const face = stopsOf(entry).find(({ node }) => node === entry.site || faces.has(node))?.node;
      return { id: entryName(entry), list, entry, after: (entry.after ?? []) as string[], face };
    }),
  );
  const byId = new Map(jobs.map((job) => [job.id, job]));
  const follower = new Map(
    jobs.flatMap((job) => (job.face === undefined ? [] : job.after.map((id) => [id, job]))),
  );
  const ordered = new Set<Job>();
  const seen = new Set<Job>();
  const place = (job?: Job): void => {
    if (!job || seen.has(job)) return;
    seen.add(job);
    for (const id of job.after) place(byId.get(id));
    // An activity has no place of its own. A blast closes the next face too, so the order of work tells best.
    if (job.list === 'activities') {
      const closed = ((job.entry.closes ?? []) as SegmentEnds[]).flatMap(({ from, to }) => [from, to]);
      const before = job.after.flatMap((id) => byId.get(id)?.face ?? []);
      job.face = follower.get(job.id)?.face ?? before.at(0) ?? closed.find((node) => faces.has(node));
    }
    ordered.add(job);
  };
  jobs.forEach(place);
  return [...ordered];
}
